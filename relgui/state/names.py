"""What people call the elements of a scenario."""

from collections import Counter
from functools import cached_property

from relcore.front.scenarios import Element, Link, Scenario


class Names:
    """No two elements of a kind read alike: where they would, each is given its id too."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario

    def __call__(self, element: Element) -> str:
        """Such as "Oslo", "Oslo – Bergen" or "duct"."""
        part = self._scenario.part(element)
        if isinstance(part, Link):
            ends = self.ends(part.source, part.target)
            return f"{ends} (link {part.id})" if self._bundles[_ends(part)] > 1 else ends
        return self.node(part.id) if element.kind == "node" else part.id

    def with_kind(self, element: Element) -> str:
        """Such as "Oslo – Bergen", "node Oslo" or "shock duct"."""
        name = self(element)
        return name if element.kind == "link" or name.startswith(element.kind) else f"{element.kind} {name}"

    def node(self, node_id: str) -> str:
        node = self._scenario.nodes[self._scenario.node_index[node_id]]
        if node.label in (None, "None", node.id):  # "None" is what some files call a junction
            return node.id
        return f"{node.name} ({node.id})" if self._labels[node.name] > 1 else node.name

    def ends(self, source: str, target: str) -> str:
        return f"{self.node(source)} – {self.node(target)}"

    @cached_property
    def _labels(self) -> Counter[str]:
        return Counter(node.name for node in self._scenario.nodes)

    @cached_property
    def _bundles(self) -> Counter[frozenset[str]]:
        return Counter(map(_ends, self._scenario.links))


def _ends(link: Link) -> frozenset[str]:
    return frozenset((link.source, link.target))
