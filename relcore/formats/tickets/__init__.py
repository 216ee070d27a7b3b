"""A log of outages, as operators keep it. `log.py` is the way in."""
