"""Demands for a network that has none, and the steps in which its capacities come."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import permutations

from relcore.errors import InputError, quoted
from relcore.model import Demand, Scenario
from relcore.model.assumptions import assume
from relcore.model.layers import routed_layer
from relcore.model.limits import check_count
from relcore.model.numbers import positive, real

MATRICES = ("uniform", "gravity")


def checked_step(step: float) -> float:
    """Past these limits, costs and counts of steps can overflow."""
    return real(positive(step, "The step"), "The step", 1e-100, 1e100)


def with_assumed_demands(scenario: Scenario, matrix: str) -> Scenario:
    """A demand each way between every two nodes, of 1 on average.

    Under `gravity` each is in proportion to the product of its ends' weights or, if no node has a
    weight, of their numbers of links.
    """
    if matrix not in MATRICES:
        raise InputError(f"The matrix must be uniform or gravity, not {quoted(matrix)}.")
    if scenario.demands:
        raise InputError("The scenario has demands of its own, which an assumed matrix would replace.")
    routed = routed_layer(scenario)
    masses, basis = dict.fromkeys(routed.node_index, 1.0), "1 each way between every two nodes"
    if matrix == "gravity" and any(node.weight is not None for node in routed.nodes):
        masses |= {node.id: node.weight for node in routed.nodes if node.weight is not None}
        basis = "in proportion to the product of their ends' weights, and 1 on average"
    elif matrix == "gravity":
        masses = dict.fromkeys(masses, 0.0)
        for link in routed.links:
            masses[link.source] += 1
            masses[link.target] += 1
        basis = "in proportion to the product of their ends' numbers of links, and 1 on average"
    largest = max(masses.values(), default=0.0)
    masses = {node: mass / largest for node, mass in masses.items() if mass}
    if len(masses) < 2:
        raise InputError(f"A {matrix} matrix needs two nodes or more that send traffic.")
    check_count("demands", len(masses) * (len(masses) - 1))
    products = {ends: masses[ends[0]] * masses[ends[1]] for ends in permutations(masses, 2)}
    mean = sum(products.values()) / len(products)
    demands = (
        Demand(str(number), *ends, float(f"{product / mean:.4g}"))
        for number, (ends, product) in enumerate(products.items(), 1)
    )
    with_matrix = with_demands(scenario, demands)
    volumes = {demand.id: demand.volume for demand in with_matrix.demands}
    assumption = assume("demand", "volume", volumes, f"The demands are assumed: {basis}.")
    return replace(with_matrix, assumptions=(*with_matrix.assumptions, assumption))


def with_demands(scenario: Scenario, demands: Iterable[Demand]) -> Scenario:
    """Replace all the demands. None of the new ones counts as assumed, whatever its id and volume."""
    assumptions = tuple(one for one in scenario.assumptions if one.kind != "demand")
    return replace(scenario, demands=tuple(demands), assumptions=assumptions)
