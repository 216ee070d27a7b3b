"""Circuits on fixed paths: how likely each is to be down, and the best paths to give it."""
