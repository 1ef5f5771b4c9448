"""Generated ships, cargo and yards. Their definitions are in resources/examples."""
