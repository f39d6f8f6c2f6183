"""Whole statements: optima, shapes, implicit names, quantifiers and random names.

Each form is reduced to simpler claims by a textbook's rule, whose hypotheses are proved. A
statement is false only if its denial is proved, by the same rules, for concrete values.
"""
