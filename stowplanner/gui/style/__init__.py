"""Themes, colours, and the small widgets that all parts use."""
