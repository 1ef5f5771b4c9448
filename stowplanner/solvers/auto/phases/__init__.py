"""The phases of auto-stow. Each takes the `Search` and carries it on; `solvers.auto.method` lists them."""
