"""Merge equal subproblems: a decision diagram over the elements in a narrow order."""
