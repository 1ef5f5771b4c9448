"""Auto-stow: a greedy start, then simulated annealing on the cells of the whole ship."""
