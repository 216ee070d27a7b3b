"""A workbook: which sheets list the links, and that every other is used, harmless or asked about."""

import re
from collections.abc import Collection, Mapping, Sequence

from relcore.errors import InputError, quoted
from relcore.formats.circuits.table import CIRCUIT_SHEETS, lists_circuits
from relcore.formats.columns.headings import names_match
from relcore.formats.columns.statuses import is_live
from relcore.formats.columns.vocabulary import squashed
from relcore.formats.notes import Doubt, Notes, Remedy, listed, sheet_remedies
from relcore.formats.plant.actions import lists_actions
from relcore.formats.scenario_book.reading import read_scenario_book, settings_sheet
from relcore.formats.tables.link_table import Sheet, heading_of_shape
from relcore.formats.tables.table_header import ROWS_SEARCHED, Row, column_names
from relcore.formats.tickets.recognising import is_log, log_doubt
from relcore.formats.topology import Source, Topology
from relcore.formats.windows.table import WINDOW_SHEETS, lists_windows
from relcore.formats.workbooks.sheet_reader import SheetReader
from relcore.formats.workbooks.sheet_roles import (
    heading_row,
    is_harmless,
    might_matter,
    named_role,
    role_with_ends,
)
from relcore.formats.workbooks.workbook_cells import read_sheets
from relcore.model import Scenario

Sheets = Mapping[str, Sequence[Row]]


def read_workbook(source: Source) -> Topology | Scenario:
    sheets, hidden, comments = read_sheets(source.data, source.notes)
    if settings_sheet(sheets) is not None:
        return read_scenario_book(sheets, hidden, source.options, source.notes)
    told = {sheet_named(name, sheets): role for name, role in source.options.sheets.items()}
    reader = SheetReader(sheets, source.options.columns, source.notes)
    try:
        told |= _further_sheets(sheets, told, hidden, source)
        told |= dict.fromkeys(_logs(sheets, told, hidden, source), "ignore")
        used = _read(reader, told, [name for name in hidden if name not in told])
    finally:
        _show_the_rest(sheets, told, source.notes)
    for name in (name for name in used if comments.get(name)):
        source.notes.caution(
            f"The comments on {quoted(name)} were not used: {listed(comments[name], 3, 100)}."
        )
    return reader.topology


def _further_sheets(
    sheets: Sheets, told: Mapping[str, str], hidden: Sequence[str], source: Source
) -> dict[str, str]:
    """Return the role of each sheet of circuits or windows, if another sheet is left to list the links.

    Many call their links circuits, so it takes paths to make a sheet one of circuits.
    """
    found = {}
    for name in (name for name in sheets if name not in told and name not in hidden):
        if re.search(WINDOW_SHEETS, squashed(name)) and lists_windows(sheets[name]):
            found[name] = "windows"
        elif "links" in told.values() and role_with_ends(name, sheets[name], source.options.columns):
            continue  # the user has chosen among the sheets with two ends
        elif lists_circuits(sheets[name], is_named=bool(re.search(CIRCUIT_SHEETS, squashed(name)))):
            found[name] = "circuits"
    others = (
        told.get(name) or role_with_ends(name, sheets[name], source.options.columns)
        for name in sheets
        if name not in found and name not in hidden
    )
    return found if found and "links" in others else {}


def _logs(sheets: Sheets, told: Mapping[str, str], hidden: Sequence[str], source: Source) -> list[str]:
    """Return the sheets that are logs of outages, beside one of links."""
    shown = [name for name in sheets if name not in told and name not in hidden]
    logs = [name for name in shown if is_log(sheets[name], source.options)]
    if not logs:
        return []
    others = (
        role_with_ends(name, sheets[name], source.options.columns) for name in shown if name not in logs
    )
    if "links" not in (*told.values(), *others):
        raise log_doubt(source.notes)
    source.notes.caution(
        f"{listed(logs)} seems to be a log of outages. To fit the rates to it, give this file to fit."
    )
    return logs


def _likely_role(name: str, reader: SheetReader) -> str | None:
    rows = reader.sheets[name]
    if len(reader.sheets) > 1 and squashed(name) in ("action", "actions") and lists_actions(rows):
        return "actions"
    return role_with_ends(name, rows, reader.choices_for(name))


def _read(reader: SheetReader, told: Mapping[str, str], hidden: Sequence[str]) -> list[str]:
    """Returns the names of the sheets that were used."""
    sheets, notes = reader.sheets, reader.notes
    roles = {name: told.get(name) or _likely_role(name, reader) for name in sheets if name not in hidden}
    if not roles:
        raise InputError("The workbook is empty.")
    if "links" not in roles.values():
        shaped = (
            name
            for name, role in roles.items()
            if not role and heading_of_shape(sheets[name], {}) is not None
        )
        roles |= dict.fromkeys(shaped, "links")
    of_links = [name for name in told if told[name] == "links"] or [only_link_sheet(roles, told, notes)]
    for name in of_links:
        reader.read_links(name)
    unread = read_other_sheets(
        reader, {name: role for name, role in roles.items() if name not in of_links}, of_links
    )
    for name in hidden:
        text = f"The sheet {quoted(name)} is hidden, and was not read."
        if name in sheets and not _is_harmless(name, reader):
            remedies = sheet_remedies(name, named_role(name) or "links", "ignore")
            notes.caution(f"{text} {might_matter(sheets[name], reader.sites)}".strip(), *remedies)
        else:
            notes.add(text)
    return [name for name in roles if name not in unread]


def read_other_sheets(
    reader: SheetReader, roles: Mapping[str, str | None], of_links: Sequence[str]
) -> list[str]:
    """Return the names of those that were not used."""
    unread = [name for name, role in roles.items() if role in ("ignore", "links")]
    rest = [name for name in roles if name not in unread and not reader.read_other(name, roles[name])]
    for name in rest:
        role = roles[name]
        if role not in (None, "classes") or not reader.read_classes(name, is_told=role == "classes"):
            unread.append(name)
            doubt = "No column of it names the sites or groups." if role else ""
            _doubt_sheet(name, doubt or might_matter(reader.sheets[name], reader.sites), of_links, reader)
    if unread:
        reader.notes.add(f"Sheets that were not read: {listed(unread)}.")
    return unread


def sheet_named(given: str, sheets: Collection[str], noun: str = "sheet") -> str:
    for name in (given, *sheets):
        if name in sheets and names_match(given, name):
            return name
    owner = "workbook" if noun == "sheet" else "file"
    raise InputError(f"The {owner} has no {noun} {quoted(given)} with cells. It has: {listed(sheets, 20)}.")


def only_link_sheet(
    roles: Mapping[str, str | None], told: Mapping[str, str], notes: Notes, noun: str = "sheet"
) -> str:
    free = [name for name in roles if name not in told]
    found = [name for name in free if roles[name] == "links"] or [
        name for name in free if not roles[name] and (named_role(name) == "links" or len(free) == 1)
    ]
    if len(found) == 1:
        return found[0]
    each = [Remedy(f"Only {name}", "sheets", {name: "links"}) for name in (found or free)[:5]]
    if not found:
        raise Doubt(f"Which of the {noun}s {listed(roles)} lists the links? None seems to.", each)
    join = Remedy("Join them", "sheets", dict.fromkeys(found, "links"))
    plans = [name for name in found if is_live(name) is False]
    if len(plans) == len(found) - 1:
        notes.caution(f"By their names, these {noun}s were left out as not live: {listed(plans)}.", join)
        return next(name for name in found if name not in plans)
    raise Doubt(f"The {noun}s {listed(found)} each list links. Are they parts of one network?", [join, *each])


def _is_harmless(name: str, reader: SheetReader) -> bool:
    return is_harmless(name, reader.sheets[name], reader.sites | reader.link_ids)


def _doubt_sheet(name: str, doubt: str, of_links: Sequence[str], reader: SheetReader) -> None:
    text, ignoring = (
        f"It is not clear what to make of the sheet {quoted(name)}",
        sheet_remedies(name, "ignore"),
    )
    if doubt:
        join = Remedy("More links", "sheets", dict.fromkeys([*of_links, name], "links"))
        reader.notes.ask(f"{text}. {doubt}", *[join] * ("links" in doubt), *ignoring)
    elif not _is_harmless(name, reader):
        reader.notes.caution(f"{text}, so it was not used.", *ignoring)


def _show_the_rest(sheets: Sheets, told: Mapping[str, str], notes: Notes) -> None:
    for name in sheets.keys() - {table.sheet for table in notes.tables}:
        rows = sheets[name]
        top = heading_row(rows[:10], {}, "link")
        names = column_names(rows[top].cells, max(len(row.cells) for row in rows[:ROWS_SEARCHED]))
        Sheet(name, told.get(name, "")).show(names, rows[top + 1 :], notes)
    order = {name: position for position, name in enumerate(sheets)}
    notes.tables.sort(key=lambda table: order[table.sheet])
