"""
Represented matroids: those that are given by data, which yields circuits without queries.

Each kind has one module, with all that is known about it. ``base.py`` says what a kind supplies.
"""
