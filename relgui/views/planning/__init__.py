"""The Plan section: what is weak, and what to build."""
