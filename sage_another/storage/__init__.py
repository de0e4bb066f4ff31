"""The stored format, and the readers of older ones."""

from .format import VERSION, restore

__all__ = ["VERSION", "restore"]
