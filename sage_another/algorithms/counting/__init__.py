"""Count the solutions and draw them uniformly."""
