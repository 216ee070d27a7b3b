"""Answers that need no method: terminals that are always apart, or never."""

from relcore.errors import quoted
from relcore.graph.components import cut_off
from relcore.runs.context import Run
from relcore.runs.result import Result, TierResult

_MOST_NAMED = 8


def obvious_result(run: Run) -> Result | None:
    scenario, network, tiers = run.scenario, run.network, run.scenario.tiers
    failure = network.element_failure
    apart = run.crew.call(lambda _stop: cut_off(network, failure == 1)).tolist()
    if apart:
        reached = min(set(network.terminals.tolist()).difference(apart))
        names = ", ".join(quoted(scenario.nodes[node].name) for node in apart[:_MOST_NAMED])
        more = f" and {len(apart) - _MOST_NAMED} more" if len(apart) > _MOST_NAMED else ""
        other = quoted(scenario.nodes[reached].name)
        why = f"The terminals are already apart: {names}{more} cannot reach {other}."
        if not tiers:
            return run.certain_result(1.0, why)
        chances = [0.0] * len(tiers.costs) + [1.0]
        rows = zip(tiers.names, tiers.all_costs, chances, strict=True)
        parts = tuple(
            TierResult(name=name, cost=cost, probability=p, interval=(p, p)) for name, cost, p in rows
        )
        return run.certain_result(tiers.all_costs[-1], why, tiers=parts)
    if not tiers and not network.link_failure.all() and not len(cut_off(network, failure > 0)):
        return run.certain_result(0.0, "The terminals are joined by links that never fail.")
    return None
