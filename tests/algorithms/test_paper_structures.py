"""The paper's primitives and its four structures, each alone, against the true graph."""

import math
from random import Random

import pytest

from sage_another import Deterministic, Randomized, another_common_basis, experiments
from sage_another.algorithms.model.group_testing import first_hit, hits
from sage_another.algorithms.model.query_graph import QueryGraph, StoredArcs
from sage_another.algorithms.search.paper import randomized
from sage_another.algorithms.search.paper.min_load_rows import MinLoadRows
from sage_another.algorithms.search.paper.peeling import ActiveGraph
from sage_another.algorithms.search.paper.sampled_columns import SampledColumns, column_experiments
from sage_another.algorithms.search.paper.sampled_rows import SampledRows, row_experiments
from sage_another.algorithms.search.paper.saturation_columns import SaturationColumns

A, B = 240, 200
ROWS, COLUMNS = list(range(A)), list(range(A, A + B))


@pytest.mark.parametrize("k", [0, 1, 3, 30, 300, 1000])
def test_group_testing(k):
    m = 1000
    chosen = set(Random(k).sample(range(m), k))
    asked = []

    def test(group):
        asked.append(group)
        return not chosen.isdisjoint(group)

    assert first_hit(test, range(m)) == min(chosen, default=None)
    assert len(asked) <= 1 + math.ceil(math.log2(m))
    asked.clear()
    assert list(hits(test, range(m))) == sorted(chosen)
    assert len(asked) <= (k * (math.log2(m / k) + 3) + 12 if k else 1)


def mixed_graph(rng):
    """Its indegrees run from zero to everything, on both sides."""
    density = {v: rng.choice((0, 0.005, 0.03, 0.2, 0.9, 1)) for v in ROWS + COLUMNS}
    tails = {p: {q for q in COLUMNS if rng.random() < density[p]} for p in ROWS}
    heads = {p: {q for q in COLUMNS if rng.random() < density[q]} for p in ROWS}
    in_neighbours = {**tails, **{q: {p for p in ROWS if q in heads[p]} for q in COLUMNS}}
    return QueryGraph(ROWS, COLUMNS, StoredArcs(tails), StoredArcs(heads)), in_neighbours


def delete_in_any_order(seed, build, watched, observe=lambda structure: None, complete=True):
    """After each deletion, the emitted vertices must be those of ``watched`` with no in-arc."""
    rng = Random(seed)
    graph, in_neighbours = mixed_graph(rng)
    active = ActiveGraph(graph)
    structure = build(active, rng)
    alive = set(ROWS + COLUMNS)
    # Delaying one side lets the other lose all its in-neighbours while it is still there.
    order = sorted(alive, key=lambda v: rng.random() + (seed % 3) * 0.4 * (v in watched))
    missed = 0
    for vertex in order:
        observe(structure)
        emitted = list(active.sources)
        assert len(emitted) == len(set(emitted))
        sources = {v for v in watched if v in alive and alive.isdisjoint(in_neighbours[v])}
        assert alive.intersection(emitted) <= sources
        missed += len(sources.difference(emitted))
        alive.remove(vertex)
        del (active.rows if vertex < A else active.columns)[vertex]
        kind = "row" if vertex < A else "column"
        getattr(structure, f"{'deactivate' if vertex in watched else 'delete'}_{kind}")(vertex)
    assert not (complete and missed)
    return missed


@pytest.mark.parametrize("seed", range(3))
def test_min_load_rows(seed):
    loads = []

    def observe(structure):
        loads.append(max(map(len, structure._users.values()), default=0))

    delete_in_any_order(seed, lambda active, rng: MinLoadRows(active), ROWS, observe)
    assert max(loads) > 1


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("h, tau", [(8, 37), (3, 2), (1, 1)])
def test_saturation_columns(seed, h, tau):
    loads, regular = set(), set()

    def observe(structure):
        loads.update(map(len, structure._served.values()))
        regular.add(len(structure._witnesses))

    delete_in_any_order(seed, lambda active, _: SaturationColumns(active, h, tau), COLUMNS, observe)
    assert max(loads) == tau  # some row was saturated, and none went beyond
    assert len(regular) > 5


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "kind, formula, watched",
    [(SampledRows, row_experiments, ROWS), (SampledColumns, column_experiments, COLUMNS)],
)
def test_sampled_structures(seed, kind, formula, watched):
    heavy = []
    L = formula(A, B, 15, 0.25)
    delete_in_any_order(
        seed,
        lambda active, rng: kind(active, 15, L, rng),
        watched,
        lambda structure: heavy.append(len(structure.implicit)),
    )
    assert 20 < heavy[0] < len(watched) - 20 and heavy[-1] <= 1


@pytest.mark.parametrize("kind, watched", [(SampledRows, ROWS), (SampledColumns, COLUMNS)])
def test_one_experiment_hides_sources_but_invents_none(kind, watched):
    def build(active, rng):
        return kind(active, 60, 1, rng)

    assert any(delete_in_any_order(s, build, watched, complete=False) for s in range(2, 600, 3))


@pytest.fixture
def trials(monkeypatch):
    """Records how each Las Vegas trial ended."""
    outcomes, run = [], randomized._Trial.run

    def recording(*arguments):
        outcomes.append("capped")
        finding = run(*arguments)
        outcomes[-1] = "missed a source" if finding is None else "done"
        return finding

    monkeypatch.setattr(randomized._Trial, "run", recording)
    return outcomes


@pytest.mark.parametrize(
    "algorithm, restart",
    [(Randomized(L=1), "missed a source"), (Randomized(L=9, cap=1), "capped")],
)
@pytest.mark.parametrize("planted", [False, True])
def test_las_vegas_restarts(trials, algorithm, restart, planted):
    for seed in range(8):
        W = experiments.instance("band", 160, planted=planted, seed=seed)
        T = another_common_basis(*W.oracles(), W.solution, algorithm=algorithm, seed=seed)
        assert (T is not None) == planted
        assert T is None or (W.solution != T and all(M.is_basis(T) for M in W.matroids()))
    assert restart in trials and "done" in trials


def test_the_papers_constants_need_one_trial(trials):
    W = experiments.instance("half", 120)
    assert another_common_basis(*W.oracles(), W.solution, algorithm=Randomized(), seed=0) is None
    assert trials == ["done"]


def test_the_papers_parameters():
    assert Deterministic()._parameters(1000, 1000) == (10, 100)
    assert Deterministic()._parameters(1900, 100) == (89, 22)
    assert randomized._phase_lengths(1000, 1000) == (32, 45)


@pytest.mark.parametrize(
    "build, error",
    [
        (lambda: Deterministic(h=0), "h must be at least 1"),
        (lambda: Deterministic(tau=1.5), "tau must be an integer"),
        (lambda: Randomized(delta=1), "delta must lie"),
    ],
)
def test_bad_parameters(build, error):
    with pytest.raises((ValueError, TypeError), match=error):
        build()
