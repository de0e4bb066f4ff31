"""
The algorithms of M. Watanabe, *Subquadratic-Query Algorithms for Finding Another Maximum
Matroid Intersection*. As there, a graph has `a` rows and `b` columns.
"""
