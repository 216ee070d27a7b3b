"""GraphML that other tools can draw, and that holds the whole scenario."""

import json
import re
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from relcore.errors import InputError, quoted
from relcore.formats.part_cells import cells_of
from relcore.formats.scenario_file import to_document
from relcore.model import Link, Node, Scenario
from relcore.model.fields import fields_of

SETTINGS = "relcore_scenario"  # the graph's attribute for what GraphML has no place for, as JSON

_TYPES = {"number": "double", "text": "string", "law": "string"}


def _attribute_types(part_type: type) -> dict[str, str]:
    return {name: _TYPES[one.form] for name, one in fields_of(part_type).items() if one.form in _TYPES}


_KEYS = {
    "graph": {"name": "string", SETTINGS: "string"},
    "node": _attribute_types(Node),
    "edge": _attribute_types(Link) | {"geometry": "string"},
}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def settings_of(scenario: Scenario) -> dict[str, Any]:
    return {key: value for key, value in to_document(scenario).items() if key not in ("nodes", "links")}


def graphml_text(scenario: Scenario) -> str:
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(
            f'<key id="{_key(owner, name)}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>'
            for owner, kinds in _KEYS.items()
            for name, kind in kinds.items()
        ),
        '<graph edgedefault="undirected">',
        _data("graph", "name", _NOT_XML.sub("", scenario.name)),
        _data("graph", SETTINGS, json.dumps(settings_of(scenario))),
        *(f"<node id={quoteattr(node.id)}>{_all_data('node', node)}</node>" for node in scenario.nodes),
        *(
            f"<edge id={quoteattr(link.id)} source={quoteattr(link.source)} target={quoteattr(link.target)}>"
            f"{_all_data('edge', link)}</edge>"
            for link in scenario.links
        ),
        "</graph>",
        "</graphml>\n",
    ]
    text = "\n".join(lines)
    if found := _NOT_XML.search(text):
        around = quoted(text[found.start() - 15 : found.end() + 15])
        raise InputError(f"GraphML cannot hold the control character in {around}. Save as JSON instead.")
    return text


def _all_data(owner: str, part: Node | Link) -> str:
    values = {name: cell for name, cell in cells_of(part).items() if name in _KEYS[owner]}
    if isinstance(part, Link) and part.route:
        values["geometry"] = f"LINESTRING ({', '.join(f'{lon} {lat}' for lon, lat in part.route)})"
    return "".join(_data(owner, name, str(value)) for name, value in values.items())


def _data(owner: str, name: str, text: str) -> str:
    escaped = escape(text, {"\r": "&#13;"})
    return f'<data key="{_key(owner, name)}">{escaped}</data>'


def _key(owner: str, name: str) -> str:
    return f"{owner[0]}{list(_KEYS[owner]).index(name)}"
