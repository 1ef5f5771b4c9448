"""Stacking units, from the 2012 paper: a pre-plan made of whole tiers of like boxes."""
