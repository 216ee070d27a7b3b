"""How often contact is lost, and for how long."""
