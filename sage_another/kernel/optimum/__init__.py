"""The first solution, the heaviest, and the runners-up."""
