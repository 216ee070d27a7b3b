"""Demands for a network that has none, and the mark that whatever is assumed carries."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import permutations

from relcore.errors import InputError, quoted
from relcore.model import Demand, Scenario
from relcore.model.limits import check_count

MATRICES = ("uniform", "gravity")
_MARK = re.compile(r" ?The (demands|capacities)(?: of [\d,]+ links?)? are assumed: .{1,200}?\.(?= |$)")


def with_assumed_demands(scenario: Scenario, matrix: str) -> Scenario:
    """A demand each way between every two nodes, of 1 on average.

    Under `gravity` each is in proportion to the product of its ends' weights or, if no node has a
    weight, of their numbers of links.
    """
    if matrix not in MATRICES:
        raise InputError(f"The matrix must be uniform or gravity, not {quoted(matrix)}.")
    if scenario.demands:
        raise InputError("The scenario has demands of its own, which an assumed matrix would replace.")
    masses, basis = dict.fromkeys(scenario.node_index, 1.0), "1 each way between every two nodes"
    if matrix == "gravity" and any(node.weight is not None for node in scenario.nodes):
        masses |= {node.id: node.weight for node in scenario.nodes if node.weight is not None}
        basis = "in proportion to the product of their ends' weights, and 1 on average"
    elif matrix == "gravity":
        masses = dict.fromkeys(masses, 0.0)
        for link in scenario.links:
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
    return marked(with_demands(scenario, demands), f"The demands are assumed: {basis}.")


def marked(scenario: Scenario, assumption: str) -> Scenario:
    """The mark is a sentence of the description, so it is saved, and goes if that sentence is deleted."""
    assert _MARK.fullmatch(assumption)
    return replace(scenario, description=f"{scenario.description} {assumption}".strip())


def assumptions_of(scenario: Scenario) -> list[str]:
    return [mark[0].strip() for mark in _MARK.finditer(scenario.description)]


def unmarked(scenario: Scenario, what: str) -> Scenario:
    """Once all the "demands" or "capacities" have been replaced."""
    kept = _MARK.sub(lambda mark: "" if mark[1] == what else mark[0], scenario.description)
    return replace(scenario, description=kept.strip())


def with_demands(scenario: Scenario, demands: Iterable[Demand]) -> Scenario:
    return unmarked(replace(scenario, demands=tuple(demands)), "demands")
