"""
Count the solutions and sample them uniformly.

The solutions are a product over strong components. ``minors.py`` turns a component into a
:class:`Component`, and each method answers the questions of ``questions.py`` about a part:

- ``merging/``: a decision diagram, for any two represented matroids;
- ``pfaffian/``: a determinant;
- ``matchings/``: a permanent, and samples by rejection;
- ``subsets.py``: binomial coefficients.

``by_components.py`` and ``sampling.py`` branch on a cursor, and so serve oracles too.
"""
