"""What all methods share: the registry, stop rules, what may be moved, and the sweep."""
