"""What every reader gives: nodes and links as the file lists them, with their attributes as written."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from relcore.errors import InputError
from relcore.formats.notes import Notes, counted, placed
from relcore.formats.options import ImportOptions
from relcore.model import Circuit, Law
from relcore.model.limits import MAX_COUNTS, MAX_NESTING, check_count
from relcore.model.regions import Point

_MOST_SHARED, _MOST_SHARED_LETTERS = 60, 2000
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))


@dataclass(frozen=True)
class Source:
    """A file on its way to a reader."""

    data: bytes
    text: str  # empty for a workbook
    options: ImportOptions
    notes: Notes


@dataclass(slots=True)
class Listed:
    attributes: Mapping[str, Any]
    place: str  # how a message names it, such as "Row 7"
    mark: str = field(default="", kw_only=True)  # how a sheet shows it, such as "hidden" or "struck"


@dataclass(slots=True)
class ListedNode(Listed):
    id: str


@dataclass(slots=True)
class ListedLink(Listed):
    source: str
    target: str
    directed: bool = False  # the file calls it an arc
    route: Sequence[Point] = ()
    course: int = 0  # differs between links of the same ends whose routes part


@dataclass
class Topology:
    nodes: list[ListedNode] = field(default_factory=list)
    links: list[ListedLink] = field(default_factory=list)
    demands: list[ListedLink] = field(default_factory=list)
    groups: list[ListedNode] = field(default_factory=list)  # the rows of a sheet of shared-risk groups
    types: list[ListedNode] = field(default_factory=list)  # the rows of a table of classes
    action_sheets: list[tuple[Any, Sequence[Any]]] = field(default_factory=list)  # each sheet, and its rows
    further_sheets: list[tuple[Any, Sequence[Any]]] = field(default_factory=list)  # of circuits or windows
    circuits: list[Listed] = field(default_factory=list)  # the other columns of a table of circuits
    routes: list[Circuit] = field(default_factory=list)  # one way each, over the file's own ids of links
    returns: dict[int, int] = field(default_factory=dict)  # a link's position, by that of its way back
    name: str = ""
    description: str = ""
    undirected: bool = False  # the file says so
    declares_nodes: bool = True  # so a link that ends elsewhere is a mistake
    xy_are_degrees: bool | None = None  # None where the format does not say
    y_downwards: bool = False
    group_laws: dict[str, Law] = field(default_factory=dict)
    about: Mapping[str, Any] = field(default_factory=dict)  # what else the file says of the whole
    unlike_units: tuple[str, str] | None = None  # of capacities and of volumes, where neither gives the other
    first_column: str = ""  # of a table, where that stands before the ends
    separator: str = ""  # of a table in text
    by_hand: bool = False  # a table or a map, which people keep, and not a program's export
    counts_plans: bool = False  # its planned links are part of the network as it is published
    is_our_table: bool = False
    settings: dict[str, Any] | None = None  # the rest of a scenario that we wrote, so nothing is guessed

    @property
    def is_ours(self) -> bool:
        """We wrote it, so its names and numbers are meant as they stand."""
        return self.is_our_table or self.settings is not None

    def add_node(self, name: object, attributes: Mapping[str, Any], place: str, mark: str = "") -> None:
        check_count("nodes", len(self.nodes) + 1)
        self.nodes.append(ListedNode(attributes, place, self._id(name, place, "id"), mark=mark))

    def add_link(
        self, source: object, target: object, attributes: Mapping[str, Any], place: str, **more: Any
    ) -> None:
        """`more` holds other fields of `ListedLink`."""
        check_count("links", len(self.links) + 1)
        ends = self._id(source, place, "source"), self._id(target, place, "target")
        self.links.append(ListedLink(attributes, place, *ends, **more))

    def add_demand(self, source: object, target: object, attributes: Mapping[str, Any], place: str) -> None:
        check_count("demands", len(self.demands) + 1)
        self.demands.append(ListedLink(attributes, place, tidy(str(source)), tidy(str(target))))

    def _id(self, value: object, place: str, role: str) -> str:
        text = "" if value is None else str(value)
        if self.settings is None and not (text.isascii() and text.isalnum()):
            text = tidy(text)
        if not text:
            raise InputError(f"{place} has no {role}.")
        return text


def note_one_ended(places: Sequence[str], topology: Topology, notes: Notes) -> None:
    """For the rows that were left out. Where that is most of them, a blank means something else."""
    if len(places) > len(topology.links):
        raise InputError(f"Most rows have only one end ({placed(places)}). Fill in the other on each.")
    if places:
        notes.caution(f"Left out {counted(len(places), 'row')} with only one end ({placed(places)}).")


def tidy(text: str) -> str:
    """Without stray spaces and invisible marks, and with one spelling for each accent."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def check_matches(what: str, pattern: str, text: str) -> None:
    """Refuse too many nodes or links by a quick search, since parsing them all would take seconds."""
    check_count(what, sum(1 for _ in islice(re.finditer(pattern, text), MAX_COUNTS[what] + 1)))


def check_shared(attributes: Mapping[str, str]) -> None:
    """Defaults are copied to every node or link, so a small file could fill the memory with them."""
    if len(attributes) > _MOST_SHARED or sum(map(len, attributes.values())) > _MOST_SHARED_LETTERS:
        raise InputError(
            "The default attributes are too large: "
            f"the limit is {_MOST_SHARED}, with {_MOST_SHARED_LETTERS:,} characters in all."
        )


def check_depth(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"The file is nested too deeply: the limit is {MAX_NESTING} levels.")


def line_at(text: str, position: int) -> str:
    return f"Line {text.count(chr(10), 0, position) + 1}"
