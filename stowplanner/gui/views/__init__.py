"""Drawings of the ship and the yard."""
