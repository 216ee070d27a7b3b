"""Facts and tables, written once for the terminal, the page and the report."""
