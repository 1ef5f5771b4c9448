"""Adding what a file says to a project."""
