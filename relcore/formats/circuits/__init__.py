"""Circuits from a table: a row for each circuit, for each path or for each hop."""
