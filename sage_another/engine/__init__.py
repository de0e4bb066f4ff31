"""A pair of matroids, its options and its solutions. ``choice.py`` picks the methods."""
