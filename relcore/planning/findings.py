"""The list that an analysis returns, with what the reader should know about it."""

from collections.abc import Iterable
from typing import TypeVar

from relcore.model import Scenario

Row = TypeVar("Row")


class Findings(list[Row]):
    def __init__(self, rows: Iterable[Row], notes: Iterable[str] = ()) -> None:
        super().__init__(rows)
        self.notes = tuple(notes)


def tier_notes(scenario: Scenario) -> list[str]:
    return ["This looks at connectivity alone, and leaves the tiers out."] if scenario.tiers else []
