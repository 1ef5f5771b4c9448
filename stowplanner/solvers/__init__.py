"""Planning methods, the rules that stop them, and the sweep over weight sets."""
