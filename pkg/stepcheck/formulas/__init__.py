"""What everything else speaks of: claims, terms as written, exact values, proofs and the clock.

A claim is a tree of our own. Its terms are sympy expressions, which stay as they were written
until `evaluation` works them out and notes where they are defined.
"""
