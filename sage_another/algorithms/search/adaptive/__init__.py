"""The algorithm ``'adaptive'``: guess a topological order, and ask only for arcs against it."""
