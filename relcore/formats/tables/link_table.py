"""Rows of cells, from text or from a sheet, as links."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import is_number, spreadsheet_fault
from relcore.formats.columns.headings import column_named
from relcore.formats.columns.routes import route_in
from relcore.formats.columns.signs import could_matter, doubt_remarks
from relcore.formats.columns.vocabulary import squashed
from relcore.formats.maps.ofds import part_table_networks, plain_headings
from relcore.formats.notes import ROWS_SHOWN, Notes, Table, listed, placed
from relcore.formats.tables.bare_table import refuse_matrix, split_bare_table, usual_width
from relcore.formats.tables.csv_writing import is_our_table, unguarded
from relcore.formats.tables.end_headings import ENDS, Pair, end_columns
from relcore.formats.tables.ends import EndFinder, Ends, without_ports
from relcore.formats.tables.shapes import reshaped
from relcore.formats.tables.table_header import Row, column_names, find_header, set_apart, whole_headings
from relcore.formats.topology import ListedLink, Topology, note_one_ended
from relcore.model.limits import check_count

_DITTOS = {
    '"',
    '""',
    "''",
    "“",
    "”",
    "„",
    "″",
    "〃",
    '-"-',
    "-„-",
    "ditto",
    "do.",
    "idem",
    "dito",
    "same as above",
    "as above",
}
_TOTALS = ("total", "totals", "sum", "grandtotal", "subtotal", "summe", "gesamt", "average")


class Sheet(NamedTuple):
    """Where rows come from. A text file is a sheet with no name."""

    name: str = ""
    role: str = "links"
    is_one_of_many: bool = False

    def place(self, row: Row) -> str:
        return f"Row {row.number} of {quoted(self.name)}" if self.is_one_of_many else f"Row {row.number}"

    def show(self, names: Sequence[str], rows: Sequence[Row], notes: Notes) -> None:
        top = [[row.cell(at)[:200] for at in range(len(names))] for row in rows[:ROWS_SHOWN]]
        table = Table(self.name, self.role, names, top, len(rows))
        # A sheet that is read once the network stands was shown already, with the unread ones.
        shown = (
            at for at, one in enumerate(notes.tables) if self.name and one[:2] in ((self.name, ""), table[:2])
        )
        position = next(shown, len(notes.tables))
        notes.tables[position : position + 1] = [table]


def read_links(
    rows: Sequence[Row], choices: Mapping[str, str], notes: Notes, sheet: Sheet, *, spaced: bool = False
) -> Topology:
    """Where cells are `spaced` apart, none can be empty, so every row needs them all."""
    headings, links = _split(rows, choices, notes, spaced)
    links = _without_footnotes(links, notes) if headings and not spaced else links
    _doubt_gaps(links if headings else (), sheet, notes)
    return links_under(headings, links, choices, notes, sheet, spaced=spaced)


def links_under(
    headings: Row | None,
    links: Sequence[Row],
    choices: Mapping[str, str],
    notes: Notes,
    sheet: Sheet,
    *,
    spaced: bool = False,
) -> Topology:
    """The same, where it is known what the headings are."""
    width = _width(headings, links, spaced)
    names = column_names(headings.cells if headings else (), width)
    topology = Topology(declares_nodes=False, by_hand=True, is_our_table=is_our_table(names))
    sheet.show(names, links, notes)
    if spaced and not headings and not choices:
        _refuse_split_names(links)
    if not topology.is_ours:
        links = _without_dittos(links, notes)
        texts = enumerate(headings.cells if headings else ())
        bare = " ".join(text for at, text in texts if not any(row.cell(at) for row in links))
        doubt_remarks("beside the headings", filter(could_matter, [bare]), notes)
    finder = EndFinder(names, links, {end: end for end in ENDS} if topology.is_ours else choices, notes)
    where = f"{sheet.place(headings)} holds the headings. " if headings and headings.number else ""
    shaped = reshaped(names, links) if headings and not finder.has_names() else None
    if shaped:
        for row in links:
            _check_row(row, width, spaced, ("", ""))
        names, links, found, uses = shaped.names, shaped.rows, Ends((0, 1)), shaped.uses
        notes.add(f"{where}The {sheet.role}' ends are {shaped.whence}.")
        for name, coordinates in shaped.places.items():
            topology.add_node(name, coordinates, name.capitalize())
    else:
        found = finder.find(has_headings=headings is not None)
        uses = dict(
            zip((names[at] for at in found.columns), ("ends",) if found.between else ENDS, strict=True)
        )
        say = notes.caution if found.is_guess else notes.add
        say(f"{where}The {sheet.role}' ends are in {' and '.join(map(quoted, uses))}.")
        topology.first_column = names[0] if headings else ""
    notes.uses |= {(sheet.role[:-1], name): use for name, use in uses.items()}
    ends = _ends_of(links, found, topology.is_ours or bool(topology.nodes), notes)
    _add_links(topology, names, list(zip(set_apart(links), ends, strict=True)), found, sheet, notes, spaced)
    if not (found.between or shaped or topology.is_ours) and sheet.role == "links":
        finder.check_joined(Pair(found.columns[0], found.columns[1]), [end for end in ends if all(end)])
    part_table_networks(topology, notes)
    others = (name for at, name in enumerate(names) if at not in found.columns)
    _move_to_nodes(topology, [name for name in others if not column_named(name, choices).chosen], notes)
    return topology


def _add_links(
    topology: Topology,
    names: Sequence[str],
    rows: Sequence[tuple[Row, tuple[str, str]]],
    found: Ends,
    sheet: Sheet,
    notes: Notes,
    spaced: bool,
) -> None:
    others = [(at, name) for at, name in enumerate(names) if at not in found.columns]
    sites, one_ended = {end for _, ends in rows if all(ends) for end in ends}, []
    for row, (source, target) in rows:
        if _is_total(row, source, target):
            notes.add(f"{sheet.place(row)} was skipped as a total.")
            continue
        _check_row(row, len(names), spaced, (source, target))
        # A cell alone may be a title, or where the file was cut short.
        is_meant = row.filled > 1 or ((source or target) in sites and row.width >= len(names))
        if bool(source) != bool(target) and is_meant:
            one_ended.append(sheet.place(row))
            continue
        attributes = {name: unguarded(row.cells[at]) for at, name in others if at < len(row.cells)}
        topology.add_link(source, target, attributes, sheet.place(row), mark=row.mark(*found.columns))
    note_one_ended(one_ended, topology, notes)


def _ends_of(links: Sequence[Row], found: Ends, are_exact: bool, notes: Notes) -> Sequence[tuple[str, str]]:
    ends = [(unguarded(source), unguarded(target)) for source, target in map(found.of, links)]
    _check_counts(ends)
    devices = ends if are_exact else without_ports(ends)
    if devices is not ends:
        notes.caution(f"The ends name ports, so {quoted(ends[0][0])} was read as {quoted(devices[0][0])}.")
    return devices


def _split(
    rows: Sequence[Row], choices: Mapping[str, str], notes: Notes, spaced: bool
) -> tuple[Row | None, Sequence[Row]]:
    """The headings, if there are any, and the rows below them."""
    refuse_matrix(rows)
    top = [row._replace(cells=plain_headings(row.cells, rows)) for row in rows[:10]]
    rows = [*top, *rows[10:]]
    header = find_header(rows, choices)
    if header is None:
        if (start := heading_of_shape(rows, choices)) is not None:
            doubt_remarks("above the headings", (row.text for row in rows[:start]), notes)
            return rows[start], rows[start + 1 :]
        bare, links = split_bare_table(rows, choices, notes)
        return bare, [row for row in links if not bare or row.cells != bare.cells]
    if header.position:
        notes.add("The rows above the headings were skipped.")
    headings, start = (rows[header.position], header.position + 1) if spaced else whole_headings(rows, header)
    doubt_remarks(
        "above the headings",
        (row.text for row in rows[: header.position] if not _is_part(row, headings) and not _is_counts(row)),
        notes,
    )
    repeats = [row.cells for row in rows[header.position : start]]
    if again := [
        f"Row {row.number}"
        for row, below in pairwise(rows[start:])
        if row.cells == repeats[0] and not _is_total(below, "", "")
    ]:
        notes.caution(f"The headings come again ({placed(again)}). All the rows were read as one table.")
    return headings, [row for row in rows[start:] if row.cells not in repeats]


def heading_of_shape(rows: Sequence[Row], choices: Mapping[str, str]) -> int | None:
    """Return the row of headings, if what is below it gives its ends as places or on rows of their own."""
    width = usual_width(rows)
    start = next((at for at, row in enumerate(rows[:10]) if row.filled >= width), None)
    if start is None or any(map(is_number, rows[start].cells)) or any(map(route_in, rows[start].cells)):
        return None
    names, below = column_names(rows[start].cells, rows[start].width), rows[start + 1 :]
    return (
        start
        if not EndFinder(names, below, choices, Notes()).has_names() and reshaped(names, below)
        else None
    )


def _is_part(row: Row, headings: Row) -> bool:
    """Whether the row is the upper of two that were joined as the headings."""
    return len(row.cells) > 1 and all(cell in headings.cell(at) for at, cell in enumerate(row.cells))


def _is_counts(row: Row) -> bool:
    return row.filled <= 2 and row.text.replace(" ", "").isdecimal()


def _check_counts(ends: Sequence[tuple[str, str]]) -> None:
    """Before the slower work on each row."""
    check_count("links", sum(1 for _, target in ends if target))
    check_count("nodes", len({end for pair in ends for end in pair} - {""}))


def _refuse_split_names(links: Sequence[Row]) -> None:
    """Every row of "New York Boston", "Boston San Jose" has three words, yet none is a third column."""
    names = {cell for row in links for cell in row.cells[:2] if not is_number(cell)}
    for row in links:
        if not names.isdisjoint(row.cells[2:]):
            raise InputError(
                f"Row {row.number} has more than two names. Put a name with spaces in quotation marks, "
                "and give each link a row of its own."
            )


def _width(headings: Row | None, links: Sequence[Row], spaced: bool) -> int:
    """A cell too many is more often half of a name or of a number than a column of its own."""
    usual = usual_width(links)
    if headings is None:
        optional = not spaced and all(is_number(cell) for row in links for cell in row.cells[usual:])
        return max(len(row.cells) for row in links) if optional else usual
    if headings.width == 2 and all(len(row.cells) == usual for row in links):
        return max(2, usual)
    return headings.width


def _without_footnotes(links: Sequence[Row], notes: Notes) -> Sequence[Row]:
    """Sentences under the table. A shorter cell alone may be the start of a link, in a file cut short."""
    end = len(links)
    while end and links[end - 1].filled == 1:
        end -= 1
    texts = [row.text for row in links[end:]]
    if not end or not texts or max(len(text.split()) for text in texts) < 4:
        return links
    if any(cell in texts for row in links[:end] for cell in row.cells):
        return links
    notes.caution(f"From row {links[end].number} on, what is written was not used: {listed(texts, 3, 100)}.")
    return links[:end]


def _doubt_gaps(links: Sequence[Row], sheet: Sheet, notes: Notes) -> None:
    """Rows below a gap may be a list of another kind. Some programs leave a gap after every row."""
    gaps = [
        sheet.place(row)
        for above, row in pairwise(links)
        if row.number > above.number + 1 and "\n" not in row.text and not _is_total(row, "", "")
    ]
    if 0 < 2 * len(gaps) < len(links) - 1:
        notes.caution(f"The table goes on after a gap ({placed(gaps)}). All its rows were read alike.")


def _without_dittos(links: Sequence[Row], notes: Notes) -> list[Row]:
    filled: list[Row] = []
    for row in links:
        if filled and not _DITTOS.isdisjoint(map(str.lower, row.cells)):
            cells = [
                filled[-1].cell(at) if cell.lower() in _DITTOS else cell for at, cell in enumerate(row.cells)
            ]
            row = row._replace(cells=cells)
            notes.add("Ditto marks were read as the cell above.")
        filled.append(row)
    return filled


def _is_total(row: Row, source: str, target: str) -> bool:
    if source and target:
        return source.lower() in _TOTALS and bool(re.fullmatch(r"\d+ \w+", target))  # 4 links
    return any(squashed(cell) in _TOTALS for cell in row.cells)


def _check_row(row: Row, width: int, spaced: bool, ends: tuple[str, str]) -> None:
    if len(row.cells) > width or (spaced and len(row.cells) < width):
        hint = (
            "A cell may be missing, or a name may need quotation marks. "
            "A list of each node's neighbours is not read: give each link a row."
            if spaced
            else "A column may lack its heading, or a decimal comma or a name may need quotation marks."
        )
        found = "1 cell" if len(row.cells) == 1 else f"{len(row.cells)} cells"
        raise InputError(f"Row {row.number} has {found} where the table has {width}. {hint}")
    for end in ends:
        if fault := spreadsheet_fault(end):
            raise InputError(f"Row {row.number}: {fault}")
        if "\n" in end and re.match(r"[,;\t]", end):
            raise InputError(
                f"Row {row.number}: a lone quotation mark runs over several rows. Write the name out."
            )


def _move_to_nodes(topology: Topology, names: Sequence[str], notes: Notes) -> None:
    """Columns such as "Latitude A" and "source_label" describe an end, and not the link."""
    moved = {name: role for name, role in end_columns(names).items() if role[1] not in ("x", "y")}
    if {side for side, _ in moved.values()} != {0, 1}:
        return
    notes.uses |= {("link", name): meaning or "" for name, (_, meaning) in moved.items()}
    nodes: dict[str, tuple[dict, ListedLink]] = {}
    for link in topology.links:
        link.attributes = attributes = dict(link.attributes)
        described = [nodes.setdefault(end, ({}, link))[0] for end in (link.source, link.target)]
        for name, (side, meaning) in moved.items():
            if cell := attributes.pop(name, ""):
                described[side].setdefault(meaning, cell)
    for name, (attributes, link) in nodes.items():
        topology.add_node(name, attributes, link.place)
