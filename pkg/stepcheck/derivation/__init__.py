"""A text of statements: its notation, its results in words, answers, and the time limit."""
