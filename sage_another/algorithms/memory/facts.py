"""
Bounds on the fundamental circuits, which are carried across exchanges without a query.

For each row we know some columns that are in its circuit, and a set of columns that holds all of
it. When a row `y` replaces a column `x`, a circuit without `x` stays as it is. By the circuit
elimination axiom, a circuit with `x` becomes one within its union with the circuit of `y`. This
is a pivot on a matrix of which only some entries are known.
"""

from collections.abc import Collection, Iterable

from ..model.bitsets import bitset, elements_of

#: Some columns in the circuit of a row that is not free, and a bitset that holds them all.
Record = tuple[frozenset[int], int]

NOTHING: frozenset[int] = frozenset()
#: So many rows may have a bitset, which keeps the memory linear.
MOST_BITSETS = 4096


class Facts:
    """What is known about the circuits at the independent set whose bitset is ``members``."""

    def __init__(self, members: Collection[int]) -> None:
        self.members = bitset(members)
        #: Columns that each row can replace.
        self.arcs: dict[int, frozenset[int]] = {}
        #: The rows that have no other arcs than these.
        self.whole: set[int] = set()
        #: The rows that are known to be free, and those that are known not to be.
        self.free: set[int] = set()
        self.spanned: set[int] = set()
        self._bounds: dict[int, int] = {}

    def bound(self, row: int) -> int:
        """Return the columns that ``row`` may be able to replace."""
        if row in self.whole:
            return bitset(self.arcs[row])
        return self._bounds.get(row, self.members)

    def record(self, row: int) -> Record:
        return self.arcs.get(row, NOTHING), self.bound(row)

    def recorded_rows(self) -> set[int]:
        return self.arcs.keys() | self._bounds.keys()

    def join(self, row: int, columns: Iterable[int]) -> None:
        if row not in self.whole:
            self._store(row, self.arcs.get(row, NOTHING).union(columns), self.bound(row))

    def clear(self, row: int, columns: int) -> None:
        """Record that ``row`` is not free, and has no unknown arc to the bitset ``columns``."""
        self.spanned.add(row)
        if row not in self.whole:
            arcs, bound = self.record(row)
            self._store(row, arcs, bound & ~columns | bitset(arcs))
            if not columns and row not in self.whole and len(self._bounds) < MOST_BITSETS:
                # The bound is all the members, but those that join later are not in the circuit.
                self._bounds[row] = bound

    def _store(self, row: int, arcs: frozenset[int], bound: int) -> None:
        self._bounds.pop(row, None)
        if len(arcs) == bound.bit_count() and row in self.spanned:
            self.whole.add(row)
            self.arcs[row] = arcs
            return
        self.whole.discard(row)
        if arcs:
            self.arcs[row] = arcs
        else:
            self.arcs.pop(row, None)
        if bound != self.members and len(self._bounds) < MOST_BITSETS:
            self._bounds[row] = bound

    def _forget(self, row: int) -> None:
        self.arcs.pop(row, None)
        self._bounds.pop(row, None)
        self.whole.discard(row)
        self.spanned.discard(row)

    def trim(self, most: int) -> None:
        """Keep at most ``most`` arcs of each row."""
        for row in [row for row, arcs in self.arcs.items() if len(arcs) > most]:
            self._store(row, frozenset(sorted(self.arcs[row])[:most]), self.bound(row))

    def move(self, leaving: Collection[int], entering: Collection[int]) -> list[tuple[int, int]]:
        """Follow an exchange to another independent set. Return the new arcs that follow."""
        if not self.spanned.issuperset(entering):
            self.free.clear()  # the span may grow, and take in rows that were free
        # A row that may be free has arcs to all columns, and those say nothing of a circuit.
        for row in self.arcs.keys() - self.spanned:
            self._forget(row)
        spanned = {row: self.record(row) for row in entering if row in self.spanned}
        for row in entering:
            self._forget(row)
        if not leaving:
            self.members |= bitset(entering)
            return []
        exchange = _Exchange(_pivot(spanned, leaving), bitset(leaving))
        gone, whole = exchange.gone, self.whole
        out = frozenset(leaving)
        touched = {row for row, bound in self._bounds.items() if bound & gone}
        touched.update(
            row
            for row, arcs in self.arcs.items()
            if not (out.isdisjoint(arcs) if row in whole else row in self._bounds)
        )
        if exchange.lost:
            self.spanned &= self.recorded_rows()
        before = [(row, self.record(row)) for row in sorted(touched)]
        self.members = self.members & ~gone | bitset(entering)
        gained = []
        for row, old in before:
            new = exchange.carry(old)
            if new is None:
                self._forget(row)
                continue
            self._store(row, *new)
            if new[0]:
                gained += [(row, column) for column in new[0] - old[0]]
        for row, new in exchange.records.items():
            self.spanned.add(row)
            self._store(row, *new)
            gained += [(row, column) for column in new[0]]
        return gained


class _Exchange:
    """The columns that are ``gone``, and the new ``records`` of those that are still spanned."""

    def __init__(self, records: dict[int, Record], gone: int) -> None:
        self.records = records
        self.gone = gone
        #: The columns that are gone and may be outside the new span.
        self.lost = gone & ~bitset(records)
        self._unions: dict[int, int] = {}

    def carry(self, record: Record) -> Record | None:
        """
        Return a row's record after the exchange, or ``None`` if the row may now be free.

        In its bound, each column that left is replaced by that column's own bound. A known arc
        stays if its column is in just one of the circuits that are combined: it cannot cancel.
        """
        arcs, bound = record
        hit = bound & self.gone
        if not hit:
            return record
        if hit & self.lost:
            return None
        added = self._unions.get(hit)
        if added is None:
            added = 0
            for column in elements_of(hit):
                added |= self.records[column][1]
            self._unions[hit] = added
        if arcs:
            doubtful, last = added | hit, hit.bit_length() - 1
            kept = [column for column in arcs if not doubtful >> column & 1]
            if last in arcs and hit.bit_count() == 1:
                kept += [column for column in self.records[last][0] if not bound >> column & 1]
            arcs = frozenset(kept)
        return arcs, bound ^ hit | added


def _pivot(entering: dict[int, Record], leaving: Collection[int]) -> dict[int, Record]:
    """From the records of the spanned rows that enter, derive those of the columns that leave."""
    table, left = dict(entering), bitset(leaving)
    unpaired = []
    for row in entering:
        arcs, bound = table[row]
        # The new set is independent, so the circuit holds one of the columns that leave.
        choices = bound & left
        if choices.bit_count() != 1:
            choices = bitset(arcs) & left
        if not choices:
            unpaired.append(row)
            continue
        column = choices.bit_length() - 1
        bit = 1 << column
        left ^= bit
        del table[row]
        record = arcs - {column} | {row}, bound & ~bit | 1 << row
        _carry_all(table, _Exchange({column: record}, bit))
    # Where it is not known which column a row replaces, only the union of the bounds is left.
    spanning = bitset(unpaired)
    for row in unpaired:
        spanning |= table.pop(row)[1]
    if left:
        same_span = len(unpaired) == left.bit_count()
        rest = elements_of(left) if same_span else []
        _carry_all(table, _Exchange(dict.fromkeys(rest, (NOTHING, spanning & ~left)), left))
    return table


def _carry_all(table: dict[int, Record], exchange: _Exchange) -> None:
    gone = exchange.gone
    for row in [row for row, (_, bound) in table.items() if bound & gone]:
        record = exchange.carry(table[row])
        if record is None:
            del table[row]
        else:
            table[row] = record
    table.update(exchange.records)
