"""Mixed-integer programming: the model, its solvers, and the methods built on them."""
