"""The terminal's yard."""
