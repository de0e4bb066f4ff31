"""
Represented matroids, which give fundamental circuits without queries.

Each module has an immutable *representation* and the *structure* that it loads: a side that
is updated as elements are added and removed.
"""
