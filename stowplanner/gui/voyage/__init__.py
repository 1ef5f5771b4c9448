"""The whole voyage: its legs, what a change does to the later calls, the bookings and the rotation table."""
