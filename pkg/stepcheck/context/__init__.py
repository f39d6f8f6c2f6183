"""The conditions under which a claim is judged, and what follows from them with little effort.

A formula is translated to polynomials for z3, which is told only the laws in `laws`.
"""
