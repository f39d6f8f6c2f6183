"""Independent answers to the bank's problems: by search, quadrature or the package's solvers."""
