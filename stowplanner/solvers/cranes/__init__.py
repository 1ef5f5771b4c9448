"""Sharing the hatches among the quay cranes."""
