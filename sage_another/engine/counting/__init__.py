"""Count and sample the solutions in a region. ``choice.py`` picks the method for each component."""

from .tally import Tally
from .tools import counting_memory

__all__ = ["Tally", "counting_memory"]
