"""
Check the sentence that says why a family is empty, from its text and the user's input alone.

Each check confirms the facts that the sentence states, and that they rule out every member.
"""

import re
from ast import literal_eval

import pytest
from sage.categories.sets_cat import EmptySetError

SET = r"(\{.*?\})"


def reason_of(family):
    with pytest.raises(EmptySetError) as error:
        family.first()
    head, reason = str(error.value).split(": ", 1)
    assert head == "this family has no members"
    assert dict(family.explain().lines)["Members"] == f"none: {reason}"
    return reason


def read_set(text):
    return frozenset(literal_eval(text))


def parse(pattern, text):
    """Return the groups, with the sets and the numbers read, or ``None``."""
    match = re.fullmatch(pattern, text)
    if match is None:
        return None
    return [
        part
        if not part
        else read_set(part)
        if part[0] == "{"
        else int(part)
        if part.isdigit()
        else part
        for part in match.groups()
    ] or [True]


def check_constraints(reason, include, exclude, most):
    """Return whether the reason is a true one about the constraints alone."""
    if found := parse(f"it must both include and exclude {SET}", reason):
        assert found[0] and found[0] <= include & exclude
    elif found := parse(r"it must include (\d+) \w+, but a member has at most (\d+)", reason):
        assert found == [len(include), most] and len(include) > most
    return bool(found)


def check_matroids(reason, M, N, least, most, include, exclude):
    if check_constraints(reason, include, exclude, most):
        return
    if found := parse(f"the included elements hold the circuit {SET} of (M|N)", reason):
        circuit, name = found
        assert circuit <= include and (M if name == "M" else N).is_circuit(circuit)
        return
    largest, wanted, A, a, B, b = parse(
        r"(?:under the constraints, )?a common independent set has at most (\d+) elements?, not "
        rf"(\d+): (?:with the included \w+ contracted, )?{SET} has rank (\d+) in M, and the rest, "
        rf"{SET}, has rank (\d+) in N(?:, where .*)?",
        reason.replace(" edge", " element", 1),
    )
    if not reason.startswith("under"):
        include = exclude = frozenset()
    assert M.groundset() - include - exclude == A | B
    assert (a, b) == (M.rank(A | include) - len(include), N.rank(B | include) - len(include))
    assert len(include) + a + b == largest < wanted == least


VERTICES = (
    r"(the (?:\d+ (?:rows|columns|vertices) \{.*?\}|(?:row|column|vertex) (?:\(.*?\)|[^ ,]+)))"
)


class Bipartite:
    """``ends`` maps each edge to two vertices, and ``bounds`` each vertex to its low and high."""

    def __init__(self, ends, bounds):
        self.ends, self.bounds = ends, bounds

    def fixed(self, include, exclude):
        ends = {e: pair for e, pair in self.ends.items() if e not in include | exclude}
        bounds = {}
        for v, (low, high) in self.bounds.items():
            used = sum(v in self.ends[e] for e in include)
            bounds[v] = max(0, low - used), high - used
        return Bipartite(ends, bounds)

    def read(self, text):
        if text is None:
            return set()
        count, noun, names = re.fullmatch(r"the (\d+ )?(\w+) (.*)", text).groups()
        names = read_set(names) if count else [literal_eval(names)]
        assert len(names) == int(count or 1)
        noun = noun.removesuffix("s")
        return {(noun, name) for name in names} if noun in ("row", "column") else set(names)

    def total(self, vertices, end):
        return sum(self.bounds[v][end] for v in vertices)

    def supply(self, ours):
        """Return the neighbours that have room, and the most edges that they can give."""
        others = [v for pair in self.ends.values() for u, v in (pair, pair[::-1]) if u in ours]
        assert ours.isdisjoint(others)
        gets = {v: min(others.count(v), self.bounds[v][1]) for v in others}
        return {v for v in gets if gets[v]}, sum(gets.values())

    def unfilled(self, reason, end):
        """Check and return the vertices that cannot reach their lows (``end`` 0) or highs."""
        if found := parse(
            f"{VERTICES} ha(?:s|ve) no (?:allowed pair|edge) that can be used", reason
        ):
            ours = self.read(found[0])
            assert self.supply(ours)[1] == 0 and all(self.bounds[v][end] for v in ours)
            return ours
        if found := parse(f"{VERTICES} compete for {VERTICES}", reason):
            ours, theirs = map(self.read, found)
            need, gets = len(ours), len(theirs)
        else:
            pattern = rf"{VERTICES} needs? (\d+) \w+, but can get only (\d+), from {VERTICES}"
            ours, need, gets, theirs = parse(pattern, reason)
            ours, theirs = self.read(ours), self.read(theirs)
        assert self.supply(ours) == (theirs, gets) and gets < need <= self.total(ours, end)
        return ours

    def check(self, reason, shores, least, most, include, exclude):
        if check_constraints(reason, include, exclude, most):
            return
        if found := parse(rf"it must include {SET}, but {VERTICES} can take only (\d+)", reason):
            edges, (vertex,), room = found[0], self.read(found[1]), found[2]
            assert edges <= include and all(vertex in self.ends[e] for e in edges)
            assert self.bounds[vertex][1] == room < len(edges)
            return
        if not reason.startswith("under the constraints, "):
            include = exclude = frozenset()
        graph, fixed = self.fixed(include, exclude), len(include)
        reason = reason.removeprefix("under the constraints, ")
        if reason.startswith("the quotas cannot be met: "):
            graph.unfilled(reason.partition(": ")[2], 0)
        elif found := parse(r"the quotas take at least (\d+) \w+, not (\d+): (.*)", reason):
            assert found[0] > found[1] == most and found[0] == fixed + graph._fewest(found[2])
        elif found := parse(r"a member has at most (\d+) \w+, not (\d+): (.*)", reason):
            assert found[0] < found[1] == least
            assert found[0] == fixed + graph._most(found[2], shores)
        else:
            ours = graph.unfilled(reason, 1)
            (shore,) = (shore for shore in shores if ours <= shore)
            assert fixed + graph.total(shore - ours, 1) + graph.supply(ours)[1] < least

    def _fewest(self, reason):
        ours, need, theirs, their_need, shared = parse(
            rf"{VERTICES} needs? (\d+)"
            rf"(?:, {VERTICES} needs? (\d+), and they have (\d+) .* in common)?",
            reason,
        )
        ours, theirs = self.read(ours), self.read(theirs)
        assert (self.total(ours, 0), self.total(theirs, 0)) == (need, their_need or 0)
        inside = sum(set(pair) <= ours | theirs for pair in self.ends.values())
        assert inside == (shared or 0)
        return need + (their_need or 0) - inside

    def _most(self, reason, shores):
        if re.fullmatch("there are no more (allowed pairs|edges)", reason):
            return len(self.ends)
        if found := parse(r"the (rows|columns) have room for (\d+)", reason):
            assert self.total(shores[found[0] == "columns"], 1) == found[1]
            return found[1]
        ours, gets, theirs, room = parse(
            rf"{VERTICES} can get only (\d+)(?:, from {VERTICES})?"
            r"(?:, and the other \w+ have room for (\d+))?",
            reason,
        )
        ours = self.read(ours)
        (shore,) = (shore for shore in shores if ours <= shore)
        assert self.supply(ours) == (self.read(theirs), gets)
        assert self.total(shore - ours, 1) == (room or 0)
        return gets + (room or 0)
