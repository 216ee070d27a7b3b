"""A network, its terminals and its failure laws."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property
from typing import Any, Literal

from relcore.errors import InputError, quoted
from relcore.model.laws import Fixed, Law, Power
from relcore.model.limits import check_count
from relcore.model.numbers import real
from relcore.model.parts import Element, Link, Node, Part, Shock, Tiers, place

DEFAULT_EPSILON = 0.001


@dataclass(frozen=True, repr=False)
class Scenario:
    """An undirected multigraph whose links, nodes and shocks fail independently.

    Edit it with `dataclasses.replace`. While it is being drawn it may have fewer than two
    terminals; computing and saving refuse that.
    """

    nodes: tuple[Node, ...] = ()
    links: tuple[Link, ...] = ()
    terminals: tuple[str, ...] | Literal["all"] = "all"
    shocks: tuple[Shock, ...] = ()
    tiers: Tiers | None = None
    epsilon: float = DEFAULT_EPSILON
    name: str = ""
    description: str = ""

    def __post_init__(self) -> None:
        for group in ("nodes", "links", "shocks"):
            object.__setattr__(self, group, tuple(getattr(self, group)))
            check_count(group, len(getattr(self, group)))
        for text in ("name", "description"):
            if not isinstance(getattr(self, text), str):
                raise InputError(f"The scenario's {text} must be text, not {quoted(getattr(self, text))}.")
        object.__setattr__(self, "epsilon", real(self.epsilon, "ε (epsilon)", 0, 1))
        self._check_references()
        self._check_terminals()
        self.probabilities  # noqa: B018  (a law above 1 is refused here)

    def __repr__(self) -> str:
        counts = f"{len(self.nodes)} nodes, {len(self.links)} links, {len(self.shocks)} shocks"
        return f"<Scenario {self.name!r}: {counts}>"

    @cached_property
    def node_index(self) -> Mapping[str, int]:
        return _index(self.nodes)

    @cached_property
    def link_index(self) -> Mapping[str, int]:
        return _index(self.links)

    @cached_property
    def shock_index(self) -> Mapping[str, int]:
        return _index(self.shocks)

    @property
    def parts(self) -> tuple[Part, ...]:
        """Links, then nodes, then shocks: the order of elements everywhere."""
        return (*self.links, *self.nodes, *self.shocks)

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        return tuple(Element(part.kind, part.id) for part in self.parts)

    @cached_property
    def probabilities(self) -> tuple[float, ...]:
        """The failure probability of each of `parts`, at this scenario's ε."""
        return tuple(self.probability(part) for part in self.parts)

    def probability(self, part: Part) -> float:
        if part.failure is None:
            return self.epsilon if isinstance(part, Link) else 0.0
        try:
            return part.failure.probability(self.epsilon, part.length_km if isinstance(part, Link) else None)
        except InputError as error:
            raise InputError(f"{place(part)}: {error}") from None

    @property
    def terminal_ids(self) -> tuple[str, ...]:
        return tuple(self.node_index) if self.terminals == "all" else self.terminals

    @property
    def depends_on_epsilon(self) -> bool:
        return any(link.failure is None for link in self.links) or any(
            isinstance(part.failure, Power) and part.failure.a > 0 and part.failure.b > 0
            for part in self.parts
        )

    @property
    def has_shared_failures(self) -> bool:
        """Whether a shock can occur or a node can fail."""
        return any(self.probabilities[len(self.links) :])

    def require_terminals(self) -> None:
        count = len(self.terminal_ids)
        if count < 2:
            found = f"only {quoted(self.find_node(self.terminal_ids[0]).name)} is" if count else "none is"
            raise InputError(f"At least two terminals are needed, and {found} chosen.")

    def find_node(self, name: str) -> Node:
        """The node with this id, or else the only one with this label."""
        if name in self.node_index:
            return self.nodes[self.node_index[name]]
        labelled = [node for node in self.nodes if node.label == name]
        if len(labelled) == 1:
            return labelled[0]
        if labelled:
            ids = ", ".join(quoted(node.id) for node in labelled[:5])
            raise InputError(f"{len(labelled)} nodes have the label {quoted(name)}. Give an id: {ids}.")
        close = get_close_matches(name, [node.name for node in self.nodes[:5000]], n=1)
        hint = f" Did you mean {quoted(close[0])}?" if close else ""
        raise InputError(f"No node has the id or label {quoted(name)}.{hint}")

    def at(self, epsilon: float | None = None, terminals: Iterable[str] | None = None) -> "Scenario":
        """This scenario at another ε, or with other terminals: "all", or ids and unique labels."""
        if terminals is None:
            chosen = self.terminals
        elif isinstance(terminals, str) and terminals == "all":
            chosen = "all"
        elif isinstance(terminals, str) or not isinstance(terminals, Iterable):
            raise InputError(
                f'Terminals must be a list of two or more nodes, or "all", not {quoted(terminals)}.'
            )
        else:
            chosen = tuple(self.find_node(str(name)).id for name in terminals)
        if epsilon is None and chosen == self.terminals:
            return self
        return replace(self, terminals=chosen, epsilon=self.epsilon if epsilon is None else epsilon)

    def with_laws(self, laws: Mapping[Element, Law | None]) -> "Scenario":
        for kind, name in sorted(laws.keys() - self.elements):
            raise InputError(f"There is no {kind} with the id {quoted(name)}.")

        def changed(parts: tuple[Any, ...]) -> tuple[Any, ...]:
            named = ((Element(part.kind, part.id), part) for part in parts)
            return tuple(replace(part, failure=laws[name]) if name in laws else part for name, part in named)

        return replace(
            self, nodes=changed(self.nodes), links=changed(self.links), shocks=changed(self.shocks)
        )

    def with_probabilities(self, probabilities: Mapping[Element, float]) -> "Scenario":
        return self.with_laws({element: Fixed(value) for element, value in probabilities.items()})

    def scaled(self, factor: float) -> "Scenario":
        """This scenario with every probability multiplied by `factor`, up to 1."""
        factor = real(factor, "The scale", 0)
        pairs = zip(self.elements, self.probabilities, strict=True)
        return self.with_probabilities(
            {element: min(1.0, factor * value) for element, value in pairs if value}
        )

    def _check_references(self) -> None:
        nodes, links, _ = self.node_index, self.link_index, self.shock_index
        for link in self.links:
            if link.source not in nodes or link.target not in nodes:
                end = link.source if link.source not in nodes else link.target
                raise InputError(f"{place(link)} ends at {quoted(end)}, which is not a node's id.")
        for shock in self.shocks:
            for kind, members, known in (("link", shock.links, links), ("node", shock.nodes, nodes)):
                for member in members:
                    if member not in known:
                        raise InputError(
                            f"{place(shock)} covers {quoted(member)}, which is not a {kind}'s id."
                        )

    def _check_terminals(self) -> None:
        if self.terminals == "all":
            return
        if not isinstance(self.terminals, list | tuple):
            raise InputError(f'Terminals must be a list of node ids, or "all", not {quoted(self.terminals)}.')
        object.__setattr__(self, "terminals", tuple(self.terminals))
        seen = set()
        for terminal in self.terminals:
            if not isinstance(terminal, str) or terminal not in self.node_index:
                raise InputError(f"The terminal {quoted(terminal)} is not a node's id.")
            if terminal in seen:
                raise InputError(f"The terminal {quoted(terminal)} is given twice.")
            seen.add(terminal)


def _index(parts: Sequence[Part]) -> dict[str, int]:
    index: dict[str, int] = {}
    for position, part in enumerate(parts):
        if index.setdefault(part.id, position) != position:
            raise InputError(f"Two {part.kind}s have the id {quoted(part.id)}.")
    return index
