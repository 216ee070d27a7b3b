"""The nodes. A workbook may describe one on several rows, such as its place and then its equipment."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.assembly.coordinates import read_coordinates
from relcore.formats.assembly.traffic import read_headed_fields
from relcore.formats.columns.attributes import Attributes
from relcore.formats.notes import counted
from relcore.formats.topology import Topology, tidy
from relcore.model import Fixed, Law, Node, Repairable
from relcore.model.laws import rough_chance


def complete_nodes(topology: Topology) -> None:
    """Add the nodes that only links name."""
    known: dict[str, str] = {}
    for node in topology.nodes:
        if node.id in known and topology.declares_nodes:
            raise InputError(f"{node.place} repeats the node id {quoted(node.id)}.")
        known[node.id] = node.id
    for link in topology.links:
        for end in (link.source, link.target):
            if end not in known:
                if topology.declares_nodes:
                    raise InputError(f"{link.place} ends at {quoted(end)}, which is not among the nodes.")
                topology.add_node(end, {}, link.place)
                known[end] = end
        # One string for each id saves memory, and speeds up every later look-up.
        link.source, link.target = known[link.source], known[link.target]


def make_nodes(attributes: Attributes, laws: Mapping[int, Law], lengths: Mapping[int, float]) -> list[Node]:
    topology = attributes.topology
    places = read_coordinates(topology, attributes, lengths)
    headed, labels = read_headed_fields(attributes), _labels(attributes)
    fields: dict[str, dict[str, Any]] = {node.id: {} for node in topology.nodes}
    parts: dict[str, list[Law]] = defaultdict(list)
    for position in sorted(places, reverse=True):  # the first row that has one counts
        fields[topology.nodes[position].id] |= places[position]
    plain: dict[str, Mapping[int, Any]] = {"label": labels, **headed}
    for field, values in plain.items():
        for position in sorted(values, reverse=True):
            fields[topology.nodes[position].id][field] = values[position]
    for position, law in laws.items():
        parts[topology.nodes[position].id].append(law)
    for name, found in parts.items():
        if len(found) > 1:
            attributes.notes.add("Where several rows give a site's failure data, it needs them all to work.")
        fields[name]["failure"] = _in_series(name, found) if len(found) > 1 else found[0]
    nodes = [Node(name, **own) for name, own in fields.items()]
    if laws and topology.by_hand and (sound := sum(node.failure is None for node in nodes)):
        attributes.notes.caution(
            f"No failure probability is given for {counted(sound, 'node')}, which never fail."
        )
    return nodes


def _labels(attributes: Attributes) -> dict[int, str]:
    topology, labels = attributes.topology, dict[int, str]()
    for column in attributes.meaning("label"):
        attributes.use(column)
        for position, cell in attributes.raw(column).items():
            if topology.settings is not None:
                labels.setdefault(position, str(cell))
            elif (label := tidy(str(cell))) not in ("", "None", topology.nodes[position].id):
                labels.setdefault(position, label)  # the Topology Zoo calls its junctions "None"
    return labels


def _in_series(name: str, laws: Sequence[Law]) -> Law:
    if not all(isinstance(law, Fixed | Repairable) for law in laws):
        raise InputError(
            f"The node {quoted(name)} has several laws. Give each as a number, or as MTTF and MTTR."
        )
    chances = [rough_chance(law, 0, 0) for law in laws]
    if 1 in chances:
        return Fixed(1)
    log_up = sum(math.log1p(-chance) for chance in chances)
    repairable = [law for law in laws if isinstance(law, Repairable)]
    if len(repairable) < len(laws) or log_up < -100:
        return Fixed(-math.expm1(log_up))
    mttf_hours = 1 / sum(1 / law.mttf_hours for law in repairable)
    return Repairable(mttf_hours, mttf_hours * math.expm1(-log_up))
