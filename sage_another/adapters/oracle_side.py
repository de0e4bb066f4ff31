"""Build the sets of labels that an oracle is asked about."""

from collections.abc import Callable, Collection, Hashable, Sequence

from ..algorithms.model.query_side import QuerySide

Subset = frozenset[Hashable]


class OracleSide(QuerySide):
    """Successive queries mostly add the same element, so most cost one copy of a set."""

    def __init__(
        self,
        labels: Sequence[Hashable],
        independent: Callable[[Subset], bool],
        rank: Callable[[Subset], int] | None,
    ) -> None:
        super().__init__()
        self._label = labels.__getitem__
        self._ask_independent = independent
        self._ask_rank = rank
        self.transposable = rank is not None
        self._base: Subset = frozenset()
        self._row: int | None = None
        self._with_row = self._base

    def move(self, leaving: Collection[int], entering: Collection[int]) -> None:
        super().move(leaving, entering)
        kept = self._base.difference(map(self._label, leaving)) if leaving else self._base
        self._base = self._with_row = kept.union(map(self._label, entering))
        self._row = None

    def _independent(self, without: Sequence[int], row: int | None) -> bool:
        if row != self._row:
            self._with_row = self._base if row is None else self._base | {self._label(row)}
            self._row = row
        if not without:
            return self._ask_independent(self._with_row)
        return self._ask_independent(self._with_row.difference(map(self._label, without)))

    def _rank(self, without: Sequence[int], rows: Sequence[int]) -> int:
        assert self._ask_rank is not None
        kept = self._base.difference(map(self._label, without))
        return self._ask_rank(kept.union(map(self._label, rows)))
