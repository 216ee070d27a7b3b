"""Which columns hold the ends of the links: ends recur and join up, as dates, ports and ids do not."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import PORT, is_date, is_number
from relcore.formats.columns.headings import column_named, names_match
from relcore.formats.columns.vocabulary import squashed
from relcore.formats.notes import Doubt, Notes, Remedy
from relcore.formats.tables.end_headings import ENDS, PLAINEST, Pair, end_columns, heading_pairs, named_end
from relcore.formats.tables.table_header import Row

_APART, _REPEAT, _JOIN = range(3)
_ROWS_JUDGED, _COLUMNS_SEARCHED = 3000, 30
_NO_NAME = re.compile(rf"{PORT}|(?:19|20)\d\d|\d*[.,]\d+ ?%?")
_WITH_PORT = re.compile(rf"(.+?)(?: ?[:|] ?\S+|[ /_.-]+\(?{PORT}\)?| ?[(\[]{PORT}[)\]])")
_BETWEEN = (
    r"\s*(?:<-+>|<=>|-+>|[↔→⇄])\s*",
    r"\s+[-–—]+\s+",
    r"\s+to\s+",
    r"\s*[–—]\s*",
    r"\s*/\s*",
    "-",
    "_",
)
_HOW = "Say which columns hold the two ends."


class Ends(NamedTuple):
    columns: tuple[int, ...]  # two, or one that holds both
    is_guess: bool = False
    between: re.Pattern[str] | None = None  # what parts the two in one cell

    def of(self, row: Row) -> tuple[str, str]:
        first = row.cell(self.columns[0])
        source, target, *_ = (
            (*self.between.split(first, 1), "") if self.between else (first, row.cell(self.columns[1]))
        )
        return source, target


class EndFinder:
    def __init__(
        self, names: Sequence[str], rows: Sequence[Row], choices: Mapping[str, str], notes: Notes
    ) -> None:
        self._names, self._choices, self._notes = names, choices, notes
        self._rows = rows[:_ROWS_JUDGED]
        self._is_whole = len(rows) <= _ROWS_JUDGED

    def find(self, *, has_headings: bool) -> Ends:
        is_told = set(ENDS) <= set(self._choices.values())
        if has_headings and "ends" not in self._choices.values() and (pair := self._by_headings()):
            # With nothing beside them, "A" and "B" could be the first link.
            is_slight = len(self._names) == 2 and (pair.family != PLAINEST or not pair.is_known)
            return Ends(pair.columns, is_slight and not is_told)
        if found := self._both_in_one():
            return found
        columns = self._without_headings().columns
        return Ends(columns, not is_told and (has_headings or columns != (0, 1)))

    def has_names(self) -> bool:
        """Whether the user, the headings or the cells offer any names of ends side by side."""
        is_told = not {*ENDS, "ends"}.isdisjoint(self._choices.values())
        pairs = (pair for pair in heading_pairs(self._names, self._choices) if not self._holds_dates(pair))
        return is_told or any(pairs) or bool(self._by_cells() or self._both_in_one())

    def _by_headings(self) -> Pair | None:
        """None if no pair that the headings offer can be the ends."""
        pairs = heading_pairs(self._names, self._choices)
        if set(ENDS) <= set(self._choices.values()):
            return pairs[0] if pairs else None
        fits = {pair: self._fit(pair) for pair in pairs if not self._holds_dates(pair)}
        odd = {pair for pair in fits if self._holds(pair, _NO_NAME.fullmatch)}
        ranked = sorted(
            fits, key=lambda p: (p in odd, not fits[p], not p.is_mirrored, p.kind, -fits[p], p.family, p)
        )
        if not ranked:
            return None
        ranked.sort(key=lambda pair: not (self._is_source_and_target(pair) and fits[pair] == _JOIN))
        best = ranked[0]
        rivals = [pair for pair in ranked[1:] if pair not in odd and fits[pair] >= max(fits[best], _REPEAT)]
        rivals.sort(key=lambda pair: not {*pair.columns}.isdisjoint(best.columns))
        if fits[best] != _JOIN and (found := self._by_cells()):
            if (not fits[best] or self._holds(best, is_number)) and len(self._rows) > 2:
                return None
            self._notes.caution(f"The ends might be {self._words(found)} instead.", self._remedy(found))
        for rival in (
            pair for pair in rivals if pair.is_mirrored or fits[pair] > fits[best] or not best.is_mirrored
        ):
            finer, coarser = self._follows(rival, best), self._follows(best, rival)
            if not finer and not coarser:
                question = (
                    f"The ends could be {self._words(best)}, or {self._words(rival)}. "
                    "If both list links, put them in one table."
                )
                raise Doubt(question, [self._remedy(best), self._remedy(rival)])
            if finer != coarser:
                text = (
                    f"The nodes are those of {self._words(best)}. {self._words(rival)} give another network."
                )
                self._notes.caution(text, self._remedy(rival))
        return best

    def _without_headings(self) -> Pair:
        """The user's choice, the columns that join up, or the first that mean nothing else."""
        ends = {meaning: self._position(given) for given, meaning in self._choices.items() if meaning in ENDS}
        free = [at for at in self._free() if at not in ends.values()]
        first = None
        if len(free) + len(ends) >= 2:
            source, target = (ends[end] if end in ends else free.pop(0) for end in ENDS)
            first = Pair(source, target)
        if first and (ends or (self._fit(first) == _JOIN and not self._holds(first, is_date))):
            return first
        if found := self._by_cells():
            return found
        named = {side for side in map(named_end, self._names) if side is not None}
        if len(named) == 1:
            has, lacks = ENDS if named == {0} else ENDS[::-1]
            raise Doubt(
                f'The table has a column for the {has} of each link, but none headed "{lacks}".', self._any()
            )
        if not first or named or self._holds(first, is_date):
            raise Doubt(f"No two columns seem to hold the ends of the links. {_HOW}", self._any())
        return first

    def _both_in_one(self) -> Ends | None:
        """A column such as "Oslo - Bergen", and what stands between its names."""
        chosen = [self._position(given) for given, meaning in self._choices.items() if meaning == "ends"]
        if not chosen and (self._by_cells() or set(ENDS) & set(self._choices.values())):
            return None
        for column in chosen or range(min(len(self._names), _COLUMNS_SEARCHED)):
            cells = [cell for row in self._rows if (cell := row.cell(column))]
            for between in map(re.compile, _BETWEEN):
                halves = [between.split(cell) for cell in cells]
                if halves and all(len(pair) == 2 and all(pair) for pair in halves):
                    is_text = not any(
                        is_number(pair[0]) and " " not in cell
                        for pair, cell in zip(halves, cells, strict=True)
                    )
                    if chosen or (is_text and _fit([(a, b) for a, b in halves]) == _JOIN):
                        return Ends((column,), between=between)
        if chosen:
            raise InputError(
                f"Each cell of {quoted(self._names[chosen[0]])} needs two names, as in Oslo - Bergen."
            )
        return None

    def check_joined(self, pair: Pair, ends: Sequence[tuple[str, str]]) -> None:
        if len(ends) > 2 and _fit(ends) == _APART and not set(ENDS) <= set(self._choices.values()):
            raise Doubt(
                f"No name recurs in {self._words(pair)}, so no two links meet: these may be ports or ids. "
                f"{_HOW} If none do, export the table again with the names of the sites or devices.",
                [self._remedy(pair)],
            )

    def _position(self, given: str) -> int:
        for at, name in enumerate(self._names):
            if names_match(given, name) or str(given) == str(at + 1):
                return at
        raise InputError(f"The table has no column {quoted(given)}.")

    def _free(self, *meanings: str) -> list[int]:
        columns = (column_named(name, self._choices) for name in self._names[:_COLUMNS_SEARCHED])
        coordinates = {name for name, (_, meaning) in end_columns(self._names).items() if meaning != "label"}
        return [
            at
            for at, column in enumerate(columns)
            if column.meaning in (None, *meanings) and column.name not in coordinates
        ]

    def _by_cells(self) -> Pair | None:
        """The two columns of words that have most of their names in common."""
        columns = {at: {row.cell(at) for row in self._rows} - {""} for at in self._free()}
        worded = {
            at: names
            for at, names in columns.items()
            if len(names) > 1
            and not any(is_number(name) or is_date(name) or re.fullmatch(PORT, name) for name in names)
        }
        shares = {
            Pair(one, other): len(worded[one] & worded[other]) / len(worded[one] | worded[other])
            for one, other in combinations(worded, 2)
            if len(worded[one] | worded[other]) > 2
            and all(row.cell(one) != row.cell(other) for row in self._rows[:20])
        }
        return max((pair for pair in shares if shares[pair] >= 0.2), key=shares.__getitem__, default=None)

    def _ends(self, pair: Pair) -> list[tuple[str, str]]:
        ends = ((row.cell(pair.source), row.cell(pair.target)) for row in self._rows)
        return [(source, target) for source, target in ends if source and target]

    def _fit(self, pair: Pair) -> int:
        fit = _fit(without_ports(self._ends(pair)))
        return fit if self._is_whole else max(fit, _REPEAT)

    def _holds_dates(self, pair: Pair) -> bool:
        return not self._is_source_and_target(pair) and self._holds(pair, is_date)

    def _is_source_and_target(self, pair: Pair) -> bool:
        """Under these headings even 10.1.12 or eth0 is a name."""
        return [squashed(self._names[at]) for at in pair.columns] in (["source", "target"], ["src", "dst"])

    def _holds(self, pair: Pair, is_such: Callable[[str], object]) -> bool:
        ends = self._ends(pair)[:100]
        return any(2 * sum(bool(is_such(end[side])) for end in ends) > len(ends) for side in (0, 1))

    def _follows(self, pair: Pair, other: Pair) -> bool:
        """Whether a name in `pair` always stands by the same one in `other`, as a router has one site."""
        beside: dict[str, str] = {}
        columns = list(zip(pair.columns, other.columns, strict=True))
        cells = ((row.cell(own), row.cell(its)) for row in self._rows for own, its in columns)
        return all(beside.setdefault(name, its) == its for name, its in cells if name and its)

    def _words(self, pair: Pair) -> str:
        return f"{quoted(self._names[pair.source])} and {quoted(self._names[pair.target])}"

    def _remedy(self, pair: Pair) -> Remedy:
        source, target = self._names[pair.source], self._names[pair.target]
        return Remedy(f"{source} – {target}", "columns", {source: "source", target: "target"})

    def _any(self) -> list[Remedy]:
        pairs = (Pair(*two) for two in combinations(self._free("id", "label", "weight")[:4], 2))
        return [self._remedy(pair) for pair in sorted(pairs, key=self._fit, reverse=True)[:3]]


def without_ports(ends: Sequence[tuple[str, str]]) -> Sequence[tuple[str, str]]:
    """The devices of ends such as "Oslo:eth1", if each of those meets only one other, as a port does."""
    if not ends or not all(map(_WITH_PORT.fullmatch, (name[:100] for name in ends[0]))):
        return ends
    devices = {name: _WITH_PORT.fullmatch(name[:100]) for pair in ends for name in pair}
    other: dict[str, str] = {}
    if not all(other.setdefault(a, b) == b for pair in ends for a, b in (pair, pair[::-1]) if devices[a]):
        return ends
    names = {name: found[1] if found else name for name, found in devices.items()}
    return ends if len(set(names.values())) in (1, len(names)) else [(names[a], names[b]) for a, b in ends]


def _fit(ends: Sequence[tuple[str, str]]) -> int:
    sources, targets = ({end[side] for end in ends if end[0] != end[1]} for side in (0, 1))
    if len(sources | targets) == 2 * len({frozenset(end) for end in ends if end[0] != end[1]}) > 2:
        return _APART
    return _JOIN if sources & targets else _REPEAT if len(sources | targets) < 2 * len(ends) else _APART
