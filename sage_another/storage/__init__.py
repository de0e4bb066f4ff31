"""
The stored format, and the reader of the older one.

In format 2, each of our objects is pickled as the call ``restore(2, kind, data)``. ``kind`` is a
string, and ``data`` a dict of plain values, further such objects, and the user's own labels,
matroids and functions. So a pickle names this module alone, and every other file may move.

The kinds and the keys of their data are the format. A kind may be added, and so may a last key
with a default, if ignoring it changes no answer. Any other change must raise
:data:`VERSION` and migrate the older data here.
"""

from . import core, matroids  # noqa: F401  (registers the kinds of the layers below)
from .kinds import VERSION, reduce_as, register, register_record, restore

__all__ = ["VERSION", "reduce_as", "register", "register_record", "restore"]

restore.__module__ = __name__
