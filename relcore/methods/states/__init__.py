"""Bounds and samples for any test of a state, from a tree of the likeliest failures."""
