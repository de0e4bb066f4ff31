"""
Pairs whose common bases are the terms of one determinant, all with the same sign.

``bases.py``, ``arborescences.py`` and ``kasteleyn.py`` recognise such a pair (``pair.py``), and
``pattern.py`` plans its elimination. ``methods.py`` then offers, by the kind of the factors:

================================== ===================================================
factors                            method
================================== ===================================================
ones and integers                  ``integers.py``: modulo primes
powers `x^w`, and polynomials      ``polynomials.py``: the same at many points
floats, on trees and arborescences ``laplacian.py``: elimination without subtraction
other floats                       ``balls.py``: with as many digits as it takes
elements of any other ring         ``rings.py``: in that ring
================================== ===================================================

``wilson.py`` samples trees and arborescences by random walks, without any sum.
"""
