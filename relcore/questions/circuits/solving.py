"""Every circuit's chance of being down, its outages, and its weak points."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from relcore.figures import between_bounds, exact_sum, weakest, weighted_sum
from relcore.formats.notes import counted
from relcore.jit import Flag
from relcore.messages import Message, as_checks
from relcore.methods.circuits.exposure import down_chances, member_birnbaum
from relcore.model import Circuit, Element, Scenario
from relcore.model.circuits import KM_A_MS
from relcore.model.goals import MONTH_HOURS, Contract
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.network import Ints
from relcore.presenting.names import first_few
from relcore.questions.circuits.answer import CircuitRow, Circuits
from relcore.questions.circuits.breaches import Breaches
from relcore.questions.circuits.plant import Plant
from relcore.questions.circuits.restored import Restored, Service
from relcore.questions.contact.outages.repairs import missing_repairs, repair_rates
from relcore.runs.budget import Budget
from relcore.runs.runner import spending

_MOST_NAMED = 4
_LEAST_SHARE = 0.1  # of the time left, for one restored circuit: a thousandth would finish none of them
_UNKNOWN = Service(between_bounds(0.0, 1.0))


def solve_circuits(plant: Plant, budget: Budget, with_outages: bool = True) -> Circuits:
    scenario, services = plant.scenario, [_UNKNOWN] * len(plant.circuits)
    with spending(budget) as runner:
        runner.call(_solve_fixed, plant, services, with_outages)
    services = services[:]  # a task that was abandoned may still write
    notes = [
        *as_checks(scenario.cautions_for("circuits")),
        *runner.stop_notes("before every circuit was solved"),
    ]
    notes += _solve_restored(plant, services, with_outages, budget.with_stop_rule())
    rows = sorted(_rows(plant, services), key=lambda row: -row.estimate)
    figures = [row.figure for row in rows]
    return Circuits(
        circuits=tuple(rows),
        down=weighted_sum(figures, [1.0] * len(rows)),
        period_hours=_period_hours(scenario),
        notes=tuple(dict.fromkeys((*notes, *_remarks(plant, rows)))),
        **weakest(figures),
    )


def part_for_one(budget: Budget, left: int) -> Budget:
    return budget.part(max(1 / left, _LEAST_SHARE), precision=budget.precision or 0.01)


def _solve_fixed(plant: Plant, services: list[Service], with_outages: bool, stop: Flag) -> None:
    exposure, failure = plant.exposure, plant.failure
    chances, at_worst = down_chances(exposure, np.array([failure, failure > 0]), stop).tolist()
    rate = repair_rates(plant.scenario, plant.scenario.parts_and_circuits)
    endings = member_birnbaum(exposure, failure, stop) * (failure * rate)[exposure.member]
    hourly = np.bincount(plant.member_circuit, endings, len(plant.circuits)).tolist()
    fixed = [at for at, circuit in enumerate(plant.circuits) if circuit.paths and not stop[0]]
    for at in fixed:
        figure = exact_sum(chances[at], bool(at_worst[at]))
        is_known = figure.exact and not math.isnan(hourly[at])
        services[at] = Service(figure, HOURS_A_YEAR * hourly[at] if is_known else None)
    timed = (at for at in fixed if services[at].per_year is not None)
    contracts = {
        at: contract for at in timed if (contract := _contract_of(plant.circuits[at], plant.scenario))
    }
    if not (with_outages and contracts):
        return
    breaches = Breaches(plant, rate)
    for at, contract in contracts.items():
        breach = breaches.of(at, chances[at], hourly[at], contract, stop)
        if stop[0]:
            return
        services[at] = services[at]._replace(breach=breach)


def _solve_restored(plant: Plant, services: list[Service], with_outages: bool, budget: Budget) -> list[str]:
    """Every figure comes before any outages, which take far longer. Alike circuits are solved once."""
    alike: dict[object, list[int]] = {}
    for at in plant.restored:
        one = plant.circuits[at]
        alike.setdefault((frozenset((one.source, one.target)), one.max_km, one.failure, one.sla), []).append(
            at
        )

    def add_figure(at: int, left: int) -> Service:
        return Restored(plant, at).solve(part_for_one(budget, left))

    def add_outages(at: int, left: int) -> Service:
        contract = _contract_of(plant.circuits[at], plant.scenario)
        return Restored(plant, at).with_outages(services[at], contract, budget.part(max(0.5, 1 / left)))

    def in_turn(step: Callable[[int, int], Service], kinds: list[list[int]], undone: str) -> list[str]:
        for done, members in enumerate(kinds):
            if budget.is_spent:
                left = counted(sum(map(len, kinds[done:])), "restored circuit")
                remedy = "" if budget.control.cancelled else " Allow more seconds."
                return [Message(f"It was stopped early, with {left} {undone}.{remedy}", "stopped")]
            service = step(members[0], len(kinds) - done)
            for at in members:
                services[at] = service
        return []

    stopped = in_turn(add_figure, list(alike.values()), "unsolved")
    if stopped or not with_outages or missing_repairs(plant.beneath):
        return stopped
    worst_first = sorted(alike.values(), key=lambda members: -services[members[0]].figure.estimate)
    return in_turn(add_outages, worst_first, "left without outages")


def _period_hours(scenario: Scenario) -> float:
    return scenario.contract.period_hours if scenario.contract else MONTH_HOURS


def _contract_of(circuit: Circuit, scenario: Scenario) -> Contract | None:
    period, allowed = _period_hours(scenario), circuit.allowed
    return None if allowed is None else Contract(period, allowed * period)


def _rows(plant: Plant, services: Sequence[Service]) -> list[CircuitRow]:
    single_points = _named(plant, *plant.fatal(plant.is_certain))
    is_shared = plant.member_breaks & (plant.member_breaks - 1) > 0  # two bits or more
    shared = _named(plant, plant.member_circuit[is_shared], plant.exposure.member[is_shared])
    broken, km, rows = plant.broken_paths(plant.is_certain).tolist(), plant.km.tolist(), []
    for at, (circuit, (figure, per_year, breach)) in enumerate(zip(plant.circuits, services, strict=True)):
        whole = [path for number, path in enumerate(plant.paths[at]) if not broken[at] >> number & 1]
        if not circuit.paths and (route := plant.surviving_route(at, plant.is_certain)):
            whole = [route]
        trips = [sum(map(km.__getitem__, path)) / KM_A_MS for path in whole] or [math.nan]
        longest = float(np.max(trips)) if circuit.paths else (circuit.max_km or math.nan) / KM_A_MS
        rows.append(
            CircuitRow(
                id=circuit.id,
                source=circuit.source,
                target=circuit.target,
                figure=figure,
                per_year=per_year,
                mean_hours=HOURS_A_YEAR * figure.estimate / per_year if per_year else None,
                sla=circuit.sla,
                grade=None if circuit.allowed is None else figure.grade(circuit.allowed),
                breach=breach.chance,
                breach_is_rough=breach.is_rough,
                round_trip_ms=None if math.isnan(trips[0]) else trips[0],
                longest_round_trip_ms=None if math.isnan(longest) else longest,
                single_points=single_points[at],
                shared=shared[at],
            )
        )
    return rows


def _named(plant: Plant, circuit: Ints, element: Ints) -> list[tuple[Element, ...]]:
    """Return each circuit's elements in the scenario's order, without its ends and its own failure."""
    named = []
    for at, own in enumerate(plant.by_circuit(circuit, element.tolist())):
        named.append(tuple(map(plant.elements.__getitem__, sorted(set(own) - plant.inevitable(at)))))
    return named


def _remarks(plant: Plant, rows: Sequence[CircuitRow]) -> list[str]:
    remarks: list[str] = []
    if dead := [row.id for row in rows if row.bounds[0] == 1]:
        state = "With only what is down for certain" if plant.is_certain.any() else "With nothing failed"
        has = "has" if len(dead) == 1 else "have"
        remarks.append(
            Message(f"{state}, {counted(len(dead), 'circuit')} {has} no route: {_some(dead)}.", "alarm")
        )
    pairs = zip(plant.circuits, plant.paths, strict=True)
    if too_long := [circuit.id for circuit, usable in pairs if len(usable) < len(circuit.paths)]:
        remarks += as_checks(
            [f"A path that is longer than its circuit allows does not count: {_some(too_long)}."]
        )
    if rough := sum(not row.trusted for row in rows):
        remarks.append(
            Message(f"Too little is known of {counted(rough, 'circuit')}: rely on the bounds.", "doubt")
        )
    if any(row.per_year is None for row in rows):
        remarks += filter(None, [missing_repairs(plant.scenario, parts=plant.scenario.parts_and_circuits)])
    return remarks


def _some(ids: Sequence[str]) -> str:
    return first_few(ids[:_MOST_NAMED], len(ids))
