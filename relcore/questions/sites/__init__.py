"""Which sites can be cut off from every source."""
