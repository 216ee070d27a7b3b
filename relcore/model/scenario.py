"""A network, its terminals and its failure laws."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property
from typing import Any, Literal

from relcore.errors import InputError, quoted
from relcore.model.actions import Action
from relcore.model.asking import (
    LENGTH_LIMIT,
    UPPER_LAYER,
    as_layer,
    as_question_key,
    features_of_others,
    suggested_question,
)
from relcore.model.assumptions import Assumption, accepted_check
from relcore.model.checking import check_consistency, check_values
from relcore.model.circuits import Circuit, Path
from relcore.model.classes import PlantClass
from relcore.model.fields import between, declare, fields_of, is_set
from relcore.model.goals import Contract, as_contract, read_target
from relcore.model.kinds import PART_TYPES, plural
from relcore.model.laws import FibreCuts, Fixed, InClass, Law, OwnLaw, Power, at_probability, repair_hours
from relcore.model.numbers import positive, real
from relcore.model.parts import Demand, Element, Link, Named, Node, Part, Shock, elements_of, place
from relcore.model.path_steps import PathNames
from relcore.model.references import (
    NewIds,
    index_of,
    remapped_fields,
)
from relcore.model.remarks import holding
from relcore.model.tiers import Tiers
from relcore.model.values import as_text
from relcore.model.windows import Window

DEFAULT_EPSILON = 0.001
SHARED_FAILURES = "shocks or failing nodes"  # the one feature that goes by probabilities, not by a field


@dataclass(frozen=True, repr=False, eq=False)
class Scenario:
    """An undirected multigraph whose links, nodes and shocks fail independently.

    Edit it with `dataclasses.replace`. While it is being drawn it may have fewer than two
    terminals; computing and saving refuse that.

    Parameters
    ----------
    nodes : sequence of Node
    links : sequence of Link
    terminals : sequence of str, or "all"
        The ids of the nodes that must stay in contact.
    shocks : sequence of Shock
    tiers : Tiers, optional
        With these the answer is an expected cost, and not a probability.
    epsilon : float
        ε, the failure probability of a link that has none of its own.
    name, description : str
    sources : sequence of str
        Node ids. A site is served while it reaches any source that is up.
    demands : sequence of Demand
    mttr_hours : float, optional
        The mean time to repair any element whose law gives none.
    import_notes : sequence of str
        What reading a file left to be checked. They are neither saved nor compared.
    question : {"contact", "sites", "hops", "traffic", "circuits"}, optional
        What the analyses ask, unless they are told otherwise.
    target : float or str, optional
        The most unreliability that is allowed, such as 1e-5 or "99.999%".
    contract : mapping, optional
        `allow_hours`, the downtime that is allowed in each period of `period_hours`.
    assumptions
        Which values were assumed or estimated. A mark lapses when its value changes.
    classes : sequence of mapping
        Named laws, each with `id`, `failure` and perhaps `spread`. A member's law is "class ID".
    link_class : str, optional
        The class of the links that have no law of their own, in place of ε.
    actions, circuits, windows : sequence of mapping
        With the keys that they have in the scenario file.
    layer : {"circuits"}, optional
        Ask of the circuits that have paths as a network, with failures coming from what is beneath them.
    max_km, max_stretch : float, optional
        A site is served only within so many km of a source, and so many times its usual distance.

    Examples
    --------
    >>> pair = Scenario(
    ...     nodes=[Node("a"), Node("b")],
    ...     links=[Link("main", "a", "b", failure=1e-4), Link("spare", "a", "b", failure="2 eps")],
    ... )
    >>> pair.at(epsilon=0.01).probabilities
    (0.0001, 0.02, 0.0, 0.0)
    """

    nodes: tuple[Node, ...] = declare("nodes", "parts", default=())
    links: tuple[Link, ...] = declare("links", "parts", default=())
    terminals: tuple[str, ...] | Literal["all"] = declare("terminals", default="all", refers_to="node")
    shocks: tuple[Shock, ...] = declare("shocks", "parts", default=())
    tiers: Tiers | None = declare("tiers", feature="tiers")
    epsilon: float = declare("ε", "number", default=DEFAULT_EPSILON)
    name: str = declare("name", "text", default="", is_cosmetic=True)
    description: str = declare("description", "text", default="", is_cosmetic=True)
    sources: tuple[str, ...] = declare("sources", default=(), since=2, refers_to="node", feature="sources")
    demands: tuple[Demand, ...] = declare("demands", "parts", default=(), since=2)
    mttr_hours: float | None = declare(
        "time to repair", "number", lambda hours, name: positive(hours, f"The scenario's {name}"), since=2
    )
    import_notes: tuple[str, ...] = ()
    question: str | None = declare("question", "text", as_question_key, since=3, is_cosmetic=True)
    target: float | None = declare(
        "target", "number", lambda target, _name: read_target(target), since=3, is_cosmetic=True
    )
    contract: Contract | None = declare("contract", check=as_contract, since=3, is_cosmetic=True)
    assumptions: tuple[Assumption, ...] = declare("assumptions", default=(), since=3, is_cosmetic=True)
    classes: tuple[PlantClass, ...] = declare("classes", "parts", default=(), since=3)
    link_class: str | None = declare("class of new links", "text", as_text, since=3)
    actions: tuple[Action, ...] = declare("actions", "parts", default=(), since=3, is_cosmetic=True)
    circuits: tuple[Circuit, ...] = declare("circuits", "parts", default=(), since=3, feature="circuits")
    windows: tuple[Window, ...] = declare("windows", "parts", default=(), since=3, is_cosmetic=True)
    layer: str | None = declare("layer", "text", as_layer, since=3, feature=UPPER_LAYER)
    max_km: float | None = declare(
        "limit on length", "number", between(0), unit="km", since=3, feature=LENGTH_LIMIT
    )
    max_stretch: float | None = declare(
        "limit on stretch", "number", between(1), since=3, feature=LENGTH_LIMIT
    )

    def __post_init__(self) -> None:
        check_values(self)
        check_consistency(self)

    def _compared(self) -> tuple[object, ...]:
        """A question that would be chosen anyway is not saved, so it makes no difference here either."""
        return tuple(
            self.asked if name == "question" else getattr(self, name) for name in fields_of(Scenario)
        )

    def __eq__(self, other: object) -> bool:
        return self._compared() == other._compared() if isinstance(other, Scenario) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._compared())

    def __repr__(self) -> str:
        counts = f"{len(self.nodes)} nodes, {len(self.links)} links, {len(self.shocks)} shocks"
        return f"<Scenario {self.name!r}: {counts}>"

    def parts_of(self, kind: str) -> tuple[Any, ...]:
        return getattr(self, plural(kind))

    def index(self, kind: str) -> Mapping[str, int]:
        """Return the position of each part of this kind, by its id."""
        return getattr(self, f"{kind}_index")

    def parts_by_id(self, kind: str) -> dict[str, Any]:
        return dict(zip(self.index(kind), self.parts_of(kind), strict=True))

    @cached_property
    def links_by_id(self) -> Mapping[str, Link]:
        return self.parts_by_id("link")

    def part(self, element: Element) -> Any:
        kind, name = element
        if name not in self.index(kind):
            raise InputError(f"There is no {kind} with the id {quoted(name)}.")
        return self.parts_of(kind)[self.index(kind)[name]]

    @cached_property
    def node_index(self) -> Mapping[str, int]:
        return index_of(self.nodes)

    @cached_property
    def link_index(self) -> Mapping[str, int]:
        return index_of(self.links)

    @cached_property
    def shock_index(self) -> Mapping[str, int]:
        return index_of(self.shocks)

    @cached_property
    def demand_index(self) -> Mapping[str, int]:
        return index_of(self.demands)

    @cached_property
    def class_index(self) -> Mapping[str, int]:
        return index_of(self.classes)

    @cached_property
    def circuit_index(self) -> Mapping[str, int]:
        return index_of(self.circuits)

    @cached_property
    def action_index(self) -> Mapping[str, int]:
        return index_of(self.actions)

    @cached_property
    def window_index(self) -> Mapping[str, int]:
        return index_of(self.windows)

    @cached_property
    def usable_paths(self) -> Mapping[str, tuple[Path, ...]]:
        """Each circuit's paths, by its id, but for those that are too long."""
        return {circuit.id: circuit.usable_paths(self.links_by_id) for circuit in self.circuits}

    @property
    def unmeasured_path(self) -> str:
        """Why it cannot be told which paths are too long, or "" if it can."""
        try:
            self.usable_paths  # noqa: B018
        except InputError as error:
            return str(error)
        return ""

    @cached_property
    def path_names(self) -> PathNames:
        return PathNames(self.nodes, self.links)

    @cached_property
    def resolved_shocks(self) -> tuple[Shock, ...]:
        """`shocks`, each listing all that it takes down: its own members and what its region touches."""
        if not any(shock.region for shock in self.shocks):
            return self.shocks
        from relcore.model.touching import Ground  # reading a file does not wait for NumPy

        return tuple(map(Ground(self.nodes, self.links).resolved, self.shocks))

    @cached_property
    def features(self) -> frozenset[str]:
        """What it has beyond links that fail on their own. Whatever does not declare a feature refuses it."""
        found = {SHARED_FAILURES} if self.has_shared_failures else set()
        found.update(one.feature for name, one in fields_of(Scenario).items() if is_set(self, name))
        for kind, part_type in PART_TYPES.items():
            for name, one in fields_of(part_type).items():
                if one.feature and any(getattr(part, name) is not None for part in self.parts_of(kind)):
                    found.add(one.feature)
        return frozenset(found - {""})

    def features_for(self, question: str) -> frozenset[str]:
        """Return the features that bear on the question with this key."""
        return self.features - features_of_others(question)

    @property
    def suggested_question(self) -> str:
        """The key of the question that its parts suggest."""
        return suggested_question(self.features, has_terminals=len(self.terminal_ids) >= 2)

    @property
    def asked(self) -> str:
        """The key of the question that the page opens it on."""
        return self.question or self.suggested_question

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        """What the user should check, since it could change any answer about this scenario."""
        assumed = (one.text for one in self._unaccepted if not one.declared.feature and self._rests_on(one))
        found = dict.fromkeys((*holding(self.import_notes, self), *assumed, *self._unplaced_caution()))
        accepted = {one.text for one in self.assumptions if one.accepted}
        return tuple(caution for caution in found if caution not in accepted)

    @property
    def _unaccepted(self) -> list[Assumption]:
        return [one for one in self.assumptions if not one.accepted]

    def accepting(self, cautions: Collection[str]) -> "Scenario":
        """Return it with these of its cautions among its assumptions, where answers no longer repeat them."""
        marks = [replace(one, accepted=True) if one.text in cautions else one for one in self.assumptions]
        marked = {one.text for one in marks}
        checks = [accepted_check(text) for text in self.cautions if text in cautions and text not in marked]
        notes = tuple(note for note in self.import_notes if note not in cautions)
        return replace(self, assumptions=(*marks, *checks), import_notes=notes)

    def _rests_on(self, assumption: Assumption) -> bool:
        if not assumption.only_for_laws or assumption.kind != "link":
            return True
        links = (self.links[self.link_index[name]] for name, _ in assumption.values)
        return any(isinstance(self.law(link), FibreCuts) for link in links)

    def cautions_for(self, question: str) -> tuple[str, ...]:
        """Return `cautions`, and the assumptions that bear on this question alone."""
        assumed = (
            one.text for one in self._unaccepted if one.declared.feature in self.features_for(question)
        )
        return (*self.cautions, *assumed)

    def _unplaced_caution(self) -> list[str]:
        first_of_each_kind = {type(shock.region): shock for shock in reversed(self.shocks)}
        for shock in sorted(first_of_each_kind.values(), key=lambda shock: self.shock_index[shock.id]):
            if shock.region and (lost := [node for node in self.nodes if not shock.region.position(node)]):
                who = quoted(lost[0].name) + (f" and {len(lost) - 1:,} more" if lost[1:] else "")
                return [f"{place(shock)} may miss nodes that have no position, and their links: {who}."]
        return []

    @property
    def parts(self) -> tuple[Part, ...]:
        """Links, then nodes, then shocks: the order of elements everywhere."""
        return (*self.links, *self.nodes, *self.shocks)

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        return elements_of(self.parts)

    @cached_property
    def parts_and_circuits(self) -> tuple[Part | Circuit, ...]:
        """`parts`, and then the circuits that have a failure law of their own."""
        return (*self.parts, *(circuit for circuit in self.circuits if circuit.failure is not None))

    @cached_property
    def layer_node_ids(self) -> tuple[str, ...]:
        """The nodes of the layer that is asked about. Above the links, they are the circuits' ends."""
        if not self.layer:
            return tuple(self.node_index)
        ends = {end for one in self.circuits if one.paths for end in (one.source, one.target)}
        return tuple(name for name in self.node_index if name in ends)

    @cached_property
    def probabilities(self) -> tuple[float, ...]:
        """The failure probability of each of `parts`, at this scenario's ε."""
        return self.probabilities_at(self.epsilon)

    def probabilities_at(self, epsilon: float) -> tuple[float, ...]:
        return tuple(self.probability(part, epsilon) for part in self.parts)

    def probability(self, part: Part | Circuit, epsilon: float | None = None) -> float:
        law, epsilon = self.law(part), self.epsilon if epsilon is None else epsilon
        if law is None:
            return epsilon if isinstance(part, Link) else 0.0
        try:
            return law.probability(epsilon, getattr(part, "length_km", None))
        except InputError as error:
            name = self.class_of(part)
            whose = f", of the class {quoted(name)}" if name else ""
            raise InputError(f"{place(part)}{whose}: {error}") from None

    def class_of(self, part: Part | Circuit | Action) -> str | None:
        if part.failure is None:
            return self.link_class if isinstance(part, Link) else None
        return part.failure.id if isinstance(part.failure, InClass) else None

    def law(self, part: Part | Circuit | Action) -> OwnLaw | None:
        """Return its own law, or its class's. With neither, a link fails with ε and nothing else fails."""
        if (name := self.class_of(part)) is not None:
            return self.class_named(name, part).failure
        return None if isinstance(part.failure, InClass) else part.failure

    def class_named(self, name: str, user: Named | str) -> PlantClass:
        if name not in self.class_index:
            who = user if isinstance(user, str) else place(user)
            known = ", ".join(quoted(one.id) for one in self.classes[:10]) or "none"
            raise InputError(f"{who} names the class {quoted(name)}, which is not defined. Classes: {known}.")
        return self.classes[self.class_index[name]]

    @property
    def terminal_ids(self) -> tuple[str, ...]:
        return self.layer_node_ids if self.terminals == "all" else self.terminals

    @property
    def depends_on_epsilon(self) -> bool:
        return any(self.law(link) is None for link in self.links) or any(
            isinstance(law, Power) and law.a > 0 and law.b > 0
            for law in map(self.law, self.parts_and_circuits)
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

    def require_question(self) -> None:
        """Sources, demands or circuits will do in place of terminals."""
        if not (self.sources or self.demands or self.circuits):
            self.require_terminals()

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

    def on_layer(self, layer: str | None) -> "Scenario":
        """This scenario on the layer "links" or "circuits". None leaves it as it is."""
        if layer is None or as_layer(layer) == self.layer:
            return self
        is_outdated = layer == "circuits" and self.question == "circuits"
        return replace(self, layer=layer, question=None if is_outdated else self.question)

    def remapped(self, new_ids: NewIds) -> "Scenario":
        """Return it with parts renamed or removed, and every reference to them rewritten.

        Of parts that get one id, the first stays. A link or a demand goes with either of its ends, or when
        the two become one. A shock with no region goes with its last member.
        """
        assumptions = tuple(one.remapped(new_ids.get(one.kind, {})) for one in self.assumptions)
        return replace(self, **remapped_fields(self, new_ids), assumptions=assumptions)

    def without(self, elements: Iterable[Element]) -> "Scenario":
        removed: dict[str, dict[str, None]] = {}
        for kind, name in elements:
            removed.setdefault(kind, {})[name] = None
        return self.remapped(removed)

    def with_values(self, field: str, values: Mapping[Element, Any]) -> "Scenario":
        """Return it with one field of some parts set. A value that is given here is no longer assumed."""
        groups: dict[str, Any] = {}
        for (kind, name), value in values.items():
            changed = replace(self.part(Element(kind, name)), **{field: value})
            if plural(kind) not in groups:
                groups[plural(kind)] = list(self.parts_of(kind))
            groups[plural(kind)][self.index(kind)[name]] = changed
        assumptions = tuple(
            one.remapped({name: None for kind, name in values if kind == one.kind and field == one.field})
            for one in self.assumptions
        )
        return replace(self, **groups, assumptions=assumptions)

    def with_assumed(self, assumption: Assumption) -> "Scenario":
        """Return it with these values set, and marked as assumed."""
        kind: Any = assumption.kind
        values = {Element(kind, name): value for name, value in assumption.values}
        changed = self.with_values(assumption.field, values)
        return replace(changed, assumptions=(*changed.assumptions, assumption))

    def with_laws(self, laws: Mapping[Element, Law | None]) -> "Scenario":
        return self.with_values("failure", laws)

    def with_probabilities(self, probabilities: Mapping[Element, float]) -> "Scenario":
        return self.with_laws({element: Fixed(value) for element, value in probabilities.items()})

    def scaled(self, factor: float) -> "Scenario":
        """Return it with every probability multiplied by `factor`, up to 1. Repair times stay as they are."""
        factor = real(factor, "The scale", 0)
        if factor == 1:
            return self
        laws = {
            Element(part.kind, part.id): at_probability(
                min(1.0, factor * chance), repair_hours(self.law(part))
            )
            for part in self.parts_and_circuits
            if (chance := self.probability(part))
        }
        notes = tuple(map(str, holding(self.import_notes, self)))  # these laws answer none of them
        return replace(self, import_notes=notes).with_laws(laws)
