"""The Cranes tab: the crane split, the timeline, and how many cranes a departure needs."""
