"""Traffic in words, the same at the terminal, on the page and in reports."""

import math

from relcore.formats.notes import counted
from relcore.model import Element
from relcore.model.layers import routed_kind
from relcore.presenting.listings import Fact
from relcore.presenting.names import Names
from relcore.questions.traffic.answers import Failure, GrowthForecast, Sizing
from relcore.runs.wording import amount_text, estimate_text


def loss_text(failure: Failure) -> str:
    return "cuts demands off" if failure.cuts_off else "too little capacity"


def utilisation(load: float | None, capacity: float | None) -> float | None:
    if load is None or capacity is None:
        return None
    return load / capacity if capacity else math.inf if load else 0.0


def utilisation_text(load: float | None, capacity: float | None) -> str:
    return share_text(utilisation(load, capacity))


def share_text(share: float | None) -> str:
    """A link that is just overloaded must not read as full."""
    if share is not None and 1 + 1e-9 < share < 1.005:
        return "> 100%"
    return "–" if share is None else "∞" if share == math.inf else f"{share:,.0%}"


def growth_text(factor: float | None) -> str:
    """
    >>> growth_text(1.25), growth_text(0.8)
    ('All demands can grow by 25%', 'The target is met if all demands shrink by 20%')
    """
    if factor is None:
        return "No level of demand was proven to meet the target"
    if factor == math.inf:
        return "No capacity limits the demands' growth"
    if factor == 1:
        return "No growth of even 1% was proven to meet the target"
    change = f"{amount_text(100 * abs(factor - 1))}%"
    if factor > 1:
        return f"All demands can grow by {change}"
    return f"The target is met if all demands shrink by {change}"


def sizing_facts(sizing: Sizing) -> list[Fact]:
    facts = []
    if sizing.growth or sizing.complete:
        facts.append(Fact("As it is", growth_text(sizing.growth)))
    if not sizing.links:
        return facts
    cost = f"{amount_text(sizing.cost)} (capacity × {sizing.length_unit})"
    facts.append(Fact("To add", f"{cost}, in steps of {amount_text(sizing.step)}"))
    if sizing.after:
        verdict = "proven to meet the target" if sizing.met else "NOT proven to meet the target"
        facts.append(Fact("A fresh run", f"{estimate_text(sizing.after)}: {verdict}"))
    if sizing.growth_after:
        facts.append(Fact("With that", growth_text(sizing.growth_after)))
    return facts


def forecast_text(forecast: GrowthForecast, names: Names) -> str:
    growing = f"Growing by {amount_text(100 * forecast.growth)}% a year, the demands"
    met, missed = forecast.last_met, forecast.first_missed
    if missed is None:
        if met is None:
            return f"{growing} are not proven to meet the target in any year, nor to miss it"
        return f"{growing} meet the target for at least {counted(met, 'year')}"
    earliest = 0 if met is None else met + 1
    when = "already" if not missed else f"in year {missed}"
    doubt = f", or as early as year {earliest}" if earliest < missed else ""
    if forecast.link is None:
        return f"{growing} miss the target {when}{doubt}, mostly by being cut off, which no capacity helps"
    link = names.with_kind(Element(routed_kind(names.scenario), forecast.link))
    return f"{growing} miss the target {when}{doubt}, most often on {link}"
