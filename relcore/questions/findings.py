"""The list that an analysis returns, with what the reader should know about it."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from relcore.model import Scenario
from relcore.model.numbers import positive
from relcore.tabular import Tabular

Row = TypeVar("Row")


class Findings(list[Row], Tabular):
    """A list of rows, which shows as a table in a notebook and converts by `to_pandas`.

    Attributes
    ----------
    notes : tuple of str
        What the reader should know about the rows.
    complete : bool
        False if the analysis was stopped, or ran out of time.
    """

    def __init__(self, rows: Iterable[Row], notes: Iterable[str] = (), complete: bool = True) -> None:
        super().__init__(rows)
        self.notes = tuple(notes)
        self.complete = complete

    def __getitem__(self, index: Any) -> Any:
        """A slice is a table too."""
        found = super().__getitem__(index)
        return Findings(found, self.notes, self.complete) if isinstance(index, slice) else found

    def _rows(self) -> Sequence[Row]:
        return self


def scenario_notes(scenario: Scenario) -> list[str]:
    """What holds for any analysis of this scenario."""
    notes = ["This looks at connectivity alone, and leaves the tiers out."] if scenario.tiers else []
    return notes + [f"Check: {caution}" for caution in scenario.cautions]


def time_limit(seconds: float | None) -> float | None:
    return None if seconds is None else positive(seconds, "seconds")
