"""What each column of a table of circuits holds."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import is_blank, is_number
from relcore.formats.columns.headings import column_named
from relcore.formats.columns.vocabulary import tokens
from relcore.formats.tables.end_headings import heading_pairs
from relcore.formats.tables.table_header import ROWS_SEARCHED, Row
from relcore.model.path_steps import StepKind

LAYOUT = "Give headings such as Circuit, From, To, Working path and Protection path."

# All of these search words in lower case, without accents and with spaces between.
_CIRCUIT = r"(?:circuit|cct|ckt|service|light ?path|wave(?:length)?|lsp|trail|dienst|circuito|servicio)s?"
_WORKING = r"working|work|primary|main|active|nominal|worker|principale?|haupt\w*|erst\w*|w"
_PROTECTING = (
    r"protect(?:ion|ing|ed)?|prot|backup|back up|secondary|standby|spare|alternat\w+|diverse|tertiary"
    r"|restoration|secours|respaldo|ersatz\w*|zweit\w*|p"
)
_PATH = r"paths?|routes?|routing|via|hops|weg|chemin|ruta|trajet"
_OF_A_PATH = "fibre|fiber|physical|optical|circuit"
_LINK, _SITE = r"link|span|section|segment|fibre|fiber|cable", r"site|node|pop|station"
_ROLE = f"{_WORKING}|{_PROTECTING}"
_LIMIT = r"\b(?:max\w*|limit|budget|bound|cap|sla|target|allowed|longest|requirement)\b"
_DELAY = r"\b(?:latency|delay|rtt|rtd|round ?trip|ms|latenz|latence|latencia)\b"
_HEADINGS = {  # the first that fits counts
    "delay": rf"(?=.*{_LIMIT}).*{_DELAY}",
    "reach": rf"(?=.*{_LIMIT}).*\b(?:km|length|distance|route|reach|miles?|mi)\b|^(?:reach\b|limit$)",
    "sla": r"^(?!.*\b(?:mttr|repair|own|equipment|terminal|measured|actual|achieved|class|tier|level$)\b)"
    r".*\b(?:sla|slo|availability|uptime|verfugbarkeit|disponibilite|disponibilidad)\b"
    rf"|(?=.*{_LIMIT}).*\bdowntime\b",
    "id": rf"^(?:{_CIRCUIT} ?(?:id|ref|reference|no|nr|number|code)?|id|ref|reference)$",
    "name": rf"^(?:{_CIRCUIT} )?(?:name|label)$",
    "order": r"^(?:(?:hop|span|link) )?(?:hop|seq|sequence|order|step|position|index)(?: no| nr| number)?$",
    "role": r"^(?:(?:path|route) (?:role|type|no|nr|number|id|name|kind)|role|leg|working protect\w*|w p)$",
    "scheme": r"^(?:protection|resilien\w+) (?:type|scheme|level|class|mode)$|^(?:resilien\w+|protected)$",
    "link": rf"^(?:{_LINK})(?: id| name| ref)?$",
    "site": rf"^(?:{_SITE})(?: id| name)?$",
    "path": rf"^(?:(?:{_ROLE}|first|second|third) ?)?(?:\d )?"
    rf"(?:(?:{_PATH}|(?:{_LINK}|{_SITE})s|(?:{_OF_A_PATH})(?= [pr])) ?){{0,2}}(?:\d|[a-h])?$",
    "status": r"^(?:\w+ )?(?:status|state)$",
}
_NUMBERED_HOP = re.compile(rf"^((?:{_ROLE}) )?(?:path )?(?:hop|via|{_LINK}) \d+$")
_ANY_PATH = re.compile(rf"\b(?:{_WORKING}|{_PATH}|(?:{_LINK}|{_SITE})s?|{_OF_A_PATH})\b")
_IS_ROLE = re.compile(rf"^(?:(?:{_ROLE}) ?)?(?:path|route)? ?(?:\d|[ab])?$")
_IS_SCHEME = re.compile(
    r"(?i)^(?:1 ?[+:] ?[01n]|(?:un-?)?protected|none|yes|no|y|n|true|false|sncp|msp|olp|restor\w+|mesh)\b"
)


@dataclass
class CircuitColumns:
    single: dict[str, int] = field(default_factory=dict)  # by a key of `_HEADINGS`
    paths: list[list[int]] = field(default_factory=list)  # each path's columns, the working one first
    ends: tuple[int, int] | None = None  # of the circuit
    hop_ends: tuple[int, int] | None = None

    @property
    def has_hops(self) -> bool:
        return bool(self.hop_ends or {"link", "site"} & self.single.keys())

    @property
    def uses(self) -> dict[int, str]:
        uses = {column: meaning for meaning, column in self.single.items()}
        for pair in filter(None, (self.ends, self.hop_ends)):
            uses.update(zip(pair, ("source", "target"), strict=True))
        return uses | {column: "path" for columns in self.paths for column in columns}


def words_in(text: str) -> str:
    return " ".join(tokens(text))


def meaning_of(heading: str) -> str | None:
    words = words_in(heading)
    if _NUMBERED_HOP.search(words):
        return "path"
    if len(words) < 2:
        return None
    return next((meaning for meaning, pattern in _HEADINGS.items() if re.search(pattern, words)), None)


def kind_listed(heading: str) -> StepKind | None:
    """Return whether the heading of a path says that it lists links or sites."""
    words = words_in(heading)
    return "link" if re.search(_LINK, words) else "node" if re.search(f"{_SITE}|via", words) else None


def protects(role: str) -> bool:
    return bool(re.search(rf"^(?:{_PROTECTING})\b", words_in(role)))


def heading_row(rows: Sequence[Row]) -> int | None:
    """Return the fullest of the first rows that have headings of circuits, and no figure."""

    def known(row: Row) -> int:
        meanings = {meaning_of(cell) for cell in row.cells} - {None}
        has_ends = any(
            pair.is_known and len(row.cells[pair.source]) > 1 for pair in heading_pairs(row.cells, {})
        )
        return 0 if any(map(is_number, row.cells)) else len(meanings) + 2 * has_ends

    counts = [known(row) for row in rows[:ROWS_SEARCHED]]
    return counts.index(max(counts)) if max(counts, default=0) >= 2 else None


def find_columns(names: Sequence[str], rows: Sequence[Row], choices: Mapping[str, str]) -> CircuitColumns:
    found = CircuitColumns()
    paths: dict[str, list[int]] = {}
    for column, name in enumerate(names):
        is_chosen = column_named(name, choices).chosen
        meaning = None if is_chosen else meaning_of(name)
        cells = [cell for row in rows[:500] if not is_blank(cell := row.cell(column))]
        if meaning is None and not is_chosen and cells and all(re.search("[>→]", cell) for cell in cells):
            meaning = "path" if any(re.search(r"\w ?-?[>→] ?\w", cell) for cell in cells) else None
        elif meaning == "path":
            meaning = _meaning_by_cells(words_in(name), cells)
        if meaning == "sla" and not any(re.search(r"(?i)\d|nines", cell) for cell in cells):
            continue  # such as Gold and Silver
        if meaning == "path":
            _add_path(paths, names, column, is_filled=bool(cells))
        elif meaning in ("sla", "delay", "reach") and meaning in found.single:
            both = f"{quoted(names[found.single[meaning]])} and {quoted(name)}"
            raise InputError(f"Both {both} give {'an SLA' if meaning == 'sla' else 'a limit'}. Keep one.")
        elif meaning:
            found.single.setdefault(meaning, column)
    found.paths = sorted(paths.values(), key=lambda columns: protects(names[columns[0]]))
    free = ["" if column in found.uses else name for column, name in enumerate(names)]
    pairs = sorted(heading_pairs(free, {}), key=lambda one: (not one.is_known, not one.is_mirrored, one.kind))
    found.ends = pairs[0].columns if pairs else None
    if "id" not in found.single and "name" in found.single:
        found.single["id"] = found.single["name"]
    found.single.pop("name", None)
    if "id" not in found.single and 0 not in found.uses and not column_named(names[0], choices).meaning:
        found.single["id"] = 0
    _settle_hops(found, [pair.columns for pair in pairs if pair.is_mirrored], rows)
    return found


def _add_path(paths: dict[str, list[int]], names: Sequence[str], column: int, is_filled: bool) -> None:
    """ "Working sites" beside "Working spans" is one path written twice, and never its own protection."""
    words = words_in(names[column])
    if hop := _NUMBERED_HOP.search(words):
        paths.setdefault(f"hops of {hop[1]}", []).append(column)
        return
    which = " ".join(_ANY_PATH.sub("", words).split()) + "'" * names[column].count("'")
    if which not in paths or (is_filled and kind_listed(names[column]) == "link"):
        paths[which] = [column]


def _meaning_by_cells(words: str, cells: Sequence[str]) -> str | None:
    """ "Protection" may head "1+1", "Path" may head "working", and "Hops" a count."""
    if not cells:
        return "path"
    if re.search(r"\b(?:hop|span|link|site|node)s$", words) and all(cell.isdecimal() for cell in cells):
        return None
    if re.fullmatch(_PROTECTING, words) and 2 * sum(bool(_IS_SCHEME.match(cell)) for cell in cells) > len(
        cells
    ):
        return "scheme"
    is_role = words in ("path", "route") and all(_IS_ROLE.match(words_in(cell)) for cell in cells)
    return "role" if is_role else "path"


def _settle_hops(found: CircuitColumns, pairs: Sequence[tuple[int, int]], rows: Sequence[Row]) -> None:
    """Ends that change from row to row of one circuit are a hop's, and not the circuit's."""
    if found.paths or "id" not in found.single:
        for meaning in ("link", "site", "order"):
            found.single.pop(meaning, None)
        return
    ids, name = [], ""
    for row in rows:
        ids.append(name := row.cell(found.single["id"]) or name)

    def changes(pair: tuple[int, int]) -> bool:
        ends = {
            (name, frozenset(map(row.cell, pair)))
            for name, row in zip(ids, rows, strict=True)
            if row.cell(pair[0])
        }
        return max(Counter(name for name, _ in ends).values(), default=0) > 1

    found.hop_ends = next(filter(changes, pairs), None)
    if found.hop_ends is None and "order" in found.single and not found.has_hops:
        found.hop_ends = found.ends
    if found.hop_ends:
        others = (pair for pair in pairs if not changes(pair) and not set(pair) & set(found.hop_ends or ()))
        found.ends = next(others, None)
    if found.hop_ends or "link" in found.single or len(set(ids)) == len(ids):
        found.single.pop("site", None)
