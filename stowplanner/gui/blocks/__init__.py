"""The ship by blocks, where the planner gives blocks to ports."""
