"""Batches, seeds, stop rules, trust and executors."""
