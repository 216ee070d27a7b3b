"""The checks that a scenario passes as it is made. Each value is replaced by its checked form."""

from dataclasses import replace
from typing import Any

from relcore.errors import InputError, quoted
from relcore.model.actions import Action
from relcore.model.assumptions import still_holding
from relcore.model.fields import checks_of
from relcore.model.kinds import PART_TYPES, plural
from relcore.model.limits import check_count
from relcore.model.numbers import as_tuple, real
from relcore.model.parts import Element, place
from relcore.model.records import read_parts
from relcore.model.references import check_paths, check_references, chosen_nodes, index_of
from relcore.model.remarks import holding
from relcore.model.tiers import Tiers
from relcore.model.windows import check_zones

_GIVEN_AS_MAPPINGS = ("class", "circuit", "action", "window")  # their types are not public
_set = object.__setattr__  # a scenario is frozen


def check_values(scenario: Any) -> None:
    """Check each field by itself."""
    for kind, part_type in PART_TYPES.items():
        parts = tuple(scenario.parts_of(kind))
        check_count(plural(kind), len(parts))
        if kind in _GIVEN_AS_MAPPINGS:
            parts = tuple(read_parts(part_type, parts, from_file=False))
        for part in parts:
            if not isinstance(part, part_type):
                raise InputError(f"Each of the {kind}s must be a {part_type.__name__}, not {quoted(part)}.")
        _set(scenario, plural(kind), parts)
    if not isinstance(scenario.tiers, Tiers | None):
        raise InputError(f"The tiers must be Tiers, not {quoted(scenario.tiers)}.")
    for text in ("name", "description"):
        if not isinstance(getattr(scenario, text), str):
            raise InputError(f"The scenario's {text} must be text, not {quoted(getattr(scenario, text))}.")
    _set(scenario, "epsilon", real(scenario.epsilon, "ε (epsilon)", 0, 1))
    _set(scenario, "import_notes", as_tuple(scenario.import_notes, "import_notes"))
    for name, check in checks_of(type(scenario)):
        if getattr(scenario, name) is not None:
            _set(scenario, name, check(getattr(scenario, name), name))


def check_consistency(scenario: Any) -> None:
    """Check that the parts fit together, and drop the assumptions that have lapsed."""
    ids = {kind: scenario.index(kind) for kind in PART_TYPES}
    if scenario.link_class is not None:
        scenario.class_named(scenario.link_class, "The link_class")
    for kind in PART_TYPES:
        check_references(scenario.parts_of(kind), ids)
    _set(scenario, "sources", chosen_nodes(scenario.sources, ids["node"], "source"))
    if not isinstance(scenario.terminals, str) or scenario.terminals != "all":
        _set(scenario, "terminals", chosen_nodes(scenario.terminals, ids["node"], "terminal"))
    marks = still_holding(as_tuple(scenario.assumptions, "The assumptions"), scenario.parts_by_id)
    _set(scenario, "assumptions", tuple(one for one in marks if holding([one.wording], scenario)))
    scenario.probabilities  # noqa: B018  (a law above 1 is refused here)
    if scenario.circuits:
        check_paths(scenario.circuits, scenario.links_by_id)
    for circuit in scenario.circuits:
        scenario.probability(circuit)
    for action in scenario.actions:
        _check_action(scenario, action)
    check_zones(scenario.windows)


def _check_action(scenario: Any, action: Action) -> None:
    scenario.law(action)
    try:
        check_references(action.add, {"node": scenario.node_index})
        index_of(action.add)
        for kind, name in action.changed:
            if kind != "class":
                scenario.probability(replace(scenario.part(Element(kind, name)), failure=action.failure))
        for link in action.add:
            scenario.probability(link)
            if link.id in scenario.link_index:
                raise InputError(f"{place(link)} is there already.")
    except InputError as error:
        raise InputError(f"{place(action)}: {error}") from None
