"""Compiled kernels on arrays: connectivity, distances, cuts, paths and reductions."""
