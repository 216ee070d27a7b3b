"""Planned works from a table."""
