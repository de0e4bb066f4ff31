"""Find another solution: a cycle in the exchange graph, or a proof that there is none."""
