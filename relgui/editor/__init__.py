"""The canvas and the inspector under it."""
