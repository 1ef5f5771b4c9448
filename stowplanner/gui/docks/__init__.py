"""The panels around the drawings."""
