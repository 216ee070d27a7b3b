"""Whom each failure cuts off by itself."""

from bisect import bisect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import accumulate

import numpy as np

from relcore.formats.notes import counted
from relcore.jit import Flag
from relcore.model import Element, Kind, Scenario
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.length_limits import has_length_limit
from relcore.presenting.listings import WEIGHT, Column, Listing, chips_column, number_column
from relcore.presenting.names import Names
from relcore.questions.findings import Findings, scenario_notes
from relcore.questions.sites.limited.weak_points import losses_within
from relcore.questions.sites.losses import Loss, losses
from relcore.runs.budget import Budget
from relcore.runs.runner import spending
from relcore.runs.wording import amount_text

_MOST_NAMED = 6
_MOST_LISTED = 1_000_000  # names in all the rows of a file: on a deep tree they grow as the square


@dataclass(frozen=True)
class SingleFailure:
    kind: Kind
    id: str
    probability: float  # that it is down
    weight: float  # of the sites that it cuts off
    cut_off_count: int
    find_sites: Callable[[], tuple[str, ...]] = field(repr=False, compare=False)
    is_listed: bool = field(default=True, repr=False)  # whether a table or a file names its sites

    @property
    def cut_off(self) -> tuple[str, ...]:
        """The sites that are served with everything up, and not without it."""
        return self.find_sites()

    def record(self) -> dict[str, object]:
        return {
            "kind": self.kind,
            "id": self.id,
            "probability": self.probability,
            "cut_off": self.cut_off if self.is_listed else None,
            "weight": self.weight,
            "cut_off_count": self.cut_off_count,
        }


def fail_each(scenario: Scenario, budget: Budget) -> Findings[SingleFailure]:
    """Every link, node and shock, by the weight that it is expected to cut off, and then by the weight."""
    rows: list[SingleFailure] = []
    with spending(budget) as runner:
        runner.fraction = lambda: len(rows) / len(scenario.elements)
        runner.call(_add_rows, scenario, rows)
    ranked = sorted(rows[:], key=lambda row: (-row.probability * row.weight, -row.weight, -row.cut_off_count))
    notes = scenario_notes(scenario)
    notes += runner.stop_notes(f"after {len(ranked):,} of {len(scenario.elements):,} failures")
    listed = bisect(list(accumulate(row.cut_off_count for row in ranked)), _MOST_LISTED)
    if listed < len(ranked):
        ranked[listed:] = [replace(row, is_listed=not row.cut_off_count) for row in ranked[listed:]]
        notes.append(
            f"A table or a file names {_MOST_LISTED:,} sites at most, so past row {listed:,} it only counts "
            "them. In Python, each row's cut_off has them all."
        )
    return Findings(ranked, notes, "sites")


def single_failures_listing(rows: Sequence[SingleFailure], names: Names) -> Listing:
    def whom(row: SingleFailure) -> list[str]:
        if not row.is_listed:
            return [counted(row.cut_off_count, "site")]
        return [names.node(site) for site in row.cut_off] or ["nobody"]

    def cells(row: SingleFailure) -> tuple[object, ...]:
        return (
            names.with_kind(Element(row.kind, row.id)),
            row.probability,
            row.weight,
            HOURS_A_YEAR * row.probability * row.weight,
            whom(row),
        )

    columns = (
        Column("Failure"),
        number_column("Probability", 3),
        WEIGHT,
        Column("Customer-hours a year", amount_text, "number"),
        chips_column("Cuts off", _MOST_NAMED),
    )
    has_perfect = any(not row.probability for row in rows)
    about = "Rows of probability 0 show what would happen if they could fail." if has_perfect else ""
    return Listing("Single failures", columns, rows, cells, lambda row: Element(row.kind, row.id), about)


def _add_rows(scenario: Scenario, rows: list[SingleFailure], stop: Flag) -> None:
    names = np.array(list(scenario.node_index), object)
    found = losses_within(scenario, stop) if has_length_limit(scenario) else losses(scenario, stop)
    for element, chance, loss in zip(scenario.elements, scenario.probabilities, found, strict=True):
        if stop[0]:
            return
        rows.append(
            SingleFailure(*element, chance, loss.weight, loss.site_count, partial(_names_of, names, loss))
        )


def _names_of(names: np.ndarray, loss: Loss) -> tuple[str, ...]:
    return tuple(names[loss.find_sites()]) if loss.site_count else ()
