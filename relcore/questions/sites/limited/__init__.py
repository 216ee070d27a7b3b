"""The analyses of sites that are served only within a limit on length."""
