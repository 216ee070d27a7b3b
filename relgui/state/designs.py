"""The designs that a planner has set aside, to compare with the one on the canvas. The baseline is first."""

from typing import NamedTuple

from relcore.front.scenarios import InputError, Scenario

MOST_KEPT = 5


class Design(NamedTuple):
    name: str
    scenario: Scenario


Designs = tuple[Design, ...]


def with_baseline(designs: Designs, scenario: Scenario) -> Designs:
    name = f"Baseline: {scenario.name}" if scenario.name else "Baseline"
    return (Design(name, scenario), *designs[1:])


def with_another(designs: Designs, scenario: Scenario, name: str = "") -> Designs:
    if any(design.scenario == scenario for design in designs):
        raise InputError("This design is kept already. Change the network first.")
    if len(designs) >= MOST_KEPT:
        raise InputError(f"Up to {MOST_KEPT} designs can be kept. Press Clear under Compare to start again.")
    return (*designs, Design(name or f"Design {len(designs) + 1} ({len(scenario.links):,} links)", scenario))
