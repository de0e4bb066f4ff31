"""The facts that one search of a job leaves to all the others."""

from ..model.bitsets import bitset
from .facts import MOST_BITSETS, NOTHING, Record

#: A record keeps at most so many arcs, which keeps the memory linear.
_MOST_ARCS = 64


class Archive:
    """
    A record for each row of one matroid: some elements of a circuit, and a bound on the others.

    The row is spanned by that bound, so the record holds at every independent set that contains
    the bound. Each entry is therefore true for good, and is replaced in one step: neither threads
    nor exceptions can leave a wrong one.
    """

    def __init__(self) -> None:
        self._circuits: dict[int, frozenset[int]] = {}
        self._records: dict[int, Record] = {}

    def get(self, row: int, members: int) -> Record | None:
        """Return a record of ``row`` that holds at the bitset ``members``."""
        circuit = self._circuits.get(row)
        if circuit is not None and not (bound := bitset(circuit)) & ~members:
            return circuit, bound
        record = self._records.get(row)
        return None if record is None or record[1] & ~members else record

    def put(self, row: int, record: Record, members: int) -> None:
        old_arcs, old_bound = self.get(row, members) or (NOTHING, members)
        arcs = record[0] | old_arcs if len(record[0]) <= _MOST_ARCS - len(old_arcs) else old_arcs
        bound = record[1] & old_bound | bitset(arcs)
        if len(arcs) == bound.bit_count():
            self._circuits[row] = arcs
            self._records.pop(row, None)
        elif row in self._records or len(self._records) < MOST_BITSETS:
            self._records[row] = arcs, bound
