"""The files of Larsen & Pacino's stowage benchmark (2021): vessels, instances and solutions."""
