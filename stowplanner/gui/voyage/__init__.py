"""The whole voyage: what a change does to the later calls, planning them all, and the tables about them."""
