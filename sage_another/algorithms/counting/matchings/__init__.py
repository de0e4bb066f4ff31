"""
Components whose solutions are the b-matchings of a bipartite graph, read by ``b_matchings.py``.

================= ================================================= =========================
module            the graph                                         gives
================= ================================================= =========================
``classes.py``    has few classes of vertices with equal neighbours sums, marginals, samples
``rooks.py``      is complete but for few edges or factors          sums, marginals
``permanent.py``  has at most about 35 vertices on one side         sums, marginals
``rejection.py``  is dense, or not very large                       samples
================= ================================================= =========================
"""
