"""What every reader gives: nodes and links as the file lists them, with their attributes as written."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from relcore.errors import InputError
from relcore.formats.notes import Notes
from relcore.formats.options import ImportOptions
from relcore.model import Law
from relcore.model.limits import MAX_COUNTS, MAX_NESTING, check_count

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


@dataclass(slots=True)
class ListedNode(Listed):
    id: str


@dataclass(slots=True)
class ListedLink(Listed):
    source: str
    target: str


@dataclass
class Topology:
    nodes: list[ListedNode] = field(default_factory=list)
    links: list[ListedLink] = field(default_factory=list)
    name: str = ""
    description: str = ""
    undirected: bool = False  # the file says so
    declares_nodes: bool = True  # so a link that ends elsewhere is a mistake
    xy_are_degrees: bool | None = None  # None where the format does not say
    y_downwards: bool = False
    group_laws: dict[str, Law] = field(default_factory=dict)
    separator: str = ""  # of a table in text
    has_percent_cells: bool = False  # a spreadsheet shows 0.5 as 50% in some cells
    settings: dict[str, Any] | None = None  # the rest of a scenario that we wrote, so nothing is guessed

    def add_node(self, name: object, attributes: Mapping[str, Any], place: str) -> None:
        check_count("nodes", len(self.nodes) + 1)
        self.nodes.append(ListedNode(attributes, place, self._id(name, place, "id")))

    def add_link(self, source: object, target: object, attributes: Mapping[str, Any], place: str) -> None:
        check_count("links", len(self.links) + 1)
        ends = self._id(source, place, "source"), self._id(target, place, "target")
        self.links.append(ListedLink(attributes, place, *ends))

    def _id(self, value: object, place: str, role: str) -> str:
        text = "" if value is None else str(value)
        if self.settings is None:
            text = tidy(text)
        if not text:
            raise InputError(f"{place} has no {role}.")
        return text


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
