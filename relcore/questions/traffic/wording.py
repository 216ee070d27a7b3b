"""Traffic in words, the same at the terminal, on the page and in reports."""

import math

from relcore.model import Scenario
from relcore.questions.traffic.answers import Failure, Row, Sizing
from relcore.runs.result import SMALLEST
from relcore.runs.wording import estimate_text, interval_text, number_text, percent_text, standing

NOT_MODELLED = "One-way links, tunnels and queues are not modelled."
_NORMAL_95 = 1.96  # runs.trust has it too, but loads SciPy


def amount_text(amount: float | None) -> str:
    """A load, a volume or a capacity.

    >>> amount_text(12500.4), amount_text(2.5), amount_text(None)
    ('12,500', '2.5', '–')
    """
    return f"{amount:,.0f}" if amount is not None and 1000 <= amount < 1e12 else number_text(amount)


def demand_text(scenario: Scenario, name: str) -> str:
    """Such as "3 (Oslo → Bergen)"."""
    demand = scenario.demands[scenario.demand_index[name]]
    source, target = (scenario.nodes[scenario.node_index[end]].name for end in (demand.source, demand.target))
    return f"{name} ({source} → {target})"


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


def chance_text(row: Row, digits: int = 4) -> str:
    """The estimate, or the certain bounds where that is not trusted."""
    if row.trusted:
        return number_text(row.estimate, digits)
    low, high = row.bounds
    return interval_text(row.bounds) if low >= SMALLEST else f"< {number_text(1.05 * high, 2)}"


def evidence_text(row: Row) -> str:
    """With its error, since a rare row may be proven and still be rough."""
    if row.exact or not row.trusted:
        return standing(row)
    return f"{standing(row)} ± {percent_text(max(1e-3, _NORMAL_95 * row.std_error / row.estimate))}"


def growth_text(factor: float | None) -> str:
    """
    >>> growth_text(1.25), growth_text(0.8)
    ('All demands can grow by 25%', 'All demands would have to shrink by 20%')
    """
    if factor is None:
        return "No level of demand was proven to meet the target"
    if factor == math.inf:
        return "No capacity limits the demands' growth"
    if factor == 1:
        return "The demands cannot grow by as much as 1%"
    change = f"{amount_text(100 * abs(factor - 1))}%"
    return (
        f"All demands can grow by {change}" if factor > 1 else f"All demands would have to shrink by {change}"
    )


def sizing_facts(sizing: Sizing) -> list[tuple[str, str]]:
    facts = [("Target", f"A shortfall of {number_text(sizing.target)} at most")]
    facts += [("As it is", growth_text(sizing.growth))] if sizing.growth or sizing.complete else []
    if sizing.links:
        cost = f"{amount_text(sizing.cost)} (capacity × {sizing.length_unit})"
        facts.append(("To add", f"{cost}, in steps of {amount_text(sizing.step)}"))
        if sizing.after:
            verdict = "proven to meet the target" if sizing.met else "NOT proven to meet the target"
            facts.append(("A fresh run", f"{estimate_text(sizing.after)}: {verdict}"))
        facts += [("With that", growth_text(sizing.growth_after))] if sizing.growth_after else []
    return facts
