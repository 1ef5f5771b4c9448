"""Help with an exercise: the solver's plan for it, and hints."""
