"""Which of the listed links and nodes are part of the network as it stands."""

import re
from collections import defaultdict
from collections.abc import Iterator

from relcore.errors import quoted
from relcore.formats.assembly.repeats import Rows, repeats
from relcore.formats.columns.attributes import Attributes
from relcore.formats.columns.cells import yes_or_no
from relcore.formats.columns.headings import Column
from relcore.formats.columns.signs import odd_ones
from relcore.formats.columns.statuses import hints_not_live, is_live, yes_is_live
from relcore.formats.columns.vocabulary import squashed
from relcore.formats.notes import Remedy, column_remedies, counted, listed, placed
from relcore.formats.options import ImportOptions

NO_SITE = re.compile(
    r"(?i)[(\[<]?(?:tb[dca](?: .*)?|spare|reserved|new site|future(?: site)?"
    r"|t\.b\.[dca]\.?|to be (?:determined|decided|confirmed|defined|advised)|unknown|n/a"
    r"|unassigned|not assigned|not connected|none|null|\?+|[-–—]+|xxx+"
    r"|à définir|inconnu|unbekannt|por definir)[)\]>]?"
)
_MANY = re.compile("(?i)(?:customer|client|user|other|external|various|multiple|all|any|third party)s?")
_MARKS = {  # whether such rows stay, and how to name them
    "struck": (False, "struck through"),
    "corrected": (True, "with a cell struck through, read as it stands"),
    "hidden": (True, "marked as hidden"),
    "coloured": (True, "set apart by colour or emphasis"),
}
_ZERO = re.compile(r"0(?:[.,]0*)? ?[a-zA-Z/]*")
_MOST_STATUSES = 30


def left_out(attributes: Attributes, options: ImportOptions) -> set[int]:
    """The positions of the records to leave out, with a note or a question for each kind of doubt."""
    notes, gone = attributes.notes, set[int]()
    choices = {
        _key(name): stay for stay, names in ((False, options.drop), (True, options.keep)) for name in names
    }
    for rows in (
        *_by_status(attributes),
        *_by_mark(attributes),
        *_by_capacity(attributes),
        *_by_ends(attributes),
        *repeats(attributes),
    ):
        told = choices.get(_key(rows.name), choices.get("all") if rows.reason else None)
        positions = [at for at in rows.positions if at not in gone]
        if not positions or (told is None and not rows.reason):
            continue
        stay = rows.stay if told is None else told
        places = placed([attributes.records[at].place for at in positions])
        which = f"{counted(len(positions), attributes.kind)} {rows.reason or quoted(rows.name)} ({places})"
        keeping, dropping = Remedy("Keep", "keep", [rows.name]), Remedy("Leave out", "drop", [rows.name])
        if told is not None:
            notes.add(f"As asked, {'kept' if stay else 'left out'} {which}.")
        elif rows.level == "question":
            ignoring = column_remedies(rows.column, "ignore") if rows.column else []
            notes.ask(f"It is not clear whether to count {which}.", keeping, dropping, *ignoring)
        else:
            say = notes.caution if rows.level == "check" else notes.add
            say(f"{'Kept' if stay else 'Left out'} {which}.", dropping if stay else keeping)
        gone.update(() if stay else positions)
    return gone


def _key(status: str) -> str:
    """The same for all its spellings, but "Live?" is not "Live"."""
    return squashed(status) + "?" * ("?" in status) or status


def _by_status(attributes: Attributes) -> Iterator[Rows]:
    for column in attributes.columns:
        if not _holds_status(attributes, column):
            continue
        groups: dict[str, list[int]] = defaultdict(list)
        with attributes.notes.asking():
            spellings: dict[str, str] = {}
            for position, cell in attributes.read(column, lambda cell: str(cell).strip()).items():
                groups[spellings.setdefault(_key(cell), cell)].append(position)
        attributes.use(column, "status")
        has_live = any(_says_live(column, status) or yes_or_no(status) for status in groups)
        if (
            has_live
            and attributes.topology.by_hand
            and attributes.kind == "link"
            and yes_is_live(column.name) is not False
        ):
            blank = sorted(set(range(len(attributes.records))) - attributes.cells(column).keys())
            yield Rows("blank", blank, f"with nothing under {quoted(column.name)}", True, "check")
        for status, positions in list(groups.items()):
            live, reason = _says_live(column, status), f"with {quoted(status)} under {quoted(column.name)}"
            if live:
                yield Rows(status, positions, "", True, "note")
            elif live is None:
                is_all = len(positions) == len(attributes.records)
                yield Rows(status, positions, reason, True, "check" if is_all else "question", column.name)
            elif attributes.topology.counts_plans:
                yield Rows(status, positions, f"{reason}, as the Topology Zoo counts them", True, "check")
            else:
                yield Rows(
                    status,
                    positions,
                    reason,
                    False,
                    "note" if column.meaning and not status.isdigit() else "check",
                )


def _holds_status(attributes: Attributes, column: Column) -> bool:
    if column.meaning not in (None, "state"):
        return column.meaning == "status"
    values: set[str] = set()
    for cell in attributes.filled(column):
        values.add(cell)
        if len(values) > _MOST_STATUSES:
            return False
    verdicts = {_says_live(column, value) for value in values}
    if column.meaning == "state":  # which may be Texas
        return any(is_live(value) is not None for value in values if len(value) > 2)
    if yes_is_live(column.name) is not None:
        return bool(values) and None not in verdicts
    is_worded = all(is_live(value) is not None for value in values)
    is_all_alike = len(values) == 1 and len(attributes.cells(column)) == len(attributes.records)
    return attributes.topology.by_hand and is_worded and False in verdicts and not is_all_alike


def _says_live(column: Column, cell: str) -> bool | None:
    """A "yes" under "Active" or "Status" is live, and under "Decommissioned" it is not."""
    answer = yes_or_no(cell)
    if answer is None:
        return is_live(cell)
    asked = yes_is_live(column.name)
    return (answer if cell.lower() != "x" else None) if asked is None else answer == asked


def _by_mark(attributes: Attributes) -> Iterator[Rows]:
    marks = {at: record.mark for at, record in enumerate(attributes.records) if record.mark}
    for mark, (stay, reason) in _MARKS.items():
        positions = [at for at in marks if marks[at] == mark]
        yield Rows(mark, positions, reason, stay, "check")


def _by_capacity(attributes: Attributes) -> Iterator[Rows]:
    """Planners keep a link that is gone or yet to come in their table, with a capacity of 0."""
    if attributes.kind == "link" and attributes.topology.by_hand and not attributes.topology.is_ours:
        for column in attributes.meaning("capacity", "speed"):
            cells = attributes.cells(column)
            zeros = [at for at, cell in cells.items() if _ZERO.fullmatch(str(cell))]
            if len(zeros) < len(cells):
                yield Rows("no capacity", zeros, f"with 0 under {quoted(column.name)}", True, "check")


def _by_ends(attributes: Attributes) -> Iterator[Rows]:
    topology = attributes.topology
    if attributes.kind != "link" or not topology.by_hand or topology.is_ours:
        return
    sites = {end for link in topology.links for end in (link.source, link.target)}
    odd: dict[str, list[int]] = {end: [] for end in sites if _is_odd(end)}
    for position, link in enumerate(topology.links) if odd else ():
        for end in odd.keys() & {link.source, link.target}:
            odd[end].append(position)
    for name, positions in sorted(odd.items()):
        is_site = not NO_SITE.fullmatch(name)
        verdict = "read as the name of one site" if is_site else "which is no site"
        yield Rows(name, positions, f"ending at {quoted(name)}, {verdict}", is_site, "check")
    ids = next((attributes.raw(column) for column in attributes.meaning("id")), {})
    marked = odd_ones({str(name) for name in ids.values() if name}, sites)
    unlike = [at for at, name in ids.items() if str(name) in marked] if marked else []
    yield Rows("odd id", unlike, f"with an id unlike the others, {listed(sorted(marked), 3)}", True, "check")


def _is_odd(name: str) -> bool:
    """A placeholder, a word for many sites or a list of them, or a name with a remark."""
    return (
        bool(NO_SITE.fullmatch(name) or _MANY.fullmatch(name))
        or ";" in name
        or (" " in name and hints_not_live(name))
    )
