"""Being served as plain connectivity: one more node, the hub, is tied to every source by a perfect link."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import count

from relcore.errors import InputError, quoted
from relcore.model import Fixed, Link, Node, Scenario

NO_SOURCES = (
    "No node is a source. Mark the sites that serve the others, such as data centres (--sources A,B)."
)


def with_sources(scenario: Scenario, sources: Iterable[str] | None) -> Scenario:
    """With these ids or unique labels as its sources, if they are given."""
    if sources is None:
        return scenario
    if isinstance(sources, str) or not isinstance(sources, Iterable):
        raise InputError(f"Sources must be a list of nodes, not {quoted(sources)}.")
    return replace(scenario, sources=tuple(scenario.find_node(str(name)).id for name in sources))


def with_hub(scenario: Scenario, site: str | None = None) -> Scenario:
    """The hub is the last node, and its links come last. The terminals are it and `site`, an id or label."""
    if not scenario.sources:
        raise InputError(NO_SOURCES)
    [hub] = _unused(scenario.node_index, 1)
    names = _unused(scenario.link_index, len(scenario.sources))
    ties = (
        Link(name, source, hub, failure=Fixed(0))
        for name, source in zip(names, scenario.sources, strict=True)
    )
    return replace(
        scenario,
        nodes=(*scenario.nodes, Node(hub, "any source", weight=0)),
        links=(*scenario.links, *ties),
        shocks=tuple(replace(shock, region=None) for shock in scenario.resolved_shocks),
        terminals=(hub, scenario.sources[0] if site is None else scenario.find_node(site).id),
        import_notes=tuple(map(str, scenario.cautions)),  # as they stand without the hub
        assumptions=(),
    )


def columns_with_hub(scenario: Scenario) -> list[int]:
    """Return each element's place without the hub, by its place with it. The hub and its ties get −1."""
    links, first_shock = len(scenario.links), len(scenario.links) + len(scenario.nodes)
    ties = [-1] * len(scenario.sources)
    return [*range(links), *ties, *range(links, first_shock), -1, *range(first_shock, len(scenario.parts))]


def weights_of(scenario: Scenario) -> list[float]:
    return [1.0 if node.weight is None else node.weight for node in scenario.nodes]


def _unused(taken: Mapping[str, int], wanted: int) -> list[str]:
    names = (name for number in count() if (name := f"supply {number}") not in taken)
    return [next(names) for _ in range(wanted)]
