"""Compiling with numba, and the kernels that several solvers use."""
