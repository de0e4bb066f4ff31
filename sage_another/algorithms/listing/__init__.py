"""List the solutions, and cut a set of them into subfamilies."""
