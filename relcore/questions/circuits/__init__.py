"""The question `circuits`: how likely each circuit is to be down, on its own paths or on any route."""
