"""Dates and times as people and their systems write them. `moments.py` is the way in."""
