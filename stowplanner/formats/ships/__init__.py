"""Ship profiles: STAF, Open Vessel Definition, our own vessel file, and what a bay plan shows of its ship."""
