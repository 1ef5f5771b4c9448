"""The master plan: which port each stack is for, decided block by block before any box is placed."""
