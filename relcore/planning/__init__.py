"""The analyses that are put to any question, and what to build. Each takes a `Budget`."""
