"""The list that an analysis returns, with what the reader should know about it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from relcore.messages import as_checks, is_complete
from relcore.model import Scenario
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
    question : str
        The key of the question that the rows are about, if they are about one.
    """

    def __init__(self, rows: Iterable[Row], notes: Iterable[str] = (), question: str = "") -> None:
        super().__init__(rows)
        self.notes = tuple(notes)
        self.complete = is_complete(self.notes)
        self.question = question

    def __getitem__(self, index: Any) -> Any:
        """A slice is a table too."""
        found = super().__getitem__(index)
        return Findings(found, self.notes, self.question) if isinstance(index, slice) else found

    def with_notes(self, notes: Iterable[str]) -> "Findings[Row]":
        return Findings(self, (*self.notes, *notes), self.question)

    def _rows(self) -> Sequence[Row]:
        return self


@dataclass(frozen=True, kw_only=True)
class Noted(Tabular):
    """What an analysis returns where that is no list. `notes` and `complete` are those of `Findings`."""

    notes: tuple[str, ...] = ()
    complete: bool = field(init=False, default=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "complete", is_complete((*self.notes, *getattr(self, "warnings", ()))))


def scenario_notes(scenario: Scenario) -> list[str]:
    """Return what holds for any analysis of this scenario's connectivity."""
    notes = ["This looks at connectivity alone, and leaves the tiers out."] if scenario.tiers else []
    return [*notes, *as_checks(scenario.cautions)]
