"""What matters most to the circuits, what takes them down alone, and what they share."""

from functools import partial

import numpy as np

from relcore.figures import SMALLEST
from relcore.messages import as_checks, of_kind
from relcore.methods.circuits.exposure import member_birnbaum
from relcore.questions.circuits.answer import SharedRisk
from relcore.questions.circuits.plant import Plant
from relcore.questions.circuits.restored import Restored
from relcore.questions.circuits.solving import part_for_one, solve_circuits
from relcore.questions.contact.importance import Importance, importance_rows, standing_note
from relcore.questions.contact.wide_importance import Slopes
from relcore.questions.findings import Findings
from relcore.questions.sites.single_failures import SingleFailure
from relcore.runs.budget import Budget
from relcore.runs.runner import spending


def rank_for_circuits(plant: Plant, budget: Budget) -> Findings[Importance]:
    """Return every element's importance for the number of circuits that is expected to be down."""
    whole = solve_circuits(plant, budget.part(0.4), with_outages=False)
    notes = list(of_kind(whole.notes, "check", "stopped"))
    with spending(budget) as runner:
        by_member = runner.call(member_birnbaum, plant.exposure, plant.failure)
    if runner.was_stopped:
        return Findings([], notes + runner.stop_notes("before any element was ranked"), "circuits")
    table = np.tile(np.bincount(plant.exposure.member, by_member, len(plant.elements)), (3, 1)).astype(
        np.float64
    )
    for done, at in enumerate(plant.restored):
        if budget.is_spent:
            table[2] += 1.0
        else:
            table += Restored(plant, at).slopes(part_for_one(budget, len(plant.restored) - done))
    is_exact = bool((table[1] == table[2]).all())
    rows = importance_rows(
        plant.elements, plant.failure.tolist(), Slopes(*table), whole.expected_down, is_exact
    )
    if whole.expected_down < SMALLEST:
        notes.append(f"The number expected down is 0 or below {SMALLEST:g}, so criticality is given as 0.")
    if not is_exact:
        notes.append(f"The restored circuits' part in these is estimated. {standing_note(rows)}")
    return Findings(rows, notes, "circuits")


def fail_each(plant: Plant, budget: Budget) -> Findings[SingleFailure]:
    """Return every element, by the number of circuits that it is expected to take down alone."""
    taken_down: list[list[str]] = [[] for _ in plant.elements]
    with spending(budget) as runner:
        circuits, elements = runner.call(lambda _stop: plant.fatal(plant.is_certain))
        for circuit, element in zip(circuits.tolist(), elements.tolist(), strict=True):
            taken_down[element].append(plant.circuits[circuit].id)
    notes = [*as_checks(plant.scenario.cautions_for("circuits")), *runner.stop_notes("before any was tried")]
    rows = [
        SingleFailure(*element, chance, float(len(ids)), len(ids), partial(tuple, ids))
        for element, chance, ids in zip(plant.elements, plant.failure.tolist(), taken_down, strict=True)
    ]
    rows.sort(key=lambda row: (-row.probability * row.weight, -row.weight))
    return Findings([] if runner.was_stopped else rows, notes, "circuits")


def shared_risks(plant: Plant) -> tuple[SharedRisk, ...]:
    """Return what two paths of the plant's one circuit share, or else what its two circuits do.

    A restored circuit can go round anything but its single points, so only those count for it.
    """
    circuits, elements = plant.fatal(plant.is_certain)
    fatal = list(map(set, plant.by_circuit(circuits, elements.tolist())))
    under = list(map(set, plant.by_circuit(plant.member_circuit, plant.exposure.member.tolist())))
    if len(plant.circuits) == 2:
        shared = (under[0] | fatal[0]) & (under[1] | fatal[1])
    elif plant.restored:
        shared = fatal[0] - plant.inevitable(0)
    else:
        is_shared = plant.member_breaks & (plant.member_breaks - 1) > 0
        shared = set(plant.exposure.member[is_shared].tolist()) - plant.inevitable(0)
    rows = [
        SharedRisk(
            plant.elements[element].kind,
            plant.elements[element].id,
            plant.failure.item(element),
            tuple(one.id for one, own in zip(plant.circuits, fatal, strict=True) if element in own),
        )
        for element in sorted(shared)
    ]
    return tuple(sorted(rows, key=lambda row: (-len(row.takes_down), -row.probability)))
