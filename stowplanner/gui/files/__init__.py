"""Opening, saving and recovering files."""
