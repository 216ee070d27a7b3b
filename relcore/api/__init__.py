"""The public functions that compute. Each imports its own machinery, so that none waits for another's."""
