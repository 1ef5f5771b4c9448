"""The cranes, the order of the moves, the choice among like boxes, and where blockers go."""
