"""What an import tells the user, and what it asks."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, Literal, NamedTuple

from relcore.errors import InputError, quoted
from relcore.formats.options import COLUMN_MEANINGS, SHEET_ROLES

ROWS_SHOWN = 8
Level = Literal["note", "check", "question"]


class Remedy(NamedTuple):
    """An option that settles a doubt: a button on the page, a flag or an argument elsewhere."""

    label: str
    option: str  # a field of ImportOptions
    value: Any

    @property
    def flags(self) -> str:
        flag = "--" + {"columns": "column", "sheets": "sheet"}.get(self.option, self.option).replace("_", "-")
        if isinstance(self.value, dict):
            return " ".join(f"{flag} {f'{name}={choice}'!r}" for name, choice in self.value.items())
        if isinstance(self.value, list):
            return " ".join(f"{flag} {name!r}" for name in self.value)
        return flag if self.value is True else f"{flag} {self.value}"


def column_remedies(name: str, *meanings: str) -> list[Remedy]:
    return [
        Remedy((COLUMN_MEANINGS | {"ignore": "Ignore the column"})[meaning], "columns", {name: meaning})
        for meaning in meanings
    ]


def sheet_remedies(name: str, *roles: str) -> list[Remedy]:
    return [
        Remedy((SHEET_ROLES | {"ignore": "Ignore the sheet"})[role], "sheets", {name: role}) for role in roles
    ]


class Note(NamedTuple):
    text: str
    level: Level = "note"
    remedies: Sequence[Remedy] = ()

    @property
    def columns(self) -> set[str]:
        """Those that it is about."""
        return {name for remedy in self.remedies if remedy.option == "columns" for name in remedy.value}

    @property
    def advice(self) -> str:
        """The remedies, for where there are no buttons."""
        if not self.remedies:
            return ""
        flags = " or ".join(remedy.flags for remedy in self.remedies)
        first = self.remedies[0]
        python = f"{'such as ' * (len(self.remedies) > 1)}{first.option}={first.value!r}"
        return (
            f"{'Give' if self.level == 'question' else 'To change this, give'} {flags} (in Python, {python})."
        )


class Doubt(InputError):
    """A fault that an option can settle."""

    def __init__(self, text: str, remedies: Sequence[Remedy] = ()) -> None:
        super().__init__(text)
        self.remedies = remedies


class Table(NamedTuple):
    """The top of a table, to show beside the questions about it."""

    sheet: str
    role: str  # a key of SHEET_ROLES, "details" for more columns of the links, or blank if it was not read
    names: Sequence[str]
    rows: Sequence[Sequence[str]]
    length: int

    @property
    def kind(self) -> str:
        """What each row is."""
        return {"equipment": "node", "details": "link", "classes": "type"}.get(self.role, self.role[:-1])


@dataclass
class Notes:
    entries: dict[str, Note] = field(default_factory=dict)
    tables: list[Table] = field(default_factory=list)
    uses: dict[tuple[str, str], str] = field(default_factory=dict)  # (kind of record, column) -> as what
    loose_ends: list[str] | None = None  # the nodes made of a map's line ends that met no site
    lacks_crs: bool = False  # a layer names no coordinate system
    is_log: bool = False  # of outages, and so no network

    def add(self, text: str, *remedies: Remedy) -> None:
        self.entries.setdefault(text, Note(text, "note", remedies))

    def caution(self, text: str, *remedies: Remedy) -> None:
        """An assumption that would change the answer if it were wrong."""
        self.entries.setdefault(text, Note(text, "check", remedies))

    def ask(self, text: str, *remedies: Remedy) -> None:
        """Reading goes on, to find the other questions, but gives no scenario."""
        self.entries.setdefault(text, Note(text, "question", remedies))

    @contextmanager
    def asking(self) -> Iterator[None]:
        try:
            yield
        except Doubt as doubt:
            self.ask(str(doubt), *doubt.remedies)

    def at(self, level: Level) -> list[Note]:
        return [note for note in self.entries.values() if note.level == level]


def counted(count: int, noun: str) -> str:
    ending = "es" if noun.endswith("ss") else "s"
    return f"{count:,} {noun}{'' if count == 1 else ending}"


def listed(names: Collection[str], most: int = 8, letters: int = 40) -> str:
    shown = ", ".join(quoted(name, letters) for name in islice(names, most))
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def placed(places: Sequence[str], most: int = 5) -> str:
    """
    >>> placed(["Row 2", "Row 7 of 'North'"])
    "row 2, row 7 of 'North'"
    """
    shown = ", ".join(place[:1].lower() + place[1:] for place in places[:most])
    return shown if len(places) <= most else f"{shown} and {len(places) - most:,} more"
