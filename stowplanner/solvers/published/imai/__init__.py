"""Imai, Sasaki, Nishimura and Papadimitriou (2006): stability against yard rehandles."""
