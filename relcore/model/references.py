"""The references between a scenario's parts: checking them, and rewriting them when ids change or go."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from relcore.errors import InputError, quoted
from relcore.model.actions import Action
from relcore.model.circuits import Circuit
from relcore.model.fields import fields_of, per_type
from relcore.model.kinds import PART_TYPES, plural
from relcore.model.laws import InClass
from relcore.model.parts import Link, Named, place

# By kind of part: the new id for an old one, or None to remove that part. Ids that are not listed stay.
NewIds = Mapping[str, Mapping[str, str | None]]


def index_of(parts: Sequence[Named]) -> dict[str, int]:
    index: dict[str, int] = {}
    for position, part in enumerate(parts):
        if index.setdefault(part.id, position) != position:
            raise InputError(f"Two {plural(part.kind)} have the id {quoted(part.id)}.")
    return index


@per_type
def references_of(owner: type) -> Mapping[str, str]:
    """Return the kind of part that each field refers to, for the fields that do."""
    return {name: field.refers_to for name, field in fields_of(owner).items() if field.refers_to}


def check_references(parts: Sequence[Named], ids: Mapping[str, Collection[str]]) -> None:
    """Refuse an id that names nothing. The parts are of one kind, and `ids` are by kind."""
    for name, kind in references_of(type(parts[0])).items() if parts else ():
        known = ids[kind]
        for part in parts:
            value = getattr(part, name)
            if isinstance(value, str):
                if value not in known:
                    raise InputError(f"{place(part)} ends at {quoted(value)}, which is not a {kind}'s id.")
                continue
            for member in value:
                if member not in known:
                    verb = "changes" if isinstance(part, Action) else "covers"
                    raise InputError(f"{place(part)} {verb} {quoted(member)}, which is not a {kind}'s id.")


def check_paths(circuits: Sequence[Circuit], links: Mapping[str, Link]) -> None:
    for circuit in circuits:
        for number, path in enumerate(circuit.paths, 1):
            if fault := circuit.fault_of(path, links):
                raise InputError(f"{place(circuit)}, path {number}: {fault}.")


def chosen_nodes(names: object, nodes: Collection[str], role: str) -> tuple[str, ...]:
    """Return the terminals or the sources, each a node's id and given once."""
    if not isinstance(names, list | tuple):
        or_all = ', or "all"' if role == "terminal" else ""
        raise InputError(f"{role.capitalize()}s must be a list of node ids{or_all}, not {quoted(names)}.")
    seen = set()
    for name in names:
        if not isinstance(name, str) or name not in nodes:
            raise InputError(f"The {role} {quoted(name)} is not a node's id.")
        if name in seen:
            raise InputError(f"The {role} {quoted(name)} is given twice.")
        seen.add(name)
    return tuple(names)


def remapped_fields(scenario: Any, new_ids: NewIds) -> dict[str, Any]:
    """Return the scenario's parts and lists of ids under the new ids, by the name of their field."""
    new_ids = {kind: dict(new_ids.get(kind, {})) for kind in PART_TYPES}
    changed: dict[str, Any] = {}
    shrunk = _links_shrunk(scenario.links, new_ids["node"]) if scenario.circuits else set()
    # Each kind refers only to those before it, so one pass carries a removal on to all that it affects.
    for kind in PART_TYPES:
        own_ids: Any = new_ids[kind]
        kept: dict[str, Named] = {}
        for part in getattr(scenario, plural(kind)):
            if new := _remapped_part(part, new_ids, shrunk):
                kept.setdefault(new.id, new)
            else:
                own_ids[part.id] = None
        changed[plural(kind)] = tuple(kept.values())
    for name, kind in references_of(type(scenario)).items():
        if (ids := getattr(scenario, name)) != "all":
            changed[name] = _remapped_list(ids, new_ids[kind])
    if scenario.link_class is not None:
        changed["link_class"] = _remapped_class(scenario.link_class, new_ids)
    return changed


def _links_shrunk(links: Iterable[Link], new_ids: Mapping[str, str | None]) -> set[str]:
    """Return those whose two ends become one node. A path over one of them is whole without it."""
    return {
        link.id
        for link in links
        if link.source != link.target
        and new_ids.get(link.source, link.source) == new_ids.get(link.target, link.target) is not None
    }


def _remapped_part(part: Any, new_ids: NewIds, shrunk: Collection[str] = ()) -> Any:
    """Return None if the part goes: it is removed, loses an end or its last member, or its ends merge."""
    new: dict[str, Any] = {"id": new_ids[part.kind].get(part.id, part.id)}
    for name, kind in references_of(type(part)).items():
        old = getattr(part, name)
        new[name] = (
            new_ids[kind].get(old, old) if isinstance(old, str) else _remapped_list(old, new_ids[kind])
        )
    if None in new.values():
        return None
    if isinstance(getattr(part, "failure", None), InClass):
        new["failure"] = InClass(_remapped_class(part.failure.id, new_ids))
    if isinstance(part, Action):
        # A new link's id may be no link's yet, so only its ends and its class follow.
        new["add"] = tuple(_remapped_part(link, {**new_ids, "link": {}}) for link in part.add)
        if None in new["add"] or not any(new[name] for name in ("add", *references_of(Action))):
            return None
    if isinstance(part, Circuit) and part.paths:
        paths = (
            tuple(new_ids["link"].get(link, link) for link in path if link not in shrunk)
            for path in part.paths
        )
        new["paths"] = tuple(path for path in paths if None not in path)
        if not new["paths"]:  # without paths it would count as restored over any route
            return None
    if all(getattr(part, name) == value for name, value in new.items()):
        return part
    if "source" in new and new["source"] == new["target"] and part.source != part.target:
        return None
    part = replace(part, **new)
    return None if getattr(part, "is_void", False) else part


def _remapped_class(name: str, new_ids: NewIds) -> str:
    new = new_ids["class"].get(name, name)
    if new is None:
        raise InputError(f"The class {quoted(name)} is in use. Say what its members become.")
    return new


def _remapped_list(ids: Iterable[str], new_ids: Mapping[str, str | None]) -> tuple[str, ...]:
    renamed = (new_ids.get(name, name) for name in ids)
    return tuple(dict.fromkeys(name for name in renamed if name is not None))
