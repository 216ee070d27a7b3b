"""The tickets that are no failure: planned works, those that were called off, and those still open."""

import re
from functools import lru_cache

from relcore.formats.columns.cells import yes_or_no
from relcore.formats.columns.vocabulary import tokens
from relcore.formats.tables.table_header import Row
from relcore.formats.tickets.table import LogTable

# All of these search words in lower case, without accents and with spaces between.
_PLANNED = r"planned|scheduled|geplant\w*|planifi\w+|programm?[ae]\w*|planejad\w|gepland\w*|planlagt|planerad"
_WORKS = r"maint|maintenance|wartung\w*|mantenimiento|manutencao|manutenzione|onderhoud|pw|pew|mw|preventive"
_FORCED = (
    r"un ?planned|un ?scheduled|forced|ungeplant\w*|ongepland\w*|emergency|corrective|correctiv[ao]|urgent"
)
_IS_PLANNED = re.compile(
    rf"^(?:{_PLANNED}|{_WORKS})\b|^(?:\w+ )(?:{_PLANNED}|maintenance)$|^change(?: request)?$"
)
_IS_FORCED = re.compile(rf"\b(?:{_FORCED}|not?|non|nao|nicht|error|overrun|damage|poor|lack)\b")
_SAYS_PLANNED = re.compile(r"^(?:planned|scheduled)(?:$| (?:works?|maintenance|outage|downtime|change)\b)")
_MENTIONS_PLANNED = re.compile(rf"(?<!not )(?<!un )(?<!non )\b(?:{_PLANNED}|maintenance window)\b")
_IS_CANCELLED = re.compile(
    r"^(?:closed )?(?:cancell?ed|void|rejected|false (?:alarm|positive)"
    r"|storniert|annulee?|anulad\w|cancelad\w)$"
)
_IS_OPEN = re.compile(
    r"^(?:(?:still )?open|ongoing|in progress|pending|active|unresolved"
    r"|offen|ouverte?|en cours|abiert\w|abert\w)$"
)
_TYPE = re.compile(
    r"\b(?:type|typ|tipo|art|kind|class|classification|status|state|statut|etat|estado|stato|nature|reason|grund"
    r"|motivo|resolution)\b|[ck]ategor|caus[ae]|ursache|oorzaak"
)
_ASKS_IF_PLANNED = re.compile(rf"\b(?:{_PLANNED}|{_WORKS})\b")
_ASKS_IF_FORCED = re.compile(rf"\b(?:{_FORCED})\b")


class PurposeReader:
    def __init__(self, table: LogTable) -> None:
        self._table = table
        self._planned_if = {column: True for column, use in table.uses.items() if use == "planned"}
        for heading, answer in ((_ASKS_IF_FORCED, False), (_ASKS_IF_PLANNED, True)):
            for column in table.free(heading):
                is_flag = table.share(column, lambda cell: yes_or_no(cell) is not None) > 0.5
                if is_flag and "emergency" not in table.words[column]:
                    table.uses[column] = "planned"
                    self._planned_if[column] = answer
        table.uses.update(dict.fromkeys(table.free(_TYPE) + table.free(_ASKS_IF_PLANNED), "type"))
        self._types = [column for column, use in table.uses.items() if use == "type"]
        self._remarks = table.free()

    def __call__(self, row: Row) -> dict[str, str]:
        """Return those of "cancelled", "planned" and "open" that it is, each with the words that say so."""
        found = {"cancelled": "It is struck through."} if row.mark(*self._named_in()) == "struck" else {}
        if purpose := _purpose_of(self._table.sheet.name):
            found.setdefault(purpose, f"Sheet: {self._table.sheet.name}")
        for column in (*self._types, *self._planned_if, *self._remarks):
            cell = row.cell(column)
            if column in self._planned_if:
                purpose = "planned" if yes_or_no(cell) is self._planned_if[column] else ""
            elif cell == "P" and _ASKS_IF_PLANNED.search(self._table.words[column]):
                purpose = "planned"
            elif column in self._types:
                purpose = _purpose_of(cell)
            else:
                purpose = "planned" if _SAYS_PLANNED.search(_words(cell)) else ""
            if purpose:
                found.setdefault(purpose, f"{self._table.names[column]}: {cell[:80]}")
        return found

    def might_be_planned(self, row: Row) -> bool:
        cells = (row.cell(column) for column in (*self._types, *self._remarks))
        return any(_MENTIONS_PLANNED.search(_words(cell)) for cell in cells)

    def _named_in(self) -> list[int]:
        return [column for column, use in self._table.uses.items() if use in ("ticket", "start")]


def is_open(cell: str) -> bool:
    return bool(_IS_OPEN.search(_words(cell)))


def _purpose_of(cell: str) -> str:
    words = _words(cell)
    if _IS_PLANNED.search(words) and not _IS_FORCED.search(words):
        return "planned"
    if _IS_CANCELLED.search(words):
        return "cancelled"
    return "open" if is_open(cell) else ""


@lru_cache(maxsize=4096)
def _words(cell: str) -> str:
    return " ".join(tokens(cell))
