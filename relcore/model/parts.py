"""Nodes, links, shocks and demands. Each checks its own fields; the scenario checks how they fit."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple, Protocol, cast

from relcore.errors import InputError, quoted
from relcore.model.fields import REQUIRED, between, checks_of, declare
from relcore.model.laws import Law
from relcore.model.numbers import as_tuple, positive, real
from relcore.model.regions import Circle, Point, Region
from relcore.model.values import as_law, as_region, as_route, as_text

Kind = Literal["link", "node", "shock", "circuit"]


class Element(NamedTuple):
    """Names one thing that can fail. Ids are unique within a kind only."""

    kind: Kind
    id: str


@dataclass(frozen=True, slots=True)
class Node:
    """A site.

    Parameters
    ----------
    id : str
    label : str, optional
        The name to show in place of the id.
    x, y : float, optional
        Its place on a drawing. As on a map, `y` rises upwards.
    lon, lat : float, optional
        Its place on the globe, in degrees.
    failure : float or str, optional
        As for `Link`. Without it the node never fails.
    weight : float, optional
        Its customers or load; 1 if absent.

    Examples
    --------
    >>> Node("osl", "Oslo", lon=10.75, lat=59.91, failure=1e-5).name
    'Oslo'
    """

    kind: ClassVar[Kind] = "node"
    id: str = declare("id", "id", default=REQUIRED)
    label: str | None = declare("label", "text", as_text)
    x: float | None = declare("position", "number", real, is_cosmetic=True, is_position=True)
    y: float | None = declare("position", "number", real, is_cosmetic=True, is_position=True)
    lon: float | None = declare("position", "number", between(-360, 360), is_position=True)
    lat: float | None = declare("position", "number", between(-90, 90), is_position=True)
    failure: Law | None = declare("failure law", "law", as_law)
    weight: float | None = declare(
        "weight",
        "number",
        between(0),
        since=2,
        feature="weights",
        if_absent=1,
        headings="customers subscribers population load users homes households premises clients kunden",
    )

    def __post_init__(self) -> None:
        check_id(self)
        check_fields(self)

    @property
    def name(self) -> str:
        return self.label or self.id


@dataclass(frozen=True, slots=True)
class Link:
    """An undirected link.

    Parameters
    ----------
    id : str
    source, target : str
        The ids of its ends.
    length_km : float, optional
    failure : float or str, optional
        The probability that it is down, or a law such as "2 eps^2", "MTTF 8760 h, MTTR 4 h" or
        "class buried". Without it the link is in the scenario's `link_class`, or else fails with ε.
    route : sequence of (lon, lat), optional
        The path that it takes on the ground.
    capacity : float, optional
        In each direction, in the demands' unit; unlimited if absent.
    metric : float, optional
        Its positive routing cost; 1 if absent.
    capacity_back, metric_back : float, optional
        From `target` to `source`, where they differ from `capacity` and `metric`.

    Examples
    --------
    >>> Link("1", "osl", "bgo", failure=1e-3).failure
    Fixed(value=0.001)
    >>> Link("2", "osl", "bgo", failure="2 eps^2").failure
    Power(a=2.0, b=2.0)
    """

    kind: ClassVar[Kind] = "link"
    id: str = declare("id", "id", default=REQUIRED)
    source: str = declare("end", "id", default=REQUIRED, refers_to="node")
    target: str = declare("end", "id", default=REQUIRED, refers_to="node")
    length_km: float | None = declare("length", "number", between(0), unit="km", short_title="km")
    failure: Law | None = declare("failure law", "law", as_law)
    route: tuple[Point, ...] | None = declare("route", "route", as_route, since=2)
    capacity: float | None = declare("capacity", "number", between(0), since=2, feature="capacities")
    metric: float | None = declare(
        "metric",
        "number",
        positive,
        since=2,
        feature="metrics",
        if_absent=1,
        headings="igpcost ospfcost isiscost routingcost igpweight ospfweight routingweight igpmetric "
        "ospfmetric isismetric routingmetric metrik metrique metrica",
    )
    capacity_back: float | None = declare(
        "capacity back", "number", between(0), since=3, feature="capacities"
    )
    metric_back: float | None = declare(
        "metric back", "number", positive, since=3, feature="metrics", headings="metricbwd"
    )

    def __post_init__(self) -> None:
        check_id(self, self.source, self.target)
        check_fields(self)

    @property
    def capacities(self) -> tuple[float | None, float | None]:
        """From `source` to `target`, and back. None is unlimited."""
        return self.capacity, self.capacity if self.capacity_back is None else self.capacity_back

    @property
    def metrics(self) -> tuple[float, float]:
        """From `source` to `target`, and back."""
        return self.metric or 1.0, self.metric_back or self.metric or 1.0


@dataclass(frozen=True, slots=True)
class Shock:
    """One event that takes down all its links and nodes together: a shared-risk group.

    Parameters
    ----------
    id : str
    failure : float or str
        The probability that it is in force, written as for `Link`.
    links, nodes : sequence of str
        The ids of its members.
    region : Region or Circle, optional
        It also takes down all that this touches. `Scenario.resolved_shocks` lists that.
    length_km : float, optional
        For a law by length, as a duct has.

    Examples
    --------
    >>> Shock("duct", 1e-5, links=["1", "2"]).links
    ('1', '2')
    """

    kind: ClassVar[Kind] = "shock"
    id: str = declare("id", "id", default=REQUIRED)
    failure: Law = declare("failure law", "law", as_law, default=REQUIRED)
    links: tuple[str, ...] = declare("links", default=(), refers_to="link")
    nodes: tuple[str, ...] = declare("nodes", default=(), refers_to="node")
    region: Region | Circle | None = declare("region", check=as_region, since=2)
    length_km: float | None = declare("length", "number", between(0), unit="km", short_title="km", since=3)

    def __post_init__(self) -> None:
        for name in ("links", "nodes"):
            object.__setattr__(self, name, as_tuple(getattr(self, name), f"{place(self)}: {name}"))
        check_id(self, *self.links, *self.nodes)
        check_fields(self)
        if self.failure is None:
            raise InputError(f"{place(self)} needs a failure probability.")

    @property
    def is_void(self) -> bool:
        """Whether it can take nothing down."""
        return not (self.links or self.nodes or self.region)


@dataclass(frozen=True, slots=True)
class Demand:
    """Traffic one way between two nodes.

    Parameters
    ----------
    id : str
    source, target : str
        Node ids.
    volume : float
        In the unit of the links' capacities.

    Examples
    --------
    >>> Demand("1", "osl", "bgo", 40).volume
    40.0
    """

    kind: ClassVar[str] = "demand"
    id: str = declare("id", "id", default=REQUIRED)
    source: str = declare("end", "id", default=REQUIRED, refers_to="node")
    target: str = declare("end", "id", default=REQUIRED, refers_to="node")
    volume: float = declare("volume", "number", between(0), default=REQUIRED, feature="demands")

    def __post_init__(self) -> None:
        check_id(self, self.source, self.target)
        if self.volume is None:
            raise InputError(f"{place(self)} needs a volume.")
        check_fields(self)
        if self.source == self.target:
            raise InputError(f"{place(self)} starts and ends at {quoted(self.source)}.")


Part = Node | Link | Shock


class Named(Protocol):
    """Any of the things that a scenario lists."""

    @property
    def kind(self) -> str: ...

    @property
    def id(self) -> str: ...


def elements_of(parts: Iterable[Named]) -> tuple[Element, ...]:
    return tuple(Element(cast(Kind, part.kind), part.id) for part in parts)


def elements_counted(elements: Iterable[Element]) -> str:
    """
    >>> elements_counted([Element("node", "a"), Element("link", "1"), Element("link", "2")])
    '2 links, 1 node'
    """
    counts = sorted(Counter(element.kind for element in elements).items())
    return ", ".join(f"{count:,} {kind}{'' if count == 1 else 's'}" for kind, count in counts) or "0 elements"


def place(part: Named) -> str:
    """How a message names a part."""
    return f"{part.kind.capitalize()} {quoted(part.id)}"


def check_id(part: Named, *others: str) -> None:
    if not isinstance(part.id, str) or not part.id:
        raise InputError(f"A {part.kind}'s id must be a string that is not empty, not {quoted(part.id)}.")
    for other in others:
        if not isinstance(other, str):
            raise InputError(f"{place(part)}: ids must be strings, not {quoted(other)}.")


def check_fields(part: Named) -> None:
    for name, check in checks_of(type(part)):
        value = getattr(part, name)
        if value is not None:
            try:
                object.__setattr__(part, name, check(value, name))
            except InputError as error:
                raise InputError(f"{place(part)}: {error}") from None
