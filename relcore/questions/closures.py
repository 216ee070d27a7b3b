"""Who is down while some groups of elements are closed on purpose. Planned works are judged by this."""

from abc import ABC, abstractmethod

from relcore.model.network import Bools

Closed = frozenset[int]  # positions of groups


class Closures(ABC):
    """Its answers have an entry for each of the question's rows. Closing more never brings a row back up."""

    @abstractmethod
    def down(self, closed: Closed) -> Bools:
        """Return the rows that are down with nothing else failed."""

    @abstractmethod
    def unprotected(self, closed: Closed) -> Bools:
        """Return the rows that one element which can fail would now take down, and usually would not."""

    def is_down(self, row: int, closed: Closed) -> bool:
        return bool(self.down(closed)[row])

    def bearing_on(self, row: int, closed: Closed) -> Closed:
        """Return these groups, less any that are known to make no difference to the row."""
        return closed
