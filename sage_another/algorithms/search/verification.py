"""Check a certificate of uniqueness, with one query for each row and matroid."""

from collections.abc import Collection, Sequence

from ..model.side import Side


def is_topological(
    first: Side,
    second: Side,
    order: Sequence[int],
    shares: tuple[Sequence[int], Sequence[int]] | None = None,
    cover: Collection[int] | None = None,
) -> bool:
    """
    Return whether all arcs run forward in ``order``, which lists every element.

    With the ``shares`` of a splitting, no arc may have a negative slack, and only those without
    slack must run forward. With a ``cover``, the same queries check that the columns inside it
    span it in the first matroid, and the others span the rest in the second.
    """
    members = first.members
    if not members:
        return not any(first.is_free(row) and second.is_free(row) for row in order)
    place = {element: index for index, element in enumerate(order)}
    columns = sorted(members)
    for index, (side, direction) in enumerate(((first, -1), (second, 1))):
        # A row may replace only the columns that outrank it.
        key = {e: (shares[index][e] if shares else 0, direction * place[e]) for e in order}
        covered = set() if cover is None else {e for e in order if (e in cover) == (index == 0)}
        for row in order:
            if row in members:
                continue
            spanned, own = row in covered, key[row]
            forbidden = [x for x in columns if key[x] < own or (spanned and x not in covered)]
            if side.meets(row, forbidden) if forbidden else spanned and side.is_free(row):
                return False
    return True
