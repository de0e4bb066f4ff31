"""
Read what Sage's matroids hold but show through no method.

This is the only module that looks inside them. Each finding is checked against the public
methods, and the answer is ``None`` if it fails, so that the matroid is asked queries instead.
"""

import gc
import struct
from collections.abc import Hashable
from itertools import islice
from math import comb
from random import Random

from sage.matroids.matroid import Matroid
from sage.matroids.rank_matroid import RankMatroid

from ..algorithms.matroids.bases import Bases

#: If a Sage stores its data otherwise, nearly all that we read is wrong, so a small sample shows
#: it.
_ELEMENTS_TESTED, _SETS_TESTED = 500, 8


def blocks_of(matroid: Matroid) -> dict[Hashable, int] | None:
    """Return the number of the block of each element of a ``PartitionMatroid``."""
    for table in gc.get_referents(matroid):
        if type(table) is not dict or len(table) != len(matroid.groundset()):
            continue
        if set(map(type, table.values())) != {int} or min(table.values()) < 0:
            continue
        sample = dict(islice(table.items(), _ELEMENTS_TESTED))
        elements, blocks = frozenset(sample), set(sample.values())
        if elements <= matroid.groundset() and matroid._rank(elements) == len(blocks):
            return table
    return None


def summands_of(matroid: Matroid, is_sum: bool) -> list[Matroid] | None:
    """Return the summands of a ``MatroidSum`` or a ``MatroidUnion``."""
    lists = [field for field in gc.get_referents(matroid) if type(field) is list]
    if len(lists) != 1 or not all(isinstance(item, Matroid) for item in lists[0]):
        return None
    covered = {(i, e) if is_sum else e for i, M in enumerate(lists[0]) for e in M.groundset()}
    return list(lists[0]) if covered == matroid.groundset() else None


def roots_of(matroid: Matroid) -> frozenset[Hashable] | None:
    """Return the roots of a ``Gammoid``. Sage records but ignores those of an iterator."""
    roots = frozenset(getattr(matroid, "_roots", ()))
    again = type(matroid)(matroid.digraph(), roots, matroid.groundset())
    return roots if again == matroid else None


def original_of(matroid: Matroid) -> tuple[Matroid, dict[Hashable, Hashable]] | None:
    """
    If Sage's general ``relabel`` made ``matroid``, return the original and each former label.

    That method gives a ``RankMatroid``, whose rank function is a closure over those two.
    """
    function = matroid._rank_function if type(matroid) is RankMatroid else None
    name = getattr(function, "__module__", None), getattr(function, "__name__", None)
    if name != (Matroid.__module__, "f_relabel"):
        return None
    scopes = [item for item in gc.get_referents(function) if "scope" in type(item).__name__]
    held = gc.get_referents(*scopes)
    originals = [item for item in held if isinstance(item, Matroid)]
    maps = [item for item in held if type(item) is dict]
    if len(originals) != 1 or len(maps) != 1 or maps[0].keys() != originals[0].groundset():
        return None
    former = {new: old for old, new in maps[0].items()}
    is_bijection = len(former) == len(maps[0]) and former.keys() == matroid.groundset()
    return (originals[0], former) if is_bijection else None


def bases_of(matroid: Matroid, labels: list[Hashable]) -> Bases | None:
    """Return the table of a ``BasisMatroid`` from its pickle, far quicker than by its sets."""
    try:
        version, (order, rank, _, (layout, bits, _, width, words)) = matroid.__reduce__()[1]
        place_of = {label: place for place, label in enumerate(order)}
        bitmap = struct.pack(f"<{len(words)}{'Q' if width == 8 else 'I'}", *words)
        bases = Bases([place_of[label] for label in labels], int(rank), bitmap)
    except (TypeError, ValueError, LookupError, struct.error):
        return None
    if (version, layout, len(order), rank) != (0, 0, len(labels), matroid.full_rank()):
        return None
    used = int.from_bytes(bitmap, "little").bit_length()
    if not used <= bits == comb(len(labels), rank) <= 8 * len(bitmap):
        return None
    if not 0 < bases.count() == matroid.bases_count():
        return None
    sample = map(bases.numbered, Random(0).choices(range(bits), k=_SETS_TESTED))
    for elements in (bases.last_basis, *sample):
        if matroid.is_basis([labels[e] for e in elements]) != bases.is_basis(elements):
            return None
    return bases
