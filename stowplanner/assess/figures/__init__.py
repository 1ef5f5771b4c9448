"""Counts and times of a plan: restows, rehandles, cranes, and differences from another plan."""
