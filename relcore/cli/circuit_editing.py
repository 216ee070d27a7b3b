"""The options of `edit` for circuits and windows, and for deleting what they ride on."""

import functools
from dataclasses import dataclass
from typing import Annotated

import typer

from relcore.cli import parameters as given
from relcore.cli.sharing import offers
from relcore.errors import InputError
from relcore.formats.notes import Notes, counted
from relcore.model import Element, Scenario
from relcore.model.losses import losses, others_gone
from relcore.model.parts import elements_counted

_option = functools.partial(typer.Option, rich_help_panel="Circuits and windows")


@dataclass(frozen=True)
class CircuitEdits:
    circuits: Annotated[str | None, _option(metavar="FILE", help="Add the circuits in this table.")] = None
    windows: Annotated[str | None, _option(metavar="FILE", help="Add the planned works in this table.")] = (
        None
    )
    dates: Annotated[
        str | None,
        _option(metavar="day-first|month-first|year-first", help="Where --windows leaves it unclear."),
    ] = None
    zone: Annotated[
        str | None, _option(metavar="NAME", help="Of the times that name none, such as Europe/Oslo.")
    ] = None
    delete_circuits: Annotated[str | None, _option(metavar="A,B|all", help="Delete these circuits.")] = None
    delete_windows: Annotated[str | None, _option(metavar="A,B|all", help="Delete these windows.")] = None

    def __post_init__(self) -> None:
        if self.windows is None and (self.dates, self.zone) != (None, None):
            raise InputError("--dates and --zone need --windows.")

    @property
    def files(self) -> list[str]:
        return [path for path in (self.circuits, self.windows) if path is not None]

    def applied(self, scenario: Scenario, notes: Notes) -> Scenario:
        """Deleting comes first, so that a table can replace all that was there."""
        from relcore.files import with_circuits_from, with_windows_from

        for kind, text in (("circuit", self.delete_circuits), ("window", self.delete_windows)):
            if text is not None:
                ids = scenario.index(kind) if text == "all" else given.split_list(text, f"--delete-{kind}s")
                scenario = without_chosen(scenario, [Element(kind, name) for name in ids], notes)  # type: ignore[arg-type]
        if self.circuits is not None:
            scenario = with_circuits_from(scenario, self.circuits, notes)
        if self.windows is not None:
            scenario = with_windows_from(scenario, self.windows, self.dates, self.zone, notes)
        return scenario


edits_circuits = offers("services", CircuitEdits)


def without_chosen(scenario: Scenario, chosen: list[Element], notes: Notes) -> Scenario:
    chosen = list(dict.fromkeys(chosen))
    for element in chosen:
        scenario.part(element)  # which refuses an id that names nothing
    changed = scenario.without(chosen)
    gone = [counted(count, kind) for kind, count in others_gone(scenario, changed, chosen).items()]
    also = f", which took away {' and '.join(gone)}" if gone else ""
    notes.add(f"Deleted {elements_counted(chosen)}{also}.")
    for loss in losses(scenario, changed, chosen):
        notes.caution(loss)
    return changed
