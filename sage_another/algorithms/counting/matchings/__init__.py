"""Parts that are the perfect matchings of a bipartite graph."""
