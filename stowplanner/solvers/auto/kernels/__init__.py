"""The compiled loops of auto-stow, and the arrays that they work on."""
