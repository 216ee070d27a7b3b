"""Which columns of planned works say what is down, and all that each row names."""

import re

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import is_number
from relcore.formats.notes import listed
from relcore.formats.tables.end_headings import ENDS, heading_pairs
from relcore.formats.tables.naming import KIND_WORDS, KINDS, Candidates, ElementFinder
from relcore.formats.tables.table_header import Row
from relcore.formats.windows.periods import LAYOUT, WorksTable
from relcore.model import Element, Kind, Scenario
from relcore.model.path_text import read_path

_STATE = "affected|impacted|down|out|off|isolated"
_ANY = "element|asset|component|object|equipment|resource|item|plant|what(?: is)?|scope|takes|affects"
_HEADINGS: dict[str, re.Pattern[str]] = {
    meaning: re.compile(
        rf"^(?:(?:{_STATE}|network|fibre|fiber) )?(?:{words})(?:s|e?n)?(?: s)?"
        rf"(?: (?:ids?|names?|refs?|no|nr|code|{_STATE}))?$"
    )
    for meaning, words in (*KIND_WORDS.items(), ("element", f"{_ANY}|{_STATE}"))
}


class DownReader:
    def __init__(self, table: WorksTable, scenario: Scenario) -> None:
        self._table, self._scenario, self._finder = table, scenario, ElementFinder(scenario)
        self._find_by_headings()
        free = [name if column in table.free() else "" for column, name in enumerate(table.names)]
        for pair in sorted(heading_pairs(free, {}), key=lambda pair: not pair.is_known)[:1]:
            if pair.is_known or self._known_share(pair.source, ("node",)):
                table.uses.update(zip(pair.columns, ENDS, strict=True))
        if table.meaning(*_HEADINGS, *ENDS) is None:
            self._find_by_cells()
        self._columns = {column: use for column, use in table.uses.items() if use in _HEADINGS}
        kinds = (column for column in table.free() if table.share(column, _kind_named) > 0.9)
        self._kinds_at = next(kinds, None)
        if self._kinds_at is not None:
            table.uses[self._kinds_at] = "type"

    def __call__(self, row: Row) -> list[Element]:
        down: list[Element] = []
        by_ends = self._by_ends(row)
        for column, meaning in self._columns.items():
            if not (cell := self._table.cell_at(row, column)):
                continue
            said = (
                meaning
                if meaning != "element" or self._kinds_at is None
                else _kind_named(row.cell(self._kinds_at))
            )
            kinds = tuple(kind for kind in KINDS if kind == said) or KINDS
            for name, found in self._finder.listed(cell, kinds).items():
                if not found and "link" in kinds and (stretch := self._stretch(name)):
                    down += stretch
                    continue
                agreed = [one for one in found if one in by_ends]
                down.append(self._only(name, agreed or found or self._finder.named(name), said or "element"))
        links = [one for one in down if one.kind == "link"]
        if by_ends and links and not set(links) & set(by_ends):
            raise InputError(f"the link {quoted(links[0].id)} does not join {self._ends_text(row)}.")
        if by_ends and not links:
            down.append(self._only(self._ends_text(row), by_ends, "link"))
        self._doubt_places(row, has_ends=bool(by_ends))
        return down

    def _doubt_places(self, row: Row, has_ends: bool) -> None:
        """Beside a link, a "Site" or a "Duct" may only say where the work is."""
        table = self._table
        filled = [column for column in self._columns if table.cell_at(row, column)]
        links = [column for column in filled if self._columns[column] == "link"]
        for column in filled if links or has_ends else ():
            if column not in links[:1] and not re.search(rf"s\b|{_STATE}", table.words[column]):
                table.notes.caution(
                    f"What {quoted(table.names[column])} names counts as down, beside the link. If it only "
                    "says where the work is, remove that column."
                )

    def _stretch(self, name: str) -> list[Element]:
        """Return the links of "Oslo - Hamar - Trondheim", or none if it is no such path."""
        try:
            path = read_path(name, self._scenario.path_names, None, "node")[1]
        except InputError:
            return []
        return [Element("link", link) for link in path]

    def _ends_text(self, row: Row) -> str:
        return " – ".join(self._table.cell(row, end) for end in ENDS)

    def _by_ends(self, row: Row) -> Candidates:
        source, target = (self._table.cell(row, end) for end in ENDS)
        if not source and not target:
            return ()
        if not source or not target or source == target:
            return (self._only(source or target, self._finder.named(source or target, ("node",)), "node"),)
        if not (found := self._finder.between(source, target)):
            raise InputError(f"no link joins {quoted(source)} and {quoted(target)}.")
        return found

    def _only(self, name: str, found: Candidates | list[Element], meaning: str) -> Element:
        if not found:
            what = (
                "link, site or duct"
                if meaning == "element"
                else {"node": "site", "shock": "duct"}.get(meaning)
            )
            raise InputError(f"the network has no {what or meaning} {quoted(name)}.")
        if len(found) > 1:
            each = " or ".join(f"{kind} {own}" for kind, own in found[:4])
            raise InputError(f"{quoted(name)} could be {each}. Write it as one of those, or list them all.")
        return found[0]

    def _known_share(self, column: int, kinds: tuple[Kind, ...] = KINDS) -> float:
        return self._table.share(column, lambda cell: any(self._finder.listed(cell, kinds).values()))

    def _find_by_headings(self) -> None:
        """A column of the circuits that are hit, or of places off the network, names nothing that is down."""
        table = self._table
        headed = {column: meaning for meaning, words in _HEADINGS.items() for column in table.free(words)}
        known = {
            column: meaning
            for column, meaning in headed.items()
            if (self._known_share(column) or meaning == "shock") and not self._lists_circuits(column)
        }
        spans = {
            column: meaning
            for column, meaning in headed.items()
            if re.search("link|span", table.words[column]) and table.samples[column]
        }
        table.uses.update(sorted((known | spans if known else headed).items()))

    def _lists_circuits(self, column: int) -> bool:
        table = self._table
        return bool(
            re.search("circuit|cct", table.words[column])
            and table.share(column, lambda cell: re.split("[,;]", cell)[0] in self._scenario.circuit_index)
            > 0.5
        )

    def _find_by_cells(self) -> None:
        table = self._table
        worded = [column for column in table.free() if table.share(column, is_number) < 0.5]
        column = max(worded, key=self._known_share, default=None)
        if column is None or self._known_share(column) < 0.5:
            raise InputError(f"None of {listed(table.names, 20)} names what is down. {LAYOUT}")
        table.uses[column] = "element"
        table.notes.caution(f"{quoted(table.names[column])} was taken for what is down.")


def _kind_named(cell: str) -> Kind | None:
    return next((kind for kind in KINDS if re.fullmatch(KIND_WORDS[kind], cell.lower())), None)
