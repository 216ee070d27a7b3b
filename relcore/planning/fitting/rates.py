"""A class's law from its outages, and the spread that so few of them allow."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist, fmean, median
from typing import Any

from scipy.special import polygamma

from relcore.formats.scenario_file import plain_data
from relcore.model import Element, FibreCuts, InClass, OwnLaw, PlantClass, Repairable, Scenario
from relcore.model.classes import MOST_SPREAD
from relcore.model.classing import with_class
from relcore.model.laws import EPSILON, HOURS_A_YEAR, Fixed
from relcore.model.pricing import unused_name

_NORMAL_95TH = NormalDist().inv_cdf(0.95)
_MOST_UNSEEN = 5
_ASSUMED_REPAIRS = 2  # exponential ones, which steady the variance of a few


@dataclass(frozen=True)
class FittedClass:
    id: str
    outages: int
    failure: OwnLaw
    spread: float
    before: OwnLaw
    fitted: bool  # or it keeps its law and its spread
    members: int
    exposure: float  # in years, times km where the law is by length
    expected: float | None  # the outages that `before` gives, if it has a rate

    def record(self) -> dict[str, Any]:
        """Laws are as the scenario file has them."""
        return vars(self) | {"failure": plain_data(self.failure), "before": plain_data(self.before)}


def fitted_class(
    scenario: Scenario, plant: PlantClass, members: Sequence[Element], repairs: Sequence[float], hours: float
) -> FittedClass:
    """`repairs` are the hours that each of its outages took, in a period of so many `hours`."""
    law, count = plant.failure, len(repairs)
    exposure = math.fsum(size_of(scenario, member) for member in members) * hours / HOURS_A_YEAR
    kept = FittedClass(
        plant.id,
        count,
        law,
        plant.spread or 1.0,
        law,
        False,
        len(members),
        exposure,
        _expected(law, exposure),
    )
    if not any(repairs) or not exposure:
        return kept
    if isinstance(law, FibreCuts):
        failure: OwnLaw = FibreCuts(1000 * count / exposure, fmean(repairs))
    else:
        failure = Repairable(HOURS_A_YEAR * exposure / count, fmean(repairs))
    return replace(kept, failure=failure, spread=spread_of(repairs), fitted=True)


def size_of(scenario: Scenario, member: Element) -> float:
    """Return what its rate is in proportion to, within its class."""
    part = scenario.part(member)
    return part.length_km if isinstance(scenario.law(part), FibreCuts) else 1.0


def spread_of(repairs: Sequence[float]) -> float:
    """Return the factor within which nine logs in ten put the odds.

    The odds are the rate times the mean repair, so both are in doubt. Each is taken for a gamma variable,
    whose logarithm has the trigamma of its shape as its variance.
    """
    count = len(repairs)
    variation = ((count - 1) * _variation(repairs) + _ASSUMED_REPAIRS) / (count - 1 + _ASSUMED_REPAIRS)
    variance = float(polygamma(1, count) + polygamma(1, count / variation))
    return min(MOST_SPREAD, float(f"{math.exp(_NORMAL_95TH * math.sqrt(variance)):.4g}"))


def _variation(repairs: Sequence[float]) -> float:
    """Return the squared coefficient of variation.

    A few repairs mostly miss the rare long ones, so theirs is averaged with that of a lognormal through the
    longer half. That one is capped, since flaps among cuts would blow it up.
    """
    mean, middle = fmean(repairs), median(repairs)
    seen = math.fsum((hours / mean - 1) ** 2 for hours in repairs) / max(1, len(repairs) - 1)
    if not middle:
        return seen
    log_variance = 2 * fmean(math.log(max(hours / middle, 1)) ** 2 for hours in repairs)
    return (seen + math.expm1(min(log_variance, math.log1p(_MOST_UNSEEN * seen)))) / 2


def with_pools(scenario: Scenario, failed: Collection[Element]) -> Scenario:
    """Return it with a class for the links in none, and one for the nodes, where any of them `failed`.

    Where their laws differ, only those with no law are pooled, or the differences would be lost.
    """
    for kind in ("link", "node"):
        free = [part for part in scenario.parts_of(kind) if scenario.class_of(part) is None]
        if len({part.failure for part in free}) > 1:
            free = [part for part in free if part.failure is None]
        members = [Element(part.kind, part.id) for part in free]
        if not any(member in failed for member in members):
            continue
        is_rest = len(free) < len(scenario.parts_of(kind))
        name = unused_name(f"other {kind}s" if is_rest else f"{kind}s", scenario.class_index)
        law = free[0].failure or (EPSILON if kind == "link" else Fixed(0.0))
        scenario = with_class(scenario, PlantClass(name, law))
        if kind == "link" and free[0].failure is None:
            scenario = replace(scenario, link_class=name)
        else:
            scenario = scenario.with_laws(dict.fromkeys(members, InClass(name)))
    return scenario


def _expected(law: OwnLaw, exposure: float) -> float | None:
    if isinstance(law, FibreCuts):
        return law.cuts_per_1000km_year * exposure / 1000
    return HOURS_A_YEAR * exposure / law.mttf_hours if isinstance(law, Repairable) else None
