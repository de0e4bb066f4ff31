"""What one counting job runs with: its tools, its workers, and the log of its methods."""

from __future__ import annotations

import logging
import math
from collections.abc import Sequence

from ...algorithms.counting.method import Goal, Sums
from ...algorithms.counting.questions import Question
from ...algorithms.model.cursor import Region
from ..instance import Instance
from .tools import tools

BRANCHING = "branching"

_log = logging.getLogger("sage_another")


class Runner:
    """Runs a job in this thread. ``parallel/counting.py`` has one with workers."""

    def __init__(self) -> None:
        self.tools = tools()
        #: The method at work, for a progress bar.
        self.method = BRANCHING
        #: A diagram is planned as if no count were to take longer than so many nanoseconds.
        self.horizon = math.inf

    def on_workers(self, instance: Instance, region: Region, question: Question) -> Sums | None:
        """Answer about a region that is left to branching, if there are workers for that."""
        return None

    def record(self, goal: Goal, elements: Sequence[int], method: str) -> None:
        """Log the method that has given the answer about some ``elements``."""
        _log.info("%s on %d elements by %s", goal.value, len(elements), method)
