"""Shared-risk groups as shocks: named beside their members, or listed on a sheet of their own."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from relcore.errors import InputError, quoted
from relcore.formats.assembly.names import settle_names
from relcore.formats.columns.attributes import Attributes
from relcore.formats.columns.cells import yes_or_no
from relcore.formats.columns.failures import read_laws
from relcore.formats.columns.headings import Column
from relcore.formats.notes import Notes, counted, listed
from relcore.formats.tables.csv_writing import group_names
from relcore.formats.topology import tidy
from relcore.model import EPSILON, FibreCuts, Law, Shock
from relcore.model.laws import rough_chance
from relcore.model.limits import check_count
from relcore.model.remarks import Remark
from relcore.model.scenario import DEFAULT_EPSILON

_NO_GROUP = {"", "-", "–", "—", "none", "n/a", "null", "nan"}
_NOT_A_NAME = {"0", "no", "false", "non", "nein", "?", "tbd", "tbc", "unknown", "na", "nil", "not shared"}
_CODE = re.compile(r"[^\W\d]+[-_]?\d+")


@dataclass
class Groups:
    """Their members, by position among the listed links and nodes, and their laws."""

    notes: Notes
    laws: dict[str, Law] = field(default_factory=dict)
    gone: Collection[str] = ()  # the names of links and nodes that were left out
    members: dict[str, dict[int, list[str]]] = field(default_factory=lambda: {"link": {}, "node": {}})

    def read_columns(self, attributes: Attributes) -> None:
        groups = self.members[attributes.kind] = _named_groups(attributes)
        for column in attributes.meaning("shares_with") if attributes.kind == "link" else ():
            with self.notes.asking():
                self._read_sharing(attributes, column)
        laws = read_laws(attributes, of_group=True)
        for position in sorted(laws, key=lambda at: len(groups.get(at, ()))):
            place, names = attributes.records[position].place, groups.get(position, [])
            if len(names) == 1:
                self._set_law(names[0], laws[position], place)
            elif names:
                self.notes.caution(
                    f"{place} has one probability for several groups. It went to any with none."
                )
                self.laws = dict.fromkeys(names, laws[position]) | self.laws
            elif rough_chance(laws[position], DEFAULT_EPSILON, 1):
                self.notes.caution(f"{place} has a group's probability, but no group.")

    def read_sheet(self, sheet: Attributes, links: Attributes) -> None:
        rows = sheet.topology.groups
        known: dict[str, list[tuple[str, int]]] = {name: [] for name in self.gone}
        for position, node in enumerate(links.topology.nodes):
            known.setdefault(node.id, []).append(("node", position))
        sites = dict(known)
        known |= {name: [("link", at) for at in found] for name, found in _link_names(links).items()}
        for position, law in read_laws(sheet).items():
            self._set_law(rows[position].id, law, rows[position].place)
        for column in sheet.meaning("members", "member_nodes"):
            among = known if column.meaning == "members" else sites
            with self.notes.asking():
                for position, cell in sheet.read(column, str).items():
                    for name in _members(cell, among):
                        if name not in among:
                            raise sheet.doubt(position, column, f"no link or node is called {quoted(name)}.")
                        for kind, member in among[name]:
                            self.members[kind].setdefault(member, []).append(rows[position].id)

    def shocks(self, link_ids: Mapping[int, str], node_ids: Mapping[int, str], merge: bool) -> list[Shock]:
        named = (name for groups in self.members.values() for names in groups.values() for name in names)
        usual = settle_names("groups", (*self.laws, *named), merge, self.notes)
        laws = {usual.get(name, name): law for name, law in self.laws.items()}
        covered: dict[str, tuple[dict[str, None], dict[str, None]]] = {name: ({}, {}) for name in laws}
        for side, (ids, groups) in enumerate(zip((link_ids, node_ids), self.members.values(), strict=True)):
            for position in sorted(groups.keys() & ids.keys()):
                for name in groups[position]:
                    covered.setdefault(usual.get(name, name), ({}, {}))[side][ids[position]] = None
        if unset := [name for name in covered if name not in laws]:
            text = (
                f"The file gives no probability for {counted(len(unset), 'shared-risk group')}, so each is a "
                f"shock with the probability ε. Set their probabilities: {listed(unset)}."
            )
            self.notes.caution(Remark(text, "a shock has no law", [unset]))
        if empty := [name for name, members in covered.items() if not any(members)]:
            self.notes.caution(f"No link or node is in these shared-risk groups: {listed(empty)}.")
        return [
            Shock(name, laws.get(name, EPSILON), (*links,), (*nodes,))
            for name, (links, nodes) in covered.items()
        ]

    def _set_law(self, name: str, law: Law, place: str) -> None:
        if isinstance(law, FibreCuts):
            raise InputError(f"{place}: the group {quoted(name)} needs a probability, not a rate per km.")
        if self.laws.setdefault(name, law) != law:
            self.notes.caution(f"The group {quoted(name)} has several probabilities. The largest was used.")
            self.laws[name] = max(law, self.laws[name], key=lambda one: rough_chance(one, DEFAULT_EPSILON, 1))

    def _read_sharing(self, attributes: Attributes, column: Column) -> None:
        """A group for each link with those that it names. Naming each other makes it one group."""
        known = {name: list[int]() for name in self.gone} | _link_names(attributes)
        groups: dict[frozenset[int], None] = {}
        first_names = {at: name for name, positions in reversed(known.items()) for at in positions}
        for position, cell in attributes.read(column, str).items():
            names = [
                name for name in _members(cell, known) if name.lower() not in _NOT_A_NAME or name in known
            ]
            for name in (name for name in names if name not in known):
                raise attributes.doubt(position, column, f"no link has the id {quoted(name)}.", "shared_risk")
            if names:
                groups[frozenset({position, *(at for name in names for at in known[name])})] = None
        for group in (group for group in groups if len(group) > 1):
            name = " with ".join(first_names[at] for at in sorted(group))
            for position in group:
                self.members["link"].setdefault(position, []).append(name)


def link_names(attributes: Attributes, positions: Iterable[int]) -> Iterable[tuple[str, int]]:
    """Each way that another cell may refer to a link: its id, its name, or its ends."""
    columns = [attributes.raw(column) for column in attributes.meaning("id", "label")]
    for at in positions:
        link = attributes.topology.links[at]
        yield from ((tidy(str(cells[at])), at) for cells in columns if cells.get(at))
        for dash in (" - ", "-", " – ", "–"):
            yield from ((link.source + dash + link.target, at), (link.target + dash + link.source, at))


def _link_names(attributes: Attributes) -> dict[str, list[int]]:
    known = defaultdict(list)
    for name, position in link_names(attributes, range(len(attributes.records))):
        known[name].append(position)
    return known


def _members(cell: str, known: Collection[str]) -> Iterator[str]:
    """The names in a cell, which may have commas or spaces of their own."""
    for name in [tidy(cell)] if tidy(cell) in known else _names(cell):
        parts = re.split(r" (?:and |[&+/] )?|[&+/]", name)
        yield from parts if name not in known and all(part in known for part in parts) else [name]


def _named_groups(attributes: Attributes) -> dict[int, list[str]]:
    """The names of the groups of each record that is in any."""
    groups: dict[int, list[str]] = {}
    for column in attributes.meaning("shared_risk"):
        with attributes.notes.asking():
            for position, names in _column_names(attributes, column).items():
                groups.setdefault(position, []).extend(names)
    known = {name for names in groups.values() for name in names}
    check_count("shocks", len(known))
    sure = {part for name in known for part in _parts(name, known)}
    parts = {name: [name] if attributes.topology.is_our_table else _parts(name, sure) for name in known}
    return {
        position: list(dict.fromkeys(part for name in names for part in parts[name]))
        for position, names in groups.items()
        if names
    }


def _column_names(attributes: Attributes, column: Column) -> dict[int, list[str]]:
    split = group_names if attributes.topology.is_our_table else _names
    cells = attributes.read(column, split, blank=lambda cell: cell is None)
    if attributes.topology.is_ours:
        return cells
    names = {name for found in cells.values() for name in found}
    is_flag = all(yes_or_no(name) is not None for name in names)
    dropped = {name for name in names if name.lower() in _NOT_A_NAME or (is_flag and not yes_or_no(name))}
    for position, found in cells.items() if not column.chosen else ():
        for name in found:
            if yes_or_no(name) and name != "1" and (is_flag or len(name) > 2):
                message = f"{quoted(name)} names no group. Do all such rows share one risk?"
                raise attributes.doubt(position, column, message, "shared_risk")
    if dropped:
        say = (
            attributes.notes.caution
            if "0" in dropped and "1" in names and "2" in names
            else attributes.notes.add
        )
        say(f"Under {quoted(column.name)}, {listed(sorted(dropped))} was read as no group.")
    return {position: [name for name in found if name not in dropped] for position, found in cells.items()}


def _names(cell: object) -> list[str]:
    if isinstance(cell, list | tuple | set | frozenset):
        names = [str(name) for name in cell] if isinstance(cell, list | tuple) else sorted(map(str, cell))
    else:
        text = str(cell).strip()
        is_list = text[:1] + text[-1:] in ("[]", "()", "{}")  # as Python prints one
        names = re.split(r"[;,|\n]|(?<!-)>", re.sub("['\"]", "", text[1:-1]) if is_list else text)
    return [name for name in map(tidy, names) if name.lower() not in _NO_GROUP]


def _parts(name: str, known: set[str]) -> list[str]:
    """ "D1 D2" is two groups, and so is "north/river" if either is one elsewhere. "Duct 1" is one."""
    parts = [part for part in re.split(" ?[/+&] ?| and ", name) if part]
    if len(parts) > 1 and (any(part in known for part in parts) or all(map(_CODE.fullmatch, parts))):
        return parts
    words = name.split()
    if all(word in known for word in words) or all(re.fullmatch(r"[^\d/]*\d+", word) for word in words):
        return words
    return [name]
