"""Pairs whose common bases are the terms of one determinant, all with the same sign."""
