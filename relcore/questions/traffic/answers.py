"""What the traffic question returns."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from relcore.figures import Figure
from relcore.model import Element, Scenario
from relcore.model.layers import routed_kind
from relcore.questions.findings import Noted
from relcore.runs.result import Result
from relcore.runs.wording import estimate_text
from relcore.tabular import as_plain

ROUTINGS = ("shortest", "optimal")


_ROW = "id estimate std_error bounds exact trusted proven"


@dataclass(frozen=True, kw_only=True)
class DemandRow(Figure):
    """The chance that a demand is cut off, or crosses an overload."""

    PUBLIC = f"{_ROW} source target volume"

    id: str
    source: str
    target: str
    volume: float


@dataclass(frozen=True, kw_only=True)
class LinkRow(Figure):
    """The chance that a link is overloaded. Its loads are those of its fuller direction."""

    PUBLIC = f"{_ROW} capacity capacity_back load worst_load worst_failure"

    id: str
    capacity: float | None
    capacity_back: float | None
    load: float  # with nothing failed
    worst_load: float | None  # under any single failure; None if there was no time to try them all
    worst_use: float | None  # that load's share of its capacity
    worst_failure: Element | None  # None if no single failure adds to its load


@dataclass(frozen=True)
class Failure:
    """Elements that lose traffic when they fail together, while no fewer of them do."""

    probability: float  # that they are all down
    members: tuple[Element, ...]
    cuts_off: bool  # a demand has no route left; otherwise capacity is what is short


@dataclass(frozen=True)
class Upgrade:
    """Both directions gain alike. A direction that is unlimited has an infinite capacity."""

    id: str
    before: float
    capacity: float
    cost: float  # added capacity × length
    added: float
    capacity_back: float | None = None  # where the link has one


@dataclass(frozen=True, kw_only=True)
class Sizing(Noted):
    """`growth` is the largest factor on all demands at which the target was proven to be met.

    It is below 1 where the target is missed today, infinite where no capacity ever binds, and None
    where no factor was proven.
    """

    PUBLIC = "target step links cost length_unit after met growth growth_after complete notes"

    target: float
    step: float
    links: tuple[Upgrade, ...] = ()
    cost: float = 0.0
    length_unit: str = "links"
    after: Result | None = None  # a fresh run with the new capacities
    met: bool = False  # that run proves the target met
    growth: float | None = None
    growth_after: float | None = None

    def applied_to(self, scenario: Scenario) -> Scenario:
        """The scenario with the new capacities."""
        kind = routed_kind(scenario)
        forth = {Element(kind, link.id): link.capacity for link in self.links if link.capacity < math.inf}
        back = {Element("link", link.id): link.capacity_back for link in self.links if kind == "link"}
        return scenario.with_values("capacity", forth).with_values("capacity_back", back)


@dataclass(frozen=True, kw_only=True)
class GrowthForecast(Noted):
    """Years are counted from today, which is year 0."""

    PUBLIC = "growth target last_met first_missed link shortfall complete notes"

    growth: float  # of every demand in a year, as a share
    target: float
    last_met: int | None = None  # the last year in which the target is proven to be met
    first_missed: int | None = None  # the first in which it is proven to be missed; None if there is none
    link: str | None = None  # the likeliest to be overloaded then; None if demands are cut off instead
    shortfall: Result | None = None  # then


@dataclass(frozen=True, kw_only=True)
class Traffic(Noted):
    PUBLIC = "already_short routing shortfall demands links failures sizing forecast notes"

    already_short: str | None  # where, if the demands do not fit with nothing failed
    routing: str
    shortfall: Result
    demands: tuple[DemandRow, ...] = ()  # the worst first; with shortest routing only
    links: tuple[LinkRow, ...] = ()
    failures: tuple[Failure, ...] = ()  # the likeliest of those gone through
    tied_failures: int = 0  # how many more of those are as likely as the last one listed
    sizing: Sizing | None = None  # if a target was given
    forecast: GrowthForecast | None = None  # if a growth was given too

    def to_dict(self) -> dict[str, Any]:
        """The fields as plain data, as `--json` prints them."""
        return as_plain(self)

    def _rows(self) -> Sequence[Any]:
        return self.demands or self.failures

    def _summary(self) -> list[str]:
        whole = self.shortfall
        return [f"shortfall: {estimate_text(whole)}, {whole.standing}", *whole.warnings]


@dataclass(frozen=True)
class Carried:
    """The traffic with only what is down for certain down.

    Under optimal routing the loads are those of a routing that fits. If none does, they are those of
    shortest routing, and `overloaded` is a set of links that together have too little capacity.
    """

    loads: dict[str, float]  # each link's, in its fuller direction
    capacities: dict[str, float | None]  # of that direction
    both_ways: dict[str, tuple[float, float]]  # each link's load from its source, and from its target
    lost: tuple[str, ...]  # links
    overloaded: tuple[str, ...]
    cut_off: tuple[str, ...]  # demands
    hit: tuple[str, ...]  # under optimal routing, only those that are cut off
    trouble: str  # what is short and where, or "" if all is carried
