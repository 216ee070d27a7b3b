"""Hop limits and service tiers: the tier of a state, the sets that decide it, and bounds on the cost."""
