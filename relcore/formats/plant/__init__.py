"""Tables of classes and of actions, from a sheet, a file of their own or a paste."""
