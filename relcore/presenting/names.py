"""Elements in words, and from the names that users give."""

from collections.abc import Iterable

from relcore.errors import InputError, quoted
from relcore.model import Element, Scenario


def ends_text(scenario: Scenario, source: str, target: str) -> str:
    return " – ".join(scenario.nodes[scenario.node_index[end]].name for end in (source, target))


def element_text(scenario: Scenario, element: Element) -> str:
    """Such as "link 3 (Oslo – Bergen)", "node Oslo" or "shock duct"."""
    kind, name = element
    if kind == "link":
        link = scenario.links[scenario.link_index[name]]
        return f"link {name} ({ends_text(scenario, link.source, link.target)})"
    return f"node {scenario.nodes[scenario.node_index[name]].name}" if kind == "node" else f"shock {name}"


def named_elements(
    scenario: Scenario, links: Iterable[str] = (), nodes: Iterable[str] = (), shocks: Iterable[str] = ()
) -> list[Element]:
    """Links and shocks by id; nodes by id or label."""
    for names in (links, nodes, shocks):
        if isinstance(names, str):
            raise InputError(f"Give a list of ids, not the text {quoted(names)}.")
    return [
        *(Element("link", str(name)) for name in links),
        *(Element("node", scenario.find_node(str(name)).id) for name in nodes),
        *(Element("shock", str(name)) for name in shocks),
    ]
