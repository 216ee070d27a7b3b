"""What the doubt about the classes' rates does to any answer."""
