"""One method a file, and the table that names them."""
