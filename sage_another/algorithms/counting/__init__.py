"""
Sum the products of factors over the solutions, and sample in proportion to those products.

A count has all factors 1, element counts are the marginals of that sum, and a weight distribution
has the factors `x^w` (``factors.py``). The solutions are a product over strong components.
``minors.py`` turns one into a :class:`Component`, and each of these offers the protocol of
``method.py`` on it:

- ``merging/``: a decision diagram, for any two represented matroids;
- ``pfaffian/``: a determinant, and samples by random walks;
- ``matchings/``: a permanent, and samples by rejection;
- ``subsets.py``: binomial coefficients.

``by_components.py``, ``dividing.py`` and ``sampling.py`` branch on a cursor, and so serve oracles.
"""
