"""Turn the argument ``algorithm`` into the search that runs."""

from collections.abc import Sequence

from ..algorithms.adaptive.search import Adaptive
from ..algorithms.algorithm import Algorithm
from ..algorithms.circuits import Circuits
from ..algorithms.depth_first import DepthFirst
from ..algorithms.paper.deterministic import Deterministic
from ..algorithms.paper.randomized import PracticalRandomized
from ..algorithms.paper.textbook import Textbook
from .oracles import IndependenceOracle, Oracle
from .pair import Source

Choice = str | Algorithm | None

_BY_NAME: dict[str, type[Algorithm]] = {
    "deterministic": Deterministic,
    "randomized": PracticalRandomized,
    "textbook": Textbook,
    "adaptive": Adaptive,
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


def is_automatic(choice: Choice) -> bool:
    """Whether each matroid may be used in the fastest way that it allows."""
    return choice is None or choice == "circuits"


def resolve(choice: Choice, sources: Sequence[Source]) -> Algorithm:
    if isinstance(choice, Algorithm):
        return choice
    if choice in _BY_NAME:
        return _BY_NAME[choice]()
    if not any(isinstance(source, Oracle) for source in sources):
        return Circuits()
    if all(isinstance(source, IndependenceOracle) for source in sources):
        return Adaptive()
    return DepthFirst()
