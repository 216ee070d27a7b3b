"""Nodes, links, shocks and tiers. Each checks its own fields; the scenario checks how they fit."""

from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar, Literal, NamedTuple

from relcore.errors import InputError, quoted
from relcore.model.laws import Law
from relcore.model.numbers import real, whole

Kind = Literal["link", "node", "shock"]


class Element(NamedTuple):
    """Names one thing that can fail. Ids are unique within a kind only."""

    kind: Kind
    id: str


@dataclass(frozen=True, slots=True)
class Node:
    """A site. With no law it never fails. As on a map, `y` rises upwards."""

    kind: ClassVar[Kind] = "node"
    id: str
    label: str | None = None
    x: float | None = None
    y: float | None = None
    lon: float | None = None
    lat: float | None = None
    failure: Law | None = None

    def __post_init__(self) -> None:
        _check_id_and_law(self)
        if self.label is not None and not isinstance(self.label, str):
            raise InputError(f"{place(self)}: the label must be text, not {quoted(self.label)}.")
        _check_number(self, "x")
        _check_number(self, "y")
        _check_number(self, "lon", -360, 360)
        _check_number(self, "lat", -90, 90)

    @property
    def name(self) -> str:
        return self.label or self.id


@dataclass(frozen=True, slots=True)
class Link:
    """An undirected link. With no law it fails with probability ε."""

    kind: ClassVar[Kind] = "link"
    id: str
    source: str
    target: str
    length_km: float | None = None
    failure: Law | None = None

    def __post_init__(self) -> None:
        _check_id_and_law(self)
        _check_ids(self, (self.source, self.target))
        _check_number(self, "length_km", 0)


@dataclass(frozen=True, slots=True)
class Shock:
    """One event that takes down all its links and nodes together: a shared-risk group."""

    kind: ClassVar[Kind] = "shock"
    id: str
    failure: Law
    links: tuple[str, ...] = ()
    nodes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        _check_id_and_law(self)
        if self.failure is None:
            raise InputError(f"{place(self)} needs a failure probability.")
        for name in ("links", "nodes"):
            members = _as_tuple(getattr(self, name), f"{place(self)}: {name}")
            _check_ids(self, members)
            object.__setattr__(self, name, members)


@dataclass(frozen=True, slots=True)
class Tiers:
    """A cost for each range of the largest hop distance between two terminals."""

    max_hops: tuple[int, ...]
    costs: tuple[float, ...]
    disconnected_cost: float | None = None

    def __post_init__(self) -> None:
        limits = tuple(whole(h, "Tiers: a hop limit", 1) for h in _as_tuple(self.max_hops, "Tiers: max_hops"))
        costs = tuple(real(cost, "Tiers: a cost", 0) for cost in _as_tuple(self.costs, "Tiers: costs"))
        for earlier, later in pairwise(limits):
            if later <= earlier:
                raise InputError(f"Tiers: max_hops must rise, but {later} follows {earlier}.")
        if len(costs) != len(limits) + 1:
            raise InputError(
                f"Tiers: costs needs one entry more than max_hops, so {len(limits) + 1}, not {len(costs)}."
            )
        object.__setattr__(self, "max_hops", limits)
        object.__setattr__(self, "costs", costs)
        if self.disconnected_cost is not None:
            cost = real(self.disconnected_cost, "Tiers: disconnected_cost", 0)
            object.__setattr__(self, "disconnected_cost", cost)

    @property
    def all_costs(self) -> tuple[float, ...]:
        """The cost of each tier, with "no path" as a last tier of its own."""
        return (*self.costs, self.costs[-1] if self.disconnected_cost is None else self.disconnected_cost)

    @property
    def names(self) -> tuple[str, ...]:
        """A name for each of `all_costs`."""
        if not self.max_hops:
            return ("connected", "no path")
        between = (f"{b} hops" if a + 1 == b else f"{a + 1} to {b} hops" for a, b in pairwise(self.max_hops))
        return (f"up to {self.max_hops[0]} hops", *between, f"over {self.max_hops[-1]} hops", "no path")


Part = Node | Link | Shock


def place(part: Part) -> str:
    """How a message names a part."""
    return f"{part.kind.capitalize()} {quoted(part.id)}"


def _check_id_and_law(part: Part) -> None:
    if not isinstance(part.id, str) or not part.id:
        raise InputError(f"A {part.kind}'s id must be a string that is not empty, not {quoted(part.id)}.")
    if part.failure is not None and not isinstance(part.failure, Law):
        raise InputError(f"{place(part)}: {quoted(part.failure)} is not a failure law.")


def _check_ids(part: Part, ids: tuple[str, ...]) -> None:
    for member in ids:
        if not isinstance(member, str):
            raise InputError(f"{place(part)}: ids must be strings, not {quoted(member)}.")


def _check_number(part: Part, name: str, *limits: float) -> None:
    value = getattr(part, name)
    if value is not None:
        try:
            object.__setattr__(part, name, real(value, name, *limits))
        except InputError as error:
            raise InputError(f"{place(part)}: {error}") from None


def _as_tuple(values: object, name: str) -> tuple:
    if not isinstance(values, list | tuple):
        raise InputError(f"{name} must be a list, not {quoted(values)}.")
    return tuple(values)
