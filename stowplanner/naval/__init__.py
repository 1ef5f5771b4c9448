"""Masses in, a floating condition out."""
