"""The rules of the ship as a whole."""
