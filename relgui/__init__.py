"""The page. It computes nothing itself."""
