"""Will the traffic fit: the answer and its rows, the loads in one state, and the capacities to add."""
