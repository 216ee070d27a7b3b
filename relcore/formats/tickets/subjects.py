"""Which columns of a log say what went down, and what each row names."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import is_blank, is_number
from relcore.formats.notes import Doubt, listed
from relcore.formats.tables.end_headings import ENDS, heading_pairs
from relcore.formats.tables.naming import KIND_WORDS, KINDS, Candidates, ElementFinder
from relcore.formats.tables.table_header import Row
from relcore.formats.tickets.options import log_remedies
from relcore.formats.tickets.table import LogTable
from relcore.model import Kind

_NAMING = ("link", "shock", "element", "node")  # a site beside a link only says where the link was hit
_SUFFIX = r"(?:s|e?n)? ?(?:ids?|names?|refs?|reference|no|nr|number|code|label)?"
_PREFIX = r"(?:(?:affected|failed|faulty|impacted|network|fibre|fiber|id|name|nom|nombre|betroffene\w?) )?"
_OF_KIND = {kind: rf"(?:{words})" for kind, words in KIND_WORDS.items()}
_ANY_KIND = (
    r"(?:element\w?|asset|component|object|objekt|equipment|resource|item|ci|configuration item|plant)"
)
_HEADINGS = {
    meaning: re.compile(rf"^{_PREFIX}{words}{_SUFFIX}(?: affected)?$")
    for meaning, words in (_OF_KIND | {"element": _ANY_KIND}).items()
}
_TICKET = re.compile(
    r"^(?:(?:trouble )?(?:ticket|incident|incidencia|case|fault|event|outage|chamado|storung|tt|inc)s? ?)?"
    r"(?:id|ref|reference|no|n|nr|num|number|nummer|numero|key)?$"
)


class Subject(NamedTuple):
    written: str
    named: Sequence[Candidates]  # for each thing that the row names, all that it could be
    fault: str = ""


class SubjectReader:
    def __init__(self, table: LogTable, finder: ElementFinder) -> None:
        self._table, self._finder = table, finder
        if table.meaning(*_NAMING, *ENDS) is None:
            self._find_by_headings()
        if table.meaning(*ENDS) is not None or table.meaning("node") is None or not self._is_chosen("node"):
            self._find_ends()
        if table.meaning(*_NAMING, *ENDS) is None:
            self._find_by_cells()
        for column in table.free(_TICKET)[:1] if table.meaning("ticket") is None else ():
            table.uses[column] = "ticket"
        kinds = (column for column in table.free() if table.share(column, _kind_named) > 0.9)
        self._kinds_at = next(kinds, None) if table.meaning("element") is not None else None
        if (mixed := table.meaning("element")) is not None and self._kinds_at is None:
            self._settle_kind(mixed)

    def __call__(self, row: Row) -> Subject:
        table = self._table
        source, target = (table.cell(row, end) for end in ENDS)
        ends = f"{source} – {target}" if source and target else source or target
        by_ends = self._finder.between(source, target) if source and target else ()
        meaning = next((one for one in _NAMING if table.cell(row, one) and not (one == "node" and ends)), "")
        if not meaning:
            is_one_site = bool(ends) and (not source or not target or source == target)
            return Subject(
                ends, [self._finder.named(source or target, ("node",)) if is_one_site else by_ends]
            )
        cell = table.cell(row, meaning)
        named = list(self._finder.listed(cell, self._kinds(row, meaning)).values())
        if by_ends and len(named) == 1:
            agreed = tuple(one for one in named[0] if one in by_ends) if named[0] else by_ends
            return Subject(cell, [agreed], "" if agreed else f"{quoted(cell)} does not join {ends}.")
        if any(len({one.kind for one in candidates}) > 1 for candidates in named):
            name = table.names[table.meaning(meaning) or 0]
            kinds = list(dict.fromkeys(one.kind for candidates in named for one in candidates))
            text = f"{table.sheet.place(row)}: {quoted(cell)} could be a {' or a '.join(kinds)}."
            raise Doubt(f"{text} What does {quoted(name)} list?", log_remedies(name, *kinds))
        return Subject(cell, named)

    def _kinds(self, row: Row, meaning: str) -> Sequence[Kind]:
        said = None if self._kinds_at is None else _kind_named(row.cell(self._kinds_at))
        return tuple(kind for kind in KINDS if kind == (said if meaning == "element" else meaning)) or KINDS

    def _is_chosen(self, meaning: str) -> bool:
        return self._table.meaning(meaning) in self._table.chosen

    def _known_share(self, column: int, kinds: Sequence[Kind] = KINDS) -> float:
        return self._table.share(column, lambda cell: any(self._finder.listed(cell, kinds).values()))

    def _find_by_headings(self) -> None:
        """A heading's own kind comes first, but "Site" may head spans, and "Circuit" may head sites too."""
        table = self._table
        for meaning, heading in _HEADINGS.items():
            kinds = tuple(kind for kind in KINDS if kind == meaning) or KINDS
            shares = {column: self._known_share(column, kinds) for column in table.free(heading)}
            if shares and max(shares.values()) > 0:
                table.uses[max(shares, key=shares.__getitem__)] = meaning
        if table.meaning("node") is not None and table.meaning("link", "element") is None:
            for column in table.free(_HEADINGS["link"])[:1]:
                table.uses[column] = "link"  # its links are all unknown, and their sites did not fail

    def _find_ends(self) -> None:
        table = self._table
        choices = {table.names[column]: use for column, use in table.uses.items() if use in ENDS}
        headings = [
            name if table.uses.get(column) in (None, *ENDS) or self._is_guessed_site(column) else ""
            for column, name in enumerate(table.names)
        ]
        joined = {
            pair.columns: self._count_joined(*pair.columns) for pair in heading_pairs(headings, choices)
        }
        if joined and (choices or max(joined.values())):
            table.uses.update(zip(max(joined, key=joined.__getitem__), ENDS, strict=True))
        elif choices:
            raise InputError("Name the columns of both ends, one as source and one as target.")

    def _is_guessed_site(self, column: int) -> bool:
        """ "Device" is one end where "Remote device" is the other."""
        return self._table.uses[column] == "node" and column not in self._table.chosen

    def _count_joined(self, source: int, target: int) -> int:
        rows = self._table.rows[:500]
        return sum(bool(self._finder.between(row.cell(source), row.cell(target))) for row in rows)

    def _find_by_cells(self) -> None:
        """Numbers match ids by chance, so they are asked about. Names do not."""
        table = self._table
        shares = {column: share for column in table.free() if (share := self._known_share(column)) >= 0.3}
        ranked = sorted(shares, key=lambda column: -shares[column])
        sites = [column for column in sorted(ranked) if self._known_share(column, ("node",)) >= 0.5]
        worded = [column for column in ranked if self._is_no_mere_number(column)]
        if len(sites) == 2 and 2 * self._count_joined(*sites) > min(500, len(table.rows)):
            table.uses.update(zip(sites, ENDS, strict=True))
            table.notes.caution(f"{listed([table.names[at] for at in sites])} were taken for a link's ends.")
        elif worded:
            table.uses[worded[0]] = "element"
            table.notes.caution(f"{quoted(table.names[worded[0]])} was taken for what went down.")
        else:
            remedies = [one for at in ranked[:3] for one in log_remedies(table.names[at], "link", "node")]
            if remedies:
                raise Doubt("Which column says what went down?", remedies)
            raise InputError(
                "No column names this network's links or nodes, by id, label or two ends. "
                f"The first row has {listed([cell for cell in table.rows[0].cells if not is_blank(cell)])}."
            )

    def _is_no_mere_number(self, column: int) -> bool:
        """A ticket's id does not come twice, as an element's does."""
        table = self._table
        is_repeated_id = table.words[column] == "id" and len(set(table.samples[column])) < len(
            table.samples[column]
        )
        is_of_a_kind = any(map(_kind_named, table.words[column].split()))
        return (
            (is_repeated_id and self._known_share(column) > 0.9)
            or is_of_a_kind
            or table.share(column, is_number) < 0.5
        )

    def _settle_kind(self, column: int) -> None:
        """An id that a link and a node both have goes by the column's heading, or its other cells."""
        table = self._table
        cells = {
            row.cell(column) for row in table.rows if not _kind_named(row.cell(column).partition(" ")[0])
        }
        named = [
            {one.kind for one in found} for cell in cells for found in self._finder.listed(cell).values()
        ]
        headed = set(filter(None, map(_kind_named, table.words[column].split())))
        sure = headed or {kind for kinds in named if len(kinds) == 1 for kind in kinds}
        if len(sure) == 1 and any(len(kinds) > 1 for kinds in named):
            (kind,) = sure
            name, table.uses[column] = table.names[column], kind
            others = (other for other in KINDS[:2] if other != kind)
            table.notes.caution(
                f"The ids in {quoted(name)} were all taken for {kind}s'.", *log_remedies(name, *others)
            )


def _kind_named(cell: str) -> Kind | None:
    return next((kind for kind in KINDS if re.fullmatch(_OF_KIND[kind], cell.lower())), None)
