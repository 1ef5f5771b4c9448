"""A plan, and where its boxes stand in the ship."""
