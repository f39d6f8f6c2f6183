"""The rules of proof for a claim with no quantifier, one rule to a file.

Each states its theorem, proves the hypotheses, and returns a `Proof` or None. A sampled point may
make a rule give up early, and never makes it succeed.
"""
