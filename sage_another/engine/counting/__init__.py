"""
Sum over a set of solutions, and sample from it.

``families.py`` is the way in, and ``choice.py`` picks the method for each strong component.
"""
