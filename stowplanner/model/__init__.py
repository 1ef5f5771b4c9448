"""Data and its invariants. Tonnes and metres; x forward from amidships, y to starboard, z above the keel."""
