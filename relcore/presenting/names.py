"""What people call the parts of a scenario, and the parts that they mean by a name."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property

from relcore.errors import InputError, quoted
from relcore.model import Demand, Element, Link, Scenario

_LONGEST_ID = 8


class Names:
    """No two elements of a kind read alike: where they would, each is given its id too.

    `with_ids` gives every link its id, for a reader who has no canvas to click on.
    """

    def __init__(self, scenario: Scenario, with_ids: bool = False) -> None:
        self.scenario = scenario
        self._with_ids = with_ids

    @classmethod
    def for_messages(cls, scenario: Scenario) -> "Names":
        """For a sentence that every screen shows. Ids help the terminal, but long ones bury the rest."""
        parts: tuple[Link | Demand, ...] = (*scenario.links, *scenario.demands)
        return cls(scenario, with_ids=all(len(part.id) <= _LONGEST_ID for part in parts))

    def __call__(self, element: Element) -> str:
        """Such as "Oslo", "duct", and "Oslo – Bergen" or "3 (Oslo – Bergen)"."""
        part = self.scenario.part(element)
        if not isinstance(part, Link):
            return self.node(part.id) if element.kind == "node" else part.id
        ends = self.ends(part.source, part.target)
        if self._with_ids:
            return f"{part.id} ({ends})"
        return f"{ends} (link {part.id})" if len(self._bundles[_ends(part)]) > 1 else ends

    def with_kind(self, element: Element) -> str:
        """Such as "node Oslo", "shock duct", and "Oslo – Bergen" or "link 3 (Oslo – Bergen)"."""
        name = self(element)
        is_clear = not self._with_ids if element.kind == "link" else name.startswith(element.kind)
        return name if is_clear else f"{element.kind} {name}"

    def node(self, node_id: str) -> str:
        node = self.scenario.nodes[self.scenario.node_index[node_id]]
        if node.label in (None, "None", node.id):  # "None" is what some files call a junction
            return node.id
        return f"{node.name} ({node.id})" if self._labels[node.name] > 1 else node.name

    def ends(self, source: str, target: str) -> str:
        return f"{self.node(source)} – {self.node(target)}"

    def demand(self, demand_id: str) -> str:
        """Such as "Oslo → Bergen" or "3 (Oslo → Bergen)"."""
        demand = self.scenario.demands[self.scenario.demand_index[demand_id]]
        ends = f"{self.node(demand.source)} → {self.node(demand.target)}"
        return f"{demand_id} ({ends})" if self._with_ids else ends

    def is_node(self, name: str) -> bool:
        return name in self.scenario.node_index or name in self._labels or name in self._nodes_by_name

    def find_node(self, name: str) -> str:
        """Return the id of the node with this id or label, or of the one that `node` calls so."""
        if name not in self.scenario.node_index and name in self._nodes_by_name:
            return self._nodes_by_name[name]
        return self.scenario.find_node(name).id

    def find_link(self, name: str) -> Link:
        """Return the link with this id, or the one that is called so."""
        place = self.scenario.link_index.get(name, self._links_by_name.get(name))
        if place is None:
            raise InputError(f"there is no link with the id {quoted(name)}.")
        return self.scenario.links[place]

    def links_between(self, one: str, other: str) -> list[Link]:
        return self._bundles.get(frozenset((one, other)), [])

    def some_nodes(self, node_ids: Sequence[str], most: int) -> str:
        return first_few([self.node(name) for name in node_ids[:most]], len(node_ids))

    def some_elements(self, elements: Sequence[Element], most: int) -> str:
        return first_few([self.with_kind(element) for element in elements[:most]], len(elements))

    @cached_property
    def _labels(self) -> Counter[str]:
        return Counter(node.name for node in self.scenario.nodes)

    @cached_property
    def _nodes_by_name(self) -> dict[str, str]:
        return {self.node(name): name for name in self.scenario.node_index}

    @cached_property
    def _links_by_name(self) -> dict[str, int]:
        return {self(Element("link", name)): place for name, place in self.scenario.link_index.items()}

    @cached_property
    def _bundles(self) -> dict[frozenset[str], list[Link]]:
        bundles: dict[frozenset[str], list[Link]] = {}
        for link in self.scenario.links:
            bundles.setdefault(_ends(link), []).append(link)
        return bundles


def _ends(link: Link) -> frozenset[str]:
    return frozenset((link.source, link.target))


def first_few(names: Sequence[str], count: int) -> str:
    """Return the names that are given, and how many more of `count` there are.

    >>> first_few(["a", "b"], 5), first_few(["a", "b"], 2)
    ('a, b and 3 more', 'a, b')
    """
    more = f" and {count - len(names):,} more" if count > len(names) else ""
    return ", ".join(names) + more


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
