"""The fewest stacks that carry a voyage's bookings with at most K rehandles."""
