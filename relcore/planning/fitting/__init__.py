"""Rates from a log of outages. `fit.py` is the way in."""
