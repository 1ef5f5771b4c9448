"""Exercises, their goals, hints, and the model answer."""
