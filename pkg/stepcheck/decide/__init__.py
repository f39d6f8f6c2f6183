"""Deciding a claim with no quantifier by turns, and finding the condition that it lacks."""
