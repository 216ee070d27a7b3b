"""The quantities that a run can estimate, and the way from a request to its result."""
