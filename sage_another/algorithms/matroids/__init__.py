"""
Represented matroids, which give fundamental circuits without queries.

Each module has an immutable *representation* and the *side* that it loads, which
is updated as elements are added and removed.
"""
