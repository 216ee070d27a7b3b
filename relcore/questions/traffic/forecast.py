"""The year in which growing demands first miss a target."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from relcore.messages import Message
from relcore.model import Scenario
from relcore.model.numbers import positive, real, whole
from relcore.questions.traffic.answers import Carried, GrowthForecast, Traffic
from relcore.questions.traffic.loads import carried
from relcore.questions.traffic.solving import solve_traffic
from relcore.runs.budget import Budget

HORIZON = 30  # years
SECONDS = 60.0
_SHARE_OF_A_RUN = 0.25  # of the time that is left
_ROUGH, _FINE = 0.05, 0.003  # a year is solved finely only if the rough answer leaves it in doubt


def checked_growth(growth: float) -> float:
    return real(
        positive(growth, "The yearly growth"), "The yearly growth, as a share such as 0.2 for 20%,", 0, 5
    )


def in_year(scenario: Scenario, growth: float, year: int) -> Scenario:
    """Return it with the demands that so many years of growth bring."""
    factor = (1 + checked_growth(growth)) ** real(
        whole(year, "The year"), "The year, counted from today,", 0, HORIZON
    )
    demands = tuple(replace(demand, volume=factor * demand.volume) for demand in scenario.demands)
    return replace(scenario, demands=demands, import_notes=tuple(scenario.cautions_for("traffic")))


def forecast_of(
    scenario: Scenario, routing: str, growth: float, target: float, budget: Budget
) -> GrowthForecast:
    """More traffic never fits better, so the years are searched by halving."""
    budget = budget if budget.seconds else budget.part(at_most=SECONDS)
    solved: dict[int, tuple[Traffic, Carried | None]] = {}

    def grade(year: int) -> str:
        for precision in () if year in solved else (_ROUGH, _FINE):
            own = budget.part(_SHARE_OF_A_RUN, precision=precision)
            solved[year] = solve_traffic(in_year(scenario, growth, year), routing, own)
            if solved[year][0].shortfall.grade(target) != "undecided" or budget.is_spent:
                break
        return solved[year][0].shortfall.grade(target)

    not_met = _first_year(lambda year: grade(year) != "pass", 0)
    missed = _first_year(lambda year: grade(year) == "fail", not_met)
    found = GrowthForecast(
        growth=checked_growth(growth), target=target, last_met=not_met - 1 if not_met else None
    )
    if missed > not_met and budget.is_spent:
        found = replace(
            found, notes=(Message("It was stopped early, before the year was found.", "stopped"),)
        )
    if missed > HORIZON:
        return found
    link = _fullest_link(in_year(scenario, growth, missed), *solved[missed])
    return replace(found, first_missed=missed, link=link, shortfall=solved[missed][0].shortfall)


def _first_year(holds: Callable[[int], bool], start: int) -> int:
    """Return the first from `start` on for which it holds, or one past the horizon. Near years come first."""
    low, high, step = start, start, 1
    while high <= HORIZON and not holds(high):
        low, high, step = high + 1, min(high + step, max(HORIZON, high + 1)), 2 * step
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle + 1, high)
    return high


def _fullest_link(scenario: Scenario, found: Traffic, usual: Carried | None) -> str | None:
    """Return the link that is likeliest to be too small, unless demands are likelier to be cut off."""
    if usual and usual.overloaded:
        return max(usual.overloaded, key=lambda name: usual.loads[name] / (usual.capacities[name] or 1e-300))
    short = [failure for failure in found.failures if not failure.cuts_off]
    if 2 * sum(one.probability for one in short) < sum(one.probability for one in found.failures):
        return None
    if found.links:
        return found.links[0].id if found.links[0].estimate else None
    blame: Counter[str] = Counter()
    for failure in short:
        state = carried(scenario.with_probabilities(dict.fromkeys(failure.members, 1.0)), found.routing)
        blame.update(dict.fromkeys(state.overloaded, failure.probability))
    return next((name for name, _ in blame.most_common(1)), None)
