"""What the traffic question returns."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from relcore.model import Element, Scenario
from relcore.runs.result import Interval, Result
from relcore.runs.wording import estimate_text, standing
from relcore.tabular import Tabular

ROUTINGS = ("shortest", "optimal")


@dataclass(frozen=True, kw_only=True)
class Row:
    """`trusted` and `proven` promise what a `Result`'s do, and `bounds` hold for certain."""

    id: str
    estimate: float
    std_error: float
    bounds: Interval
    exact: bool
    trusted: bool
    proven: bool


@dataclass(frozen=True, kw_only=True)
class DemandRow(Row):
    """The chance that a demand is cut off, or crosses an overload."""

    source: str
    target: str
    volume: float


@dataclass(frozen=True, kw_only=True)
class LinkRow(Row):
    """The chance that a link is overloaded. Its loads are those of its busier direction."""

    capacity: float | None
    load: float  # with nothing failed
    worst_load: float | None  # under any single failure; None if there was no time to try them all
    worst_failure: Element | None  # None if no single failure adds to its load


@dataclass(frozen=True)
class Failure:
    """Elements that lose traffic when they fail together, while no fewer of them do."""

    probability: float  # that they are all down
    members: tuple[Element, ...]
    cuts_off: bool  # a demand has no route left; otherwise capacity is what is short


@dataclass(frozen=True)
class Upgrade:
    id: str
    before: float
    capacity: float
    cost: float  # added capacity × length


@dataclass(frozen=True, kw_only=True)
class Sizing:
    """`growth` is the largest factor on all demands at which the target was proven to be met.

    It is below 1 where the target is missed today, infinite where no capacity ever binds, and None
    where no factor was proven.
    """

    target: float
    step: float
    links: tuple[Upgrade, ...] = ()
    cost: float = 0.0
    length_unit: str = "links"
    after: Result | None = None  # a fresh run with the new capacities
    met: bool = False  # that run proves the target met
    growth: float | None = None
    growth_after: float | None = None
    complete: bool = True  # false if it was stopped, or ran out of time
    notes: tuple[str, ...] = ()

    def applied_to(self, scenario: Scenario) -> Scenario:
        """The scenario with the new capacities."""
        new = {link.id: link.capacity for link in self.links}
        links = (replace(link, capacity=new.get(link.id, link.capacity)) for link in scenario.links)
        return replace(scenario, links=tuple(links))


@dataclass(frozen=True, kw_only=True)
class Traffic(Tabular):
    already_short: str | None  # where, if the demands do not fit with nothing failed
    routing: str
    shortfall: Result
    demands: tuple[DemandRow, ...] = ()  # the worst first; with shortest routing only
    links: tuple[LinkRow, ...] = ()
    failures: tuple[Failure, ...] = ()  # the likeliest of those gone through
    sizing: Sizing | None = None  # if a target was given
    notes: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The fields as plain data, as `--json` prints them."""
        return asdict(self, dict_factory=lambda fields: {name: _plain(value) for name, value in fields})

    def _rows(self) -> Sequence[Any]:
        return self.demands or self.failures

    def _summary(self) -> list[str]:
        whole = self.shortfall
        return [f"shortfall: {estimate_text(whole)}, {standing(whole)}", *whole.warnings]


def _plain(value: Any) -> Any:
    if isinstance(value, Element):
        return value._asdict()
    return tuple(map(_plain, value)) if isinstance(value, tuple) else value
