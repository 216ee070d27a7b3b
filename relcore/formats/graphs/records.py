"""JSON that lists its links under headings of its own, as a table would."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.columns.headings import column_named, unnested
from relcore.formats.tables.link_table import Sheet, links_under
from relcore.formats.tables.table_header import make_row
from relcore.formats.topology import Source, Topology, tidy
from relcore.formats.workbooks.sheet_process import MOST_CELLS
from relcore.formats.workbooks.sheet_roles import named_role
from relcore.model.law_text import law_text
from relcore.model.limits import check_count
from relcore.model.records import read_law

Records = Sequence[Mapping[str, Any]]

_BOTH_ENDS = re.compile("(?i)ends|end_?points|nodes|sites|vertices|between")


def key_of_links(document: Any) -> str | None:
    """Return the key of the one list that holds the links, unless it is node-link data."""
    lists = _lists(document)
    keys = [key for key in lists if named_role(key) == "links"] or [
        key for key in lists if not named_role(key)
    ]
    if len(keys) != 1:
        return None
    links = lists[keys[0]]
    is_node_link = keys[0] in ("links", "edges") and (any(map(_has_usual_ends, links)) or not any(links))
    return None if is_node_link else keys[0]


def read_records(document: Any, key: str, source: Source) -> Topology:
    lists = _lists(document)
    check_count("links", len(lists[key]))
    records = [{name: _cell(value) for name, value in _flat(record).items()} for record in lists[key]]
    names = list({name: None for record in records for name in record})
    if len(names) * len(records) > MOST_CELLS:
        raise InputError(f"The links have too many cells: the limit is {MOST_CELLS:,}.")
    rows = [
        make_row(number, [record.get(name, "") for name in names]) for number, record in enumerate(records, 1)
    ]
    topology = links_under(make_row(0, names), rows, source.options.columns, source.notes, Sheet())
    of_nodes = next((other for other in lists if named_role(other) == "nodes"), "")
    if of_nodes:
        _add_nodes(topology, of_nodes, lists[of_nodes])
    if isinstance(document, dict):
        topology.name = str(document.get("name") or "")
        for link in topology.links:
            link.directed = document.get("directed") is True
        topology.about = unnested(document, key, of_nodes, "name")
    return topology


def _has_usual_ends(link: Mapping[str, Any]) -> bool:
    return any(
        all(isinstance(link.get(end), str | int | float) for end in ends)
        for ends in (("source", "target"), ("from", "to"))
    )


def _lists(document: Any) -> dict[str, Records]:
    values = document if isinstance(document, dict) else {"rows": document}
    return {
        key: value
        for key, value in values.items()
        if isinstance(value, list) and value and all(isinstance(one, dict) for one in value)
    }


def _flat(record: Mapping[str, Any]) -> dict[str, Any]:
    """An object with an id or a name counts as that, and a list of the two ends as a field for each."""
    fields: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, list) and len(value) == 2 and _BOTH_ENDS.fullmatch(key):
            fields |= {"source": value[0], "target": value[1]}
        else:
            fields[key] = value
    for key, value in fields.items():
        if isinstance(value, dict):
            fields[key] = value.get("id", value.get("name", value))
    return unnested(fields)


def _cell(value: object) -> str:
    if isinstance(value, dict):  # only a law is still whole
        return law_text(read_law(value))
    return "" if value is None else str(value)


def _add_nodes(topology: Topology, key: str, nodes: Records) -> None:
    """They go by the field that holds the most of the links' ends."""
    check_count("nodes", len(nodes))
    ends = {end for link in topology.links for end in (link.source, link.target)}
    held = {name: ends & {tidy(str(node.get(name))) for node in nodes} for name in list(nodes[0])[:100]}
    field = max(
        held, key=lambda name: (len(held[name]), column_named(name, {}, "node").meaning == "id"), default=""
    )
    if not held.get(field):
        raise InputError(f"No field of {quoted(key)} holds the names that the links end at.")
    topology.declares_nodes = not topology.nodes
    for number, node in enumerate(nodes, 1):
        topology.add_node(node.get(field), unnested(node, field), f"Node number {number}")
