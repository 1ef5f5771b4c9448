"""The vessel, its cells as arrays, and bay-row-tier positions."""
