"""A reader or writer for each format. `reading.read` tells files apart by content."""
