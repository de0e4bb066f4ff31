"""The inner loops of the ways to sum over the solutions."""
