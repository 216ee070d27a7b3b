"""Structures that do not depend on the probabilities: each is built once, and gives answers for many."""
