"""The best of a scenario's actions for a budget, or the cheapest that meet a target."""
