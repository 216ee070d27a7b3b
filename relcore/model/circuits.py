"""Circuits: what is sold between two sites, on given paths or on any route."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import ClassVar

from relcore.errors import InputError, quoted
from relcore.model.fields import REQUIRED, between, declare
from relcore.model.laws import Law
from relcore.model.limits import MAX_PATHS
from relcore.model.numbers import as_tuple, positive
from relcore.model.parts import Kind, Link, check_fields, check_id, place
from relcore.model.values import as_law

Path = tuple[str, ...]  # link ids
KM_A_MS = 100  # of a round trip
LENGTH_ROUNDING = 1e-12  # so that a route of just the length allowed counts


def _as_paths(value: object, name: str) -> tuple[Path, ...]:
    paths = as_tuple(value, name)
    if len(paths) > MAX_PATHS:
        raise InputError(f"Too many paths: the limit is {MAX_PATHS} for one circuit.")
    return tuple(as_tuple(path, f"each of the {name}") for path in paths)


@dataclass(frozen=True, slots=True)
class Circuit:
    """It is up while it has not failed itself and one of its paths is whole, or any route if it has none."""

    kind: ClassVar[Kind] = "circuit"
    id: str = declare("id", "id", default=REQUIRED)
    source: str = declare("end", "id", default=REQUIRED, refers_to="node")
    target: str = declare("end", "id", default=REQUIRED, refers_to="node")
    paths: tuple[Path, ...] = declare("paths", check=_as_paths, default=())
    max_km: float | None = declare("longest route", "number", between(0), unit="km")
    failure: Law | None = declare("failure law", "law", as_law)
    sla: float | None = declare("SLA", "number", between(0, 1))
    capacity: float | None = declare("capacity", "number", between(0))
    metric: float | None = declare("metric", "number", positive, if_absent=1, headings="metric")

    def __post_init__(self) -> None:
        check_id(self)
        check_fields(self)
        object.__setattr__(self, "paths", self.paths or ())
        check_id(self, self.source, self.target, *(link for path in self.paths for link in path))
        if self.source == self.target:
            raise InputError(f"{place(self)} starts and ends at {quoted(self.source)}.")

    @property
    def allowed(self) -> float | None:
        """The most unavailability that its SLA allows. In decimals, since 1 − 0.99999 is not 1e-5."""
        return None if self.sla is None else float(1 - Decimal(repr(self.sla)))

    def usable_paths(self, links: Mapping[str, Link]) -> tuple[Path, ...]:
        """Return its paths but for any that is longer than `max_km`."""
        if self.max_km is None:
            return self.paths
        if missing := self.missing_length(links[name] for path in self.paths for name in path):
            raise InputError(missing)
        most = self.max_km * (1 + LENGTH_ROUNDING)
        return tuple(path for path in self.paths if (path_km(path, links) or 0.0) <= most)

    def missing_length(self, links: Iterable[Link]) -> str:
        """Return why its limit cannot be applied to these links, or "" if it can."""
        bare = next((link for link in links if link.length_km is None), None)
        if bare is None or self.max_km is None:
            return ""
        return (
            f"{place(self)} is limited to {self.max_km:g} km, and the link {quoted(bare.id)} has no length. "
            "Give it one, or lift the limit."
        )

    def fault_of(self, path: Path, links: Mapping[str, Link]) -> str:
        """Return where a path fails to lead from the source to the target, or "" if it does lead there."""
        node = self.source
        for hop, name in enumerate(path, 1):
            if name not in links:
                return f"hop {hop} is {quoted(name)}, which is not a link's id"
            link = links[name]
            if node not in (link.source, link.target):
                return f"hop {hop}, the link {quoted(name)}, does not go on from {quoted(node)}"
            node = link.target if node == link.source else link.source
        return "" if node == self.target else f"it ends at {quoted(node)}, and not at {quoted(self.target)}"


def path_km(path: Path, links: Mapping[str, Link]) -> float | None:
    """Return None if a link of it has no length."""
    lengths = [links[name].length_km for name in path]
    return None if None in lengths else math.fsum(length or 0.0 for length in lengths)
