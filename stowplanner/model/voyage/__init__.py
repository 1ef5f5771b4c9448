"""The rotation of ports, and the bookings between them."""
