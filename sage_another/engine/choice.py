"""
Which method runs for which matroids.

A pair's *matroids* are represented matroids or oracles (``adapters/recognition.py``), and a pair
*compiles* if the kernel takes both (``compiled.py``). With ``algorithm=None``:

=================================  ================  ==============================================
the two matroids                   solver            search for another solution
=================================  ================  ==============================================
compile                            ``KernelSolver``  circuits, in the kernel
other represented matroids         ``SideSolver``    circuits
two independence oracles           ``SideSolver``    adaptive
any other pair with an oracle      ``SideSolver``    depth-first, by ranks
=================================  ================  ==============================================

A listing goes from solution to solution by that search, unless filtering candidates pays.
A named algorithm replaces the search, and leaves the first solution to the same solver.

Two choices depend on the minors that are left once elements are fixed, and are made on those:

- a best solution under weights, in ``KernelSolver._heaviest``: shortest augmenting paths for
  bipartite matchings, and otherwise weight splitting;
- a count or a sample, for each strong component, in ``counting/choice.py``.
"""

from collections.abc import Sequence

from ..adapters.oracles import IndependenceOracle, Oracle
from ..algorithms.model.cursor import Region
from ..algorithms.search.adaptive.search import AdaptiveSearch
from ..algorithms.search.algorithm import Algorithm
from ..algorithms.search.circuits import Circuits
from ..algorithms.search.depth_first import DepthFirst
from ..algorithms.search.paper.deterministic import DeterministicSearch
from ..algorithms.search.paper.randomized import PracticalRandomized, RandomizedSearch
from ..algorithms.search.paper.textbook import Textbook
from .filtering import CandidateFilter
from .kernel_solver import KernelSolver
from .pair import MatroidPair, RepresentedOrOracle
from .side_solver import SideSolver, is_wrapped

AlgorithmChoice = str | Algorithm | None

_BY_NAME: dict[str, type[Algorithm]] = {
    "deterministic": DeterministicSearch,
    "randomized": PracticalRandomized,
    "textbook": Textbook,
    "adaptive": AdaptiveSearch,
    "rank": DepthFirst,
}
_NAMES = (*_BY_NAME, "circuits")


def check_choice(choice: object, arguments: Sequence[object]) -> None:
    """Refuse an algorithm that is unknown, or that needs more than the two arguments give."""
    if choice is None or isinstance(choice, Algorithm):
        return
    if not isinstance(choice, str) or choice not in _NAMES:
        raise (ValueError if isinstance(choice, str) else TypeError)(
            f"unknown algorithm {choice!r}; choose from {', '.join(map(repr, _NAMES))}, "
            "None, or a configured object such as Deterministic(h=5)"
        )
    if choice == "rank" and any(isinstance(argument, IndependenceOracle) for argument in arguments):
        raise ValueError(
            "algorithm 'rank' needs rank queries, which an IndependenceOracle does not answer; "
            "use a RankOracle or algorithm='adaptive'"
        )
    if choice == "circuits" and all(isinstance(argument, Oracle) for argument in arguments):
        raise ValueError(
            "algorithm 'circuits' reads the representation of a bare Sage matroid, "
            "but M and N are both oracles"
        )


def solvers(
    pair: MatroidPair, choice: AlgorithmChoice, seed: int, check: bool
) -> tuple[SideSolver, SideSolver]:
    """Return the solver that finds the optimum, and the one that searches on from there."""
    if pair.compiled is not None and is_automatic(choice):
        solver: SideSolver = KernelSolver(pair, Circuits(), Circuits(), seed, check)
        return solver, solver
    options = pair, _search(choice, pair.matroids), _decomposer(choice, pair.matroids), seed, check
    in_python = SideSolver(*options)
    return in_python if pair.compiled is None else KernelSolver(*options), in_python


def filter_for(
    solver: SideSolver, choice: AlgorithmChoice, region: Region
) -> CandidateFilter | None:
    """Return the filter for an unweighted region, if one may serve it."""
    pair, answers = solver.pair, solver.memory.answers
    if not is_automatic(choice) or not pair.oracles() or (answers is None and is_wrapped(pair)):
        return None
    return CandidateFilter(pair, region, answers)


def is_randomized(choice: AlgorithmChoice) -> bool:
    """Whether the search takes its seed from Sage's random state, if none is given."""
    return choice == "randomized" or isinstance(choice, RandomizedSearch | PracticalRandomized)


def is_automatic(choice: AlgorithmChoice) -> bool:
    """Whether each matroid may be used in the fastest way that it allows."""
    return choice is None or choice == "circuits"


def _search(choice: AlgorithmChoice, matroids: Sequence[RepresentedOrOracle]) -> Algorithm:
    """The search for another solution."""
    if isinstance(choice, Algorithm):
        return choice
    if choice in _BY_NAME:
        return _BY_NAME[choice]()
    if not any(isinstance(matroid, Oracle) for matroid in matroids):
        return Circuits()
    return _by_queries(matroids)


def _decomposer(choice: AlgorithmChoice, matroids: Sequence[RepresentedOrOracle]) -> Algorithm:
    """The search for all strong components. The paper's algorithms stop at the first cycle."""
    search = _search(choice, matroids)
    return search if search.decomposes else _by_queries(matroids)


def _by_queries(matroids: Sequence[RepresentedOrOracle]) -> Algorithm:
    """The depth-first search needs only one matroid to give ranks, or to be represented."""
    if all(isinstance(matroid, IndependenceOracle) for matroid in matroids):
        return AdaptiveSearch()
    return DepthFirst()
