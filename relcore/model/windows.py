"""Planned works: what is taken down on purpose, and when."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import ClassVar

from relcore.errors import InputError, quoted
from relcore.model.fields import REQUIRED, declare
from relcore.model.numbers import as_tuple
from relcore.model.parts import Element, check_fields, check_id, place

_YEARS = range(1900, 9000)  # far enough from the calendar's ends for any zone and any move


def _as_moment(value: object, name: str) -> str:
    text = value.isoformat() if isinstance(value, datetime) else value
    try:
        if isinstance(text, str) and datetime.fromisoformat(text).year in _YEARS:
            return text
    except ValueError:
        pass
    raise InputError(f"The {name} must be a time in ISO 8601, such as 2027-03-02T22:00, not {quoted(value)}.")


@dataclass(frozen=True, slots=True)
class Window:
    """Its links, nodes and shocks are down from `start` until `end`."""

    kind: ClassVar[str] = "window"
    id: str = declare("id", "id", default=REQUIRED)
    start: str = declare("start", "text", _as_moment, default=REQUIRED)
    end: str = declare("end", "text", _as_moment, default=REQUIRED)
    links: tuple[str, ...] = declare("links", default=(), refers_to="link")
    nodes: tuple[str, ...] = declare("nodes", default=(), refers_to="node")
    shocks: tuple[str, ...] = declare("shocks", default=(), refers_to="shock")

    def __post_init__(self) -> None:
        for name in ("links", "nodes", "shocks"):
            object.__setattr__(self, name, as_tuple(getattr(self, name), f"{place(self)}: {name}"))
        check_id(self, *self.links, *self.nodes, *self.shocks)
        if self.start is None or self.end is None:
            raise InputError(f"{place(self)} needs a start and an end.")
        check_fields(self)
        if (self.opens.tzinfo is None) != (self.closes.tzinfo is None):
            raise InputError(f"{place(self)} has a time zone at one end only. Give both one, or neither.")
        if self.closes <= self.opens:
            raise InputError(f"{place(self)} ends at {self.end}, which is not after its start, {self.start}.")

    @property
    def opens(self) -> datetime:
        return datetime.fromisoformat(self.start)

    @property
    def closes(self) -> datetime:
        return datetime.fromisoformat(self.end)

    @property
    def elements(self) -> tuple[Element, ...]:
        return (
            *(Element("link", name) for name in self.links),
            *(Element("node", name) for name in self.nodes),
            *(Element("shock", name) for name in self.shocks),
        )

    @property
    def is_void(self) -> bool:
        return not self.elements


def check_zones(windows: Sequence[Window]) -> None:
    """Refuse times with a zone beside times without, since nobody can say how they overlap."""
    zoned = [window for window in windows if window.opens.tzinfo]
    bare = [window for window in windows if not window.opens.tzinfo]
    if zoned and bare:
        raise InputError(
            f"{place(zoned[0])} starts at {zoned[0].start}, with a time zone, and window "
            f"{quoted(bare[0].id)} at {bare[0].start}, with none. Give all the windows a zone, or none."
        )
