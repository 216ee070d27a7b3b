"""What takes sites beyond their limits: a given state, each element alone, cuts, and derivatives."""

import math
from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from relcore.graph.shortest import distances_from
from relcore.jit import Flag, new_flag
from relcore.methods.conditioning.tree import apart_derivatives
from relcore.methods.reach.cuts import RouteCuts
from relcore.methods.reach.routes import Routes, RouteTree
from relcore.methods.sites.bounds import SiteBounds
from relcore.model import Scenario
from relcore.model.network import Floats, Ints
from relcore.model.numbers import whole
from relcore.questions.contact.cuts import Cut, cuts_found
from relcore.questions.findings import Findings, scenario_notes
from relcore.questions.harm import Harm
from relcore.questions.sites.hub import weights_of
from relcore.questions.sites.limited.supply import Supply, supply_of
from relcore.questions.sites.losses import Loss
from relcore.runs.budget import Budget
from relcore.runs.runner import Runner, spending

UNSERVED = "The site has no source within its limit even with everything up."
_FIRST_WORK, _MOST_FIRST_WORK = 0.1, 2e-3  # for all sites, and for one
_ROUNDS, _GROWTH, _TASK_WORK = 4, 5, 0.1


def harm_within(scenario: Scenario) -> Harm:
    supply = supply_of(scenario, new_flag())
    failed = supply.routes.failure == 1
    lost = np.flatnonzero(supply.routes.network.links_lost(failed)[: len(scenario.links)])
    return Harm(
        tuple(scenario.links[link].id for link in lost),
        tuple(scenario.nodes[site].id for site in np.flatnonzero(supply.unserved(failed))),
    )


def losses_within(scenario: Scenario, stop: Flag) -> Iterator[Loss]:
    """Only an element over one of the shortest routes can make a site's any longer."""
    supply = supply_of(scenario, stop)
    routes, weights = supply.routes, np.array(weights_of(scenario))
    network, certain = routes.network, routes.failure == 1
    is_served = ~supply.unserved(certain)
    _, via = distances_from(
        network, routes.goal, np.where(network.links_lost(certain), np.inf, routes.link_km)
    )
    is_used = np.zeros(network.link_count, np.bool_)
    is_used[via[via >= 0]] = True

    def cut_off_by(place: int) -> Ints:
        failed = certain.copy()
        failed[place] = True
        if not (network.links_lost(failed) & is_used).any():
            return np.empty(0, np.int32)
        return np.flatnonzero(supply.unserved(failed) & is_served).astype(np.int32)

    own = set(scenario.elements)
    for place, element in enumerate(supply.scenario.elements):
        if element in own:
            sites = cut_off_by(place)
            yield Loss(math.fsum(weights[sites].tolist()), len(sites), partial(cut_off_by, place))


def cuts_within(scenario: Scenario, site: str, count: int, budget: Budget) -> Findings[Cut]:
    """They are found in order, so those of a search that is stopped early are still the likeliest."""
    count, position = whole(count, "count", 1), scenario.node_index[scenario.find_node(site).id]
    search, supplied = None, scenario
    with spending(budget.with_stop_rule()) as runner:
        supply = runner.call(supply_of, scenario)
        search, supplied = RouteCuts(supply.routes, position, supply.max_km[position]), supply.scenario
        runner.call(search.search, count, math.inf)
    found = search.best if search else []
    notes = scenario_notes(scenario) + runner.stop_notes(f"after the {len(found):,} likeliest cuts")
    if found == [()]:
        notes.append(UNSERVED)
    elif len(found) < count and not runner.was_stopped:
        notes.append("No other minimal cut can happen.")
    return cuts_found(supplied, found, notes)


def ever_closer(runner: Runner, supply: Supply, weights: Floats, gap: float) -> Iterator[SiteBounds]:
    """Yield the sites' bounds, with the derivatives of the weighted sum of the lower ones."""
    sites = np.flatnonzero(weights).tolist()
    first_work = min(_MOST_FIRST_WORK, _FIRST_WORK / (len(sites) or 1))
    for work in (first_work * _GROWTH**number for number in range(_ROUNDS)):
        size = max(1, int(_TASK_WORK / work))
        groups = [sites[first : first + size] for first in range(0, len(sites) or 1, size)]
        tasks = [(supply.routes, supply.limits_of(group), weights, gap, work) for group in groups]
        by_field = zip(*runner.map_counted(_bound_sites, tasks), strict=True)
        yield SiteBounds._make(np.sum(parts, axis=0) for parts in by_field)


def _bound_sites(
    routes: Routes, max_km: Mapping[int, float], weights: Floats, gap: float, work: float, stop: Flag
) -> SiteBounds:
    """The arrays are 0 for all other sites."""
    low, high, slope = np.zeros((3, len(weights)))
    known = SiteBounds(low, high, slope, np.zeros(len(routes.failure)))
    for site, limit in max_km.items():
        grown = RouteTree(routes, site, limit)
        grown.grow_until(gap, work, stop)
        known.low[site], known.high[site] = grown.low, min(1.0, grown.low + grown.open_risk)
        known.birnbaum[:] += weights[site] * apart_derivatives(grown.tree, routes.failure)
    return known
