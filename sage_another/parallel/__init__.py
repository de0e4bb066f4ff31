"""Spread a sum or a fold over the workers of an executor."""
