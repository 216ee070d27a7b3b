"""The capacities that meet a target, and how far the demands can grow."""
