"""The further path that leaves each circuit down least."""

import math

from relcore.errors import InputError
from relcore.figures import exact_sum
from relcore.formats.notes import counted
from relcore.jit import Flag
from relcore.methods.circuits.protecting import NewPaths, Protector
from relcore.model import Scenario
from relcore.model.circuits import KM_A_MS
from relcore.model.limits import MAX_PATHS
from relcore.presenting.names import first_few
from relcore.questions.circuits.answer import Protection
from relcore.questions.circuits.plant import Plant, most_km
from relcore.questions.circuits.solving import solve_circuits
from relcore.questions.findings import Findings
from relcore.runs.budget import Budget
from relcore.runs.runner import spending

_FIRST_PATHS = 500  # tried in all, for the circuits that are routed whole
_FEWEST_FIRST_PATHS, _MOST_FIRST_PATHS = 10, 100
_MOST_NAMED = 4


def protect_circuits(scenario: Scenario, budget: Budget) -> Findings[Protection]:
    """Return a row for each of the scenario's circuits, in their order."""
    limited = next((one for one in scenario.circuits if one.max_km is not None), None)
    if limited and (missing := limited.missing_length(scenario.links)):
        raise InputError(missing)
    plant = Plant(scenario)
    before = {
        row.id: row.figure for row in solve_circuits(plant, budget.part(0.3), with_outages=False).circuits
    }
    tries = min(_MOST_FIRST_PATHS, max(_FEWEST_FIRST_PATHS, _FIRST_PATHS // max(1, len(plant.restored))))
    rows: list[Protection] = []
    with spending(budget) as runner:
        tasks = [(plant, at, before[one.id].bounds[1], tries) for at, one in enumerate(plant.circuits)]
        for circuit, choice in zip(plant.circuits, runner.map_counted(_choose, tasks), strict=True):
            added, old = tuple(map(plant.path_of, choice.routes)), before[circuit.id]
            km = float(plant.km[choice.routes[-1]].sum()) if added else math.nan
            can_fail = all(plant.failure[plant.causes.over_path(route)].any() for route in choice.routes)
            rows.append(
                Protection(
                    id=circuit.id,
                    figure=exact_sum(choice.chance, can_fail and old.bounds[1] > 0) if added else old,
                    before=old.estimate,
                    added=added,
                    paths=(*circuit.paths, *added),
                    round_trip_ms=None if math.isnan(km) else km / KM_A_MS,
                    optimal=choice.is_optimal,
                )
            )
    stopped = runner.stop_notes(
        f"after protecting {len(rows):,} of {counted(len(plant.circuits), 'circuit')}"
    )
    return Findings(rows, [*_remarks(rows), *stopped], "circuits")


def _choose(plant: Plant, at: int, before: float, tries: int, stop: Flag) -> NewPaths:
    circuit = plant.circuits[at]
    if len(circuit.paths) == MAX_PATHS:
        return NewPaths([], before, False)
    network, own = plant.network.with_terminals(plant.ends(at)), plant.scenario.probability(circuit)
    protector = Protector(network, plant.causes, plant.link_cost, most_km(circuit), own)
    if circuit.paths:
        return protector.further_path(plant.paths[at], before, stop)
    return protector.both_paths(tries, stop)


def _remarks(rows: list[Protection]) -> list[str]:
    full = [row.id for row in rows if not row.added and len(row.paths) == MAX_PATHS]
    groups = {
        f"No more than {MAX_PATHS} paths are allowed": full,
        "No further path helps": [row.id for row in rows if not row.added and row.optimal],
        "Given paths, these are no longer restored over any route": [
            row.id for row in rows if row.added and row.added == row.paths
        ],
        "The search was too large to finish, so a better path may exist": [
            row.id for row in rows if not row.optimal and row.id not in full
        ],
    }
    return [f"{words}: {first_few(ids[:_MOST_NAMED], len(ids))}." for words, ids in groups.items() if ids]
