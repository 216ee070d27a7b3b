"""What is weak, and what to build. Each analysis takes a `Control`, and raises `Halted` if it is stopped."""
