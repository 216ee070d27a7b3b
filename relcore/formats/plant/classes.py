"""Classes from their table and from a column of types, and the links and nodes that join them."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from relcore.errors import InputError, quoted
from relcore.formats.columns.attributes import Attributes
from relcore.formats.columns.cells import read_number
from relcore.formats.columns.failures import read_laws
from relcore.formats.columns.headings import Column
from relcore.formats.columns.unread import judge_unread
from relcore.formats.notes import Doubt, column_remedies, counted, listed
from relcore.formats.plant.class_rows import mostly_among, types_in
from relcore.formats.topology import tidy
from relcore.model import EPSILON, FibreCuts, Fixed, InClass, Law, Link, Node, OwnLaw, PlantClass
from relcore.model.remarks import Remark
from relcore.model.spelling import loose

Member = TypeVar("Member", Link, Node)


def read_classes(attributes: Attributes) -> list[PlantClass]:
    """Return those of the table that have a law. Where one has none, a question says why."""
    records, notes = attributes.topology.types, attributes.notes
    if not records:
        return []
    laws, spreads = read_laws(attributes), dict[int, float]()
    for column in attributes.meaning("spread")[:1]:
        spreads = attributes.read(
            column, lambda cell: float(read_number(cell.strip("×x "), None, small=True))
        )
    judge_unread(attributes, all_have_laws=len(laws) == len(records))
    classes: dict[str, PlantClass] = {}
    for position, record in enumerate(records):
        law = laws.get(position)
        if law is None and notes.at("question"):
            continue
        try:
            if loose(record.id) in classes:
                raise InputError(f"the class {quoted(record.id)} is listed twice.")
            classes[loose(record.id)] = PlantClass(record.id, law, spreads.get(position))  # type: ignore[arg-type]
        except InputError as error:
            offers = attributes.offers("failures_per_year", "failures_per_km_year") if law is None else ()
            text = f"{record.place}: {error}"
            raise (Doubt(text, offers) if offers else InputError(text)) from None
    return list(classes.values())


class Classes:
    """The assembly works with each member's own law, and its class takes that law's place at the end."""

    def __init__(
        self, of_types: Attributes, of_links: Attributes, of_nodes: Attributes, choices: Mapping[str, str]
    ) -> None:
        self._notes = of_types.notes
        self._classes = {loose(one.id): one for one in read_classes(of_types)}
        self._listed = {loose(record.id) for record in of_types.topology.types}
        self._node_ids = [node.id for node in of_types.topology.nodes]
        self._names: dict[str, str] = {}  # each type as it is first spelt
        self._types = {one.kind: self._read_types(one, choices) for one in (of_links, of_nodes)}
        if self._listed and not any(self._types.values()):
            self._notes.caution(
                f"No link or node is in any of the classes {listed([one.id for one in self.all])}.",
                *(remedy for one in of_links.unused()[:4] for remedy in column_remedies(one.name, "class")),
            )

    @property
    def all(self) -> tuple[PlantClass, ...]:
        return tuple(self._classes.values())

    @property
    def are_by_length(self) -> bool:
        return any(isinstance(law, FibreCuts) for law in self._given("link").values())

    def laws(self, attributes: Attributes) -> dict[int, Law]:
        """Return each record's law: its own, or else its class's."""
        return {**self._given(attributes.kind), **read_laws(attributes)}

    def of_links(self, by_position: Mapping[int, Link]) -> tuple[list[Link], str | None]:
        """Return the links and their commonest class, which new ones join. One with no type does not."""
        links = list(self._enrolled("link", by_position).values())
        counts = Counter(link.failure.id for link in links if isinstance(link.failure, InClass))
        if not counts or not self._types["link"]:
            return links, None
        commonest = counts.most_common(1)[0][0]
        self._notes.add(f"New links join the commonest class, {quoted(commonest)}.")
        if bare := [link.id for link in links if link.failure is None]:
            self._notes.caution(
                f"No class is given for {counted(len(bare), 'link')}, so ε is used: {listed(bare)}."
            )
        return [replace(link, failure=EPSILON) if link.failure is None else link for link in links], commonest

    def of_nodes(self, nodes: Sequence[Node]) -> list[Node]:
        by_id = {node.id: node for node in nodes}
        typed = {position: by_id[self._node_ids[position]] for position in self._types["node"]}
        return list((by_id | {node.id: node for node in self._enrolled("node", typed).values()}).values())

    def _enrolled(self, kind: str, parts: Mapping[int, Member]) -> dict[int, Member]:
        """`parts` are by the position of their record. One with another law than its class's keeps it."""
        members: dict[str, list[int]] = defaultdict(list)
        for position, key in self._types[kind].items():
            if position in parts:
                members[key].append(position)
        self._add_unlisted(kind, {key: [parts[at].failure for at in own] for key, own in members.items()})
        joined, apart = dict(parts), dict[str, None]()
        for key, own in members.items():
            plant = self._classes[key]
            for position in own:
                if parts[position].failure in (None, plant.failure):
                    joined[position] = replace(parts[position], failure=InClass(plant.id))
                else:
                    apart[parts[position].id] = None
        if apart:
            text = f"{counted(len(apart), kind)} with failure data of their own stay out of their class"
            self._notes.caution(f"{text}: {listed(apart)}.")
        return joined

    def _given(self, kind: str) -> dict[int, OwnLaw]:
        types = self._types[kind].items()
        return {position: self._classes[key].failure for position, key in types if key in self._classes}

    def _read_types(self, attributes: Attributes, choices: Mapping[str, str]) -> dict[int, str]:
        column = next(iter(attributes.meaning("class")), None)
        column = column or (self._matching_column(attributes, choices) if self._listed else None)
        if column is None:
            return {}
        names = attributes.read(column, lambda cell: tidy(str(cell)))
        attributes.use(column, "class")
        self._notes.add(f"The {attributes.kind}s' classes are from {quoted(column.name)}.")
        keys = {name: loose(name) for name in dict.fromkeys(names.values())}
        for name, key in keys.items():
            self._names.setdefault(key, name)
        return {position: keys[name] for position, name in names.items()}

    def _matching_column(self, attributes: Attributes, choices: Mapping[str, str]) -> Column | None:
        types = types_in(attributes.records, choices, attributes.kind)
        found = [one for one in attributes.unused() if mostly_among(types.get(one.name, ()), self._listed)]
        if len(found) > 1:
            remedies = [column_remedies(one.name, "class")[0]._replace(label=one.name) for one in found[:5]]
            names = listed([one.name for one in found])
            self._notes.ask(f"Which of {names} gives the {attributes.kind}s' classes?", *remedies)
        return found[0] if found else None

    def _add_unlisted(self, kind: str, laws: Mapping[str, Sequence[Law | None]]) -> None:
        """A type that no table gives a law takes the commonest among its members."""
        lawless = []
        for key in (key for key in laws if key not in self._classes):
            own = Counter(law for law in laws[key] if isinstance(law, OwnLaw))
            law = own.most_common(1)[0][0] if own else EPSILON if kind == "link" else Fixed(0.0)
            self._classes[key] = PlantClass(self._names[key], law)
            if not own and key not in self._listed:
                lawless.append(self._names[key])
        if lawless:
            text = f"No rate is given for the {kind}s of {listed(lawless)}, so they "
            text += "fail with probability ε." if kind == "link" else "never fail."
            text += " Give those classes a law, or fit them to a log of outages."
            self._notes.caution(Remark(text, "a class has no law", [lawless]))
