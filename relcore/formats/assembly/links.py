"""The links: their lengths, routes, laws and capacities, with the two directions of one made one."""

from collections.abc import Callable, Mapping
from typing import Any

from relcore.errors import InputError
from relcore.formats.assembly.directions import find_returns
from relcore.formats.assembly.risk_groups import Groups
from relcore.formats.assembly.traffic import read_headed_fields, unique_ids
from relcore.formats.columns.attributes import Attributes
from relcore.formats.notes import Doubt, counted, placed
from relcore.model import FibreCuts, Law, Link
from relcore.model.laws import rough_chance
from relcore.model.remarks import Remark
from relcore.model.scenario import DEFAULT_EPSILON


def make_links(
    attributes: Attributes,
    laws: dict[int, Law],
    lengths: dict[int, float],
    capacities: Mapping[str, dict[int, float]],
    groups: Groups,
    both_directions: str,
) -> dict[int, Link]:
    """By their position in the file."""
    topology, notes = attributes.topology, attributes.notes
    listing, exact = topology.links, topology.settings is not None
    risks = groups.members["link"]
    numbers = {**capacities, **read_headed_fields(attributes)}
    kept = [at for at, link in enumerate(listing) if exact or link.source != link.target]
    if loops := len(listing) - len(kept):
        notes.add(f"Dropped {counted(loops, 'link')} from a node to itself.")
    if not topology.is_ours or both_directions == "pair":
        returns = find_returns(
            attributes,
            lambda at: (
                laws.get(at),
                round(lengths.get(at, -1), 6),
                (*risks.get(at, ()),),
                numbers["capacity"].get(at),
            ),
            both_directions,
        )
        topology.returns = returns
        for back, forth in returns.items():
            if back in risks:
                risks.setdefault(forth, []).extend(risks[back])
        _take_worse(attributes, returns, "", lengths, float)
        for name, values in numbers.items():
            if f"{name}_back" in numbers:
                _keep_both(attributes, returns, name, values, numbers[f"{name}_back"])
            elif not name.endswith("_back"):
                _take_worse(attributes, returns, name, values, float)
        _take_worse(attributes, returns, "failure probability", laws, _chance)
        kept = [at for at in kept if at not in returns]
    if not exact and (bare := [at for at in kept if at not in lengths and type(laws.get(at)) is FibreCuts]):
        text = f"{listing[bare[0]].place} has a rate per km, but no length. Add one, or name its column."
        raise Doubt(text, attributes.offers("length_km", "length_miles", "length_feet"))
    _note_gaps(attributes, kept, laws, numbers["capacity"])
    ids, links = unique_ids(attributes, kept, "id"), {}
    read: dict[str, Mapping[int, Any]] = {
        "length_km": lengths,
        "failure": laws,
        "route": {at: link.route for at, link in enumerate(listing) if link.route},
        **numbers,
    }
    filled = [(name, values) for name, values in read.items() if values]
    for at in kept:
        fields = {name: values.get(at) for name, values in filled}
        try:
            links[at] = Link(ids[at], listing[at].source, listing[at].target, **fields)
        except InputError as error:
            raise InputError(f"{listing[at].place}: {error}") from None
    return links


def _chance(law: Law) -> float:
    return rough_chance(law, DEFAULT_EPSILON, 100)


def _take_worse(
    attributes: Attributes, returns: Mapping[int, int], what: str, values: dict, badness: Callable
) -> None:
    """Give each link the worse of what its two directions say."""
    differing = []
    for back, forth in returns.items():
        if back in values and values.setdefault(forth, values[back]) != values[back]:
            differing.append(back)
            values[forth] = max(values[forth], values[back], key=badness)
    if differing and what:
        attributes.notes.caution(
            f"The two directions differ in {what} for {counted(len(differing), 'link')} "
            f"({placed([attributes.records[min(differing)].place])} is the first). The larger was used."
        )


def _keep_both(
    attributes: Attributes, returns: Mapping[int, int], what: str, values: dict, values_back: dict
) -> None:
    """Give each link what the entry for its way back says, where that differs."""
    for back, forth in returns.items():
        if back in values and values.setdefault(forth, values[back]) != values[back]:
            values_back[forth] = values[back]
            attributes.notes.add(f"Where the two directions differ in {what}, each keeps its own.")
    if not attributes.topology.is_ours:
        for position in [at for at in values_back if values_back[at] == values.get(at)]:
            del values_back[position]


def _note_gaps(
    attributes: Attributes, kept: list[int], laws: Mapping[int, Law], capacities: Mapping[int, float]
) -> None:
    topology, notes = attributes.topology, attributes.notes
    ends = ((topology.links[at].source, topology.links[at].target) for at in kept)
    if parallel := len(kept) - len({(a, b) if a < b else (b, a) for a, b in ends}):
        notes.add(f"Kept {counted(parallel, 'parallel link')}, each failing on its own.")
    lawless = [at for at in kept if at not in laws]
    if kept and len(lawless) == len(kept) and not notes.at("question"):
        text = "The links have no failure probabilities, so each fails with probability ε."
        notes.add(Remark(text, "no link has a law"))
    elif lawless and laws and topology.settings is None:
        text = (
            f"No failure probability is given for {counted(len(lawless), 'link')} "
            f"({placed([topology.links[lawless[0]].place])} is the first), so ε is used there."
        )
        notes.caution(Remark(text, "a link has no law"))
    if capacities and topology.demands and (unlimited := [at for at in kept if at not in capacities]):
        notes.caution(
            f"No capacity is given for {counted(len(unlimited), 'link')}, so there is no limit there."
        )
