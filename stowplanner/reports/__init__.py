"""Printed plans, and the drawings that they share with the window."""
