"""Planned works: who is down or unprotected in each period, and which windows clash."""
