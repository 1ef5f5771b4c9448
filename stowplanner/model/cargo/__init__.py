"""Containers, singly and as columns."""
