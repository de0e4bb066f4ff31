"""Find a first solution, a heaviest one, and the K best."""
