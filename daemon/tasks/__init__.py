"""The solver tasks of worker processes: pure functions whose last argument is a `Budget`."""
