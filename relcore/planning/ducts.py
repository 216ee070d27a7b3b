"""Routes that run side by side for long enough to be likely to share a duct."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from relcore.errors import InputError
from relcore.jit import Flag
from relcore.model import Element, FibreCuts, InClass, Law, Link, Region, Repairable, Scenario, Shock
from relcore.model.geography import EARTH_RADIUS_KM
from relcore.model.laws import HOURS_A_YEAR, law_of_rate
from relcore.model.network import Bools, Floats
from relcore.model.numbers import positive, real
from relcore.model.touching import check_routes, in_short_steps, unit_vectors
from relcore.presenting.listings import Listing, chips_column, number_column
from relcore.presenting.names import Names
from relcore.questions.findings import Findings
from relcore.runs.budget import Budget
from relcore.runs.runner import spending

WITHIN_METRES, FOR_KM, CLEAR_KM = 100.0, 2.0, 1.0
_STEPS_A_LENGTH, _MOST_STEPS = 40, 50_000
_STEP_DEGREES = 0.1  # over which a segment is as good as straight on a local map
_CROSSING = 3  # a stretch shorter than this many times the distance is two routes crossing


@dataclass(frozen=True)
class Duct:
    links: tuple[str, ...]
    length_km: float  # for which just these run together
    failure: Law  # that of so much of their fibre
    plant_class: str | None = None  # of that fibre, if it has one. An accepted duct joins it


def shared_ducts(
    scenario: Scenario,
    within_metres: float = WITHIN_METRES,
    for_km: float = FOR_KM,
    clear_km: float = CLEAR_KM,
    budget: Budget | None = None,
) -> Findings[Duct]:
    """The longest first. What lies within `clear_km` of a site that both links end at does not count."""
    within_km = real(positive(within_metres, "The distance"), "The distance in metres", 1e-6, 1e8) / 1000
    for_km = real(positive(for_km, "The length"), "The length in km", 1e-6)
    clear_km = real(clear_km, "The distance from a shared site", 0)
    routed = [link for link in scenario.links if link.route]
    if not routed:
        raise InputError("No link has a route. Open a GeoJSON or KML file of the routes on the ground.")
    check_routes(routed)
    groups: dict[tuple[int, ...], float] = {}
    with spending(budget or Budget()) as runner:
        runner.call(_Survey(scenario, routed, within_km, for_km, clear_km).walk, groups)
    declared = {frozenset(shock.links) for shock in scenario.shocks}
    found = [_duct(scenario, [routed[place] for place in group], km) for group, km in groups.copy().items()]
    ducts = [duct for duct in found if frozenset(duct.links) not in declared]
    notes = runner.stop_notes("so ducts may be missing")
    if len(routed) < len(scenario.links):
        notes.append(
            f"{len(scenario.links) - len(routed):,} of the links have no route, and were not compared."
        )
    if len(ducts) < len(found):
        notes.append(f"{len(found) - len(ducts):,} of the ducts that were found are shocks already.")
    return Findings(sorted(ducts, key=lambda duct: -duct.length_km), notes)


def ducts_listing(ducts: Sequence[Duct], names: Names) -> Listing:
    def cells(duct: Duct) -> tuple[object, ...]:
        return [names(Element("link", link)) for link in duct.links], duct.length_km

    columns = (chips_column("Run together"), number_column("km", 3))
    about = "An accepted duct fails as often as that length of its links' fibre."
    return Listing("Shared ducts", columns, ducts, cells, lambda duct: duct, about)


def with_ducts(scenario: Scenario, ducts: Iterable[Duct]) -> Scenario:
    """With a shock for each. The links keep their own laws, which errs on the safe side."""
    shocks, number = list(scenario.shocks), 1
    for duct in ducts:
        while f"duct {number}" in scenario.shock_index:
            number += 1
        shocks.append(_as_shock(duct, f"duct {number}"))
        number += 1
    return replace(scenario, shocks=tuple(shocks))


def _as_shock(duct: Duct, name: str) -> Shock:
    if duct.plant_class is None:
        return Shock(name, duct.failure, duct.links)
    return Shock(name, InClass(duct.plant_class), duct.links, length_km=duct.length_km)


def _duct(scenario: Scenario, links: list[Link], length_km: float) -> Duct:
    laws = ((scenario.law(link), scenario.class_of(link)) for link in links)
    by_length = [(law, name) for law, name in laws if isinstance(law, FibreCuts)]
    fibre, plant_class = by_length[0] if by_length else (FibreCuts(), None)
    length_km = float(f"{length_km:.3g}")
    law = law_of_rate(fibre.cuts_per_1000km_year * length_km / 1000, HOURS_A_YEAR, fibre.mttr_hours)
    if isinstance(law, Repairable):  # the length has only three digits
        law = replace(law, mttf_hours=float(f"{law.mttf_hours:.5g}"))
    return Duct(tuple(link.id for link in links), length_km, law, plant_class)


class _Survey:
    """Each route is walked in even steps on a map centred on it, noting which others are beside it."""

    def __init__(
        self, scenario: Scenario, links: list[Link], within_km: float, for_km: float, clear_km: float
    ) -> None:
        self._scenario, self._links = scenario, links
        self._within, self._for, self._clear = within_km, for_km, clear_km

    def walk(self, groups: dict[tuple[int, ...], float], stop: Flag) -> None:
        routes = [
            unit_vectors(np.array(in_short_steps(link.route or (), _STEP_DEGREES))) for link in self._links
        ]
        margin = (self._within + 0.1) / EARTH_RADIUS_KM
        lows, highs = (np.array([end(route, axis=0) for route in routes]) for end in (np.min, np.max))
        pairs: dict[tuple[int, ...], float] = {}
        for own in range(len(routes)):
            if stop[0]:
                return
            near = np.flatnonzero(((lows <= highs[own] + margin) & (highs >= lows[own] - margin)).all(axis=1))
            beside, step = self._beside(own, near, routes)
            for row, count in Counter(map(bytes, beside[beside.sum(axis=1) > 1])).items():
                if count * step >= self._for:
                    group = tuple(near[np.frombuffer(row, np.bool_)].tolist())
                    groups[group] = max(groups.get(group, 0.0), count * step)
            for other, km in zip(near.tolist(), (beside.sum(axis=0) * step).tolist(), strict=True):
                if other != own and km >= self._for:
                    pairs[min(own, other), max(own, other)] = km
        # Others may join and leave two routes so often that no one group lasts.
        grouped = [set(group) for group in groups]
        groups.update({pair: km for pair, km in pairs.items() if not any(map(set(pair).issubset, grouped))})

    def _beside(self, own: int, near: np.ndarray, routes: list[Floats]) -> tuple[Bools, float]:
        """By step along this route, and by route that may be near it; and the length of a step."""
        centre, link = routes[own][len(routes[own]) // 2], self._links[own]
        drawn = _on_local_map(routes[own], centre)
        along = np.append(0, np.cumsum(np.hypot(*np.diff(drawn, axis=0).T)))
        count = min(_MOST_STEPS, 1 + int(_STEPS_A_LENGTH * along[-1] / self._for))
        step = float(along[-1]) / count
        spots = np.column_stack([np.interp((np.arange(count) + 0.5) * step, along, axis) for axis in drawn.T])
        line, points, beside = (
            shapely.LineString(drawn),
            shapely.points(spots),
            np.zeros((count, len(near)), bool),
        )
        for column, other in enumerate(near.tolist()):
            theirs = shapely.LineString(_on_local_map(routes[other], centre))
            shapely.prepare(theirs)
            if other == own:
                beside[:, column] = True
            elif shapely.dwithin(theirs, line, self._within):
                is_close = shapely.dwithin(theirs, points, self._within)
                for site in {link.source, link.target} & {
                    self._links[other].source,
                    self._links[other].target,
                }:
                    is_close &= np.hypot(*(spots - self._place(site, link, drawn, centre)).T) > self._clear
                beside[:, column] = _without_short_runs(is_close, _CROSSING * self._within / max(step, 1e-9))
        return beside, step

    def _place(self, site: str, link: Link, drawn: Floats, centre: Floats) -> Floats:
        position = Region.position(self._scenario.find_node(site))
        if position is None:
            return drawn[0 if site == link.source else -1]
        return _on_local_map(unit_vectors(np.array([position])), centre)[0]


def _on_local_map(points: Floats, centre: Floats) -> Floats:
    """In km, with distances from the centre true."""
    across = np.cross(centre, np.eye(3)[np.abs(centre).argmin()])
    across /= np.linalg.norm(across)
    flat = points @ np.column_stack((across, np.cross(centre, across)))
    radius = np.hypot(*flat.T)
    return (
        flat * (EARTH_RADIUS_KM * np.arctan2(radius, points @ centre) / np.maximum(radius, 1e-300))[:, None]
    )


def _without_short_runs(marks: Bools, shortest: float) -> Bools:
    for start, end in np.flatnonzero(np.diff(marks, prepend=False, append=False)).reshape(-1, 2):
        marks[start:end] = end - start >= shortest
    return marks
