"""What the user can say about a log, where reading it takes a guess."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.notes import Remedy
from relcore.formats.options import as_texts, check_choices
from relcore.formats.times.moments import check_order
from relcore.formats.times.zones import zone_named

LOG_COLUMNS = {
    "ignore": "Not used",
    "ticket": "The ticket's number",
    "element": "A link, node or shock",
    "link": "A link",
    "node": "A node",
    "shock": "A shock",
    "source": "One end",
    "target": "The other end",
    "start": "The start",
    "start_time": "The start's time of day",
    "end": "The end",
    "end_time": "The end's time of day",
    "seconds": "Duration, in seconds",
    "minutes": "Duration, in minutes",
    "hours": "Duration, in hours",
    "days": "Duration, in days",
    "zone": "Time zone",
    "type": "Type or status",
    "planned": "Planned, yes or no",
}
COUNTABLE = ("open", "planned", "cancelled")
_REPEATABLE = ("ignore", "type")


@dataclass(frozen=True)
class LogOptions:
    """`relcore.fit` describes each."""

    dates: str | None = None
    zone: str | None = None
    count: tuple[str, ...] = ()
    log_columns: Mapping[str, str] = field(default_factory=dict)  # name -> a key of LOG_COLUMNS
    log_sheets: tuple[str, ...] = ()
    log_encoding: str | None = None

    def __post_init__(self) -> None:
        check_order(self.dates)
        if self.zone is not None:
            zone_named(self.zone)
        for name in ("count", "log_sheets"):
            object.__setattr__(self, name, as_texts(getattr(self, name), name))
        for kind in self.count:
            if kind not in COUNTABLE:
                raise InputError(f"The option count takes {', '.join(COUNTABLE)}, and not {quoted(kind)}.")
        check_choices(self.log_columns, "column", LOG_COLUMNS)

    def given(self, option: str, value: Any) -> "LogOptions":
        """Return it with one more answer, as a `Remedy` has it. A column's blank meaning takes one back."""
        if option == "log_columns":
            taken = set(value.values()).difference(_REPEATABLE)
            value = {name: old for name, old in self.log_columns.items() if old not in taken} | value
            value = {name: meaning for name, meaning in value.items() if meaning}
        elif option == "count":
            value = (*self.count, *value)
        return replace(self, **{option: value})


def log_remedies(name: str, *meanings: str) -> list[Remedy]:
    return [Remedy(f"{name}: {LOG_COLUMNS[meaning]}", "log_columns", {name: meaning}) for meaning in meanings]
