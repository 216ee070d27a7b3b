"""Whether a site reaches a goal within a length."""
