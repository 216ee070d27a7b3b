"""What the tree of states asks of any test of a state."""

from abc import ABC, abstractmethod
from typing import NamedTuple, Self

from relcore.jit import Flag
from relcore.model.network import Bools


class Verdicts(NamedTuple):
    """A row for each state."""

    fails: Bools
    relied_on: Bools  # links: while these stay up, no further failure changes the verdict or the hits
    hits: Bools  # by part of the answer, such as a demand. Only a state that fails may hit one
    work: float


class Judge(ABC):
    """Says which states fail. It need not be monotone: a further failure may mend a state."""

    part_count = 0

    @abstractmethod
    def judge(self, down: Bools, stop: Flag) -> Verdicts:
        """`down` has a row of links for each state, and includes those that are always down."""

    @abstractmethod
    def copy(self) -> Self:
        """Return a judge that shares nothing that changes, so that another thread may use it."""

    @property
    @abstractmethod
    def most_states(self) -> int:
        """How many to judge at once."""
