"""The four papers' methods, as published."""
