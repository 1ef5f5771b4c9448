"""The rules that only the Larsen & Pacino benchmark has."""
