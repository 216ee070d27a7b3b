"""The ends and the paths of one circuit, from its rows."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise

from relcore.errors import InputError, quoted
from relcore.formats.circuits.columns import CircuitColumns, kind_listed, protects
from relcore.formats.columns.cells import is_blank
from relcore.formats.tables.link_table import Sheet
from relcore.formats.tables.table_header import Row
from relcore.model.circuits import Path
from relcore.model.limits import MAX_PATHS
from relcore.model.path_steps import ARROW, PathNames, Step
from relcore.model.path_text import Ends, follow, read_path

_NO_PATH = ("unprotected", "no", "any", "any route", "restored", "dynamic")


class PathReader:
    def __init__(
        self, names: PathNames, headings: Sequence[str], columns: CircuitColumns, sheet: Sheet
    ) -> None:
        self._names, self._headings, self._columns, self._sheet = names, headings, columns, sheet
        self._kinds = {heading: kind_listed(heading) for heading in headings}

    def __call__(self, name: str, rows: Sequence[Row]) -> tuple[Ends, list[Path]]:
        ends = self._ends(name, rows)
        paths: list[Path] = []
        for row, label, text, steps in self._written(name, rows):
            with self._at(row, name, label):
                if len(paths) == MAX_PATHS:
                    raise InputError(f"there are too many paths: the limit is {MAX_PATHS} for one circuit")
                if text:
                    ends, path = read_path(text, self._names, ends, self._kinds[label])
                else:
                    ends, path = self._follow(steps, ends)
            paths.append(path)
        if ends is None:
            with self._at(rows[0], name):
                raise InputError("it has neither two ends nor a path")
        return ends, paths

    def _follow(self, steps: Sequence[Step], ends: Ends | None) -> tuple[Ends, Path]:
        try:
            return follow([steps], self._names, ends)
        except InputError as error:
            if {"role", "order"} & self._columns.single.keys():
                raise
            raise InputError(
                f"{error}. To list several paths, add a column Role, or number the hops"
            ) from None

    @contextmanager
    def _at(self, row: Row, name: str, label: str = "") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            which = f", {quoted(label)}" if label else ""
            raise InputError(f"{self._sheet.place(row)}, circuit {quoted(name)}{which}: {error}.") from None

    def _ends(self, name: str, rows: Sequence[Row]) -> Ends | None:
        ends: Ends | None = None
        for row in rows:
            cells = [row.cell(column) for column in self._columns.ends or ()]
            if not any(cells):
                continue
            with self._at(row, name):
                source, target = map(self._site, cells)
                if source == target:
                    raise InputError(f"it starts and ends at {quoted(cells[0])}")
                if ends and {source, target} != set(ends):
                    raise InputError(
                        f"its ends are not those on row {rows[0].number}. Give each circuit its own id"
                    )
            ends = ends or (source, target)
        return ends

    def _site(self, cell: str) -> str:
        sites = self._site_step(cell).ids
        if len(sites) > 1:
            raise InputError(f"{len(sites)} sites are called {quoted(cell)}. Give an id")
        return sites[0]

    def _site_step(self, cell: str) -> Step:
        step = self._names.step(cell, "node") if cell else None
        if step is None or step.kind != "node":
            raise InputError(f"the network has no site {quoted(cell)}" if cell else "an end is missing")
        return step

    def _written(self, name: str, rows: Sequence[Row]) -> Iterator[tuple[Row, str, str, list[Step]]]:
        """Yield each path's first row, its heading or role, and either its text or its steps."""
        by_role: dict[str, list[Row]] = {}
        role = ""
        for row in rows:
            by_role.setdefault(role := self._cell(row, "role") or role, []).append(row)
        for role in sorted(by_role, key=protects):
            if self._columns.has_hops:
                for hops in self._in_order(name, by_role[role]):
                    if steps := self._steps(name, role, hops):
                        yield hops[0], role, "", steps
                continue
            for row in by_role[role]:
                for columns in self._columns.paths:
                    if cells := [cell for cell in map(row.cell, columns) if self._is_path(cell)]:
                        yield row, self._headings[columns[0]], ARROW.join(cells), []

    def _is_path(self, cell: str) -> bool:
        is_empty = is_blank(cell) or cell.lower() in _NO_PATH
        return not is_empty or cell in self._names.nodes or cell in self._names.links

    def _in_order(self, name: str, rows: Sequence[Row]) -> list[list[Row]]:
        """Return the rows of each path. Where a hop's number comes again, another path has begun."""
        cells = [self._cell(row, "order") for row in rows]
        if not any(cells):
            return [list(rows)]
        for row, cell in zip(rows, cells, strict=True):
            if not (cell.isdecimal() and len(cell) < 10):
                with self._at(row, name):
                    raise InputError(f"{quoted(cell)} is not the number of a hop")
        numbers = list(map(int, cells))
        if len(set(numbers)) == len(numbers):
            return [[rows[at] for at in sorted(range(len(rows)), key=numbers.__getitem__)]]
        starts = [0, *(at for at in range(1, len(rows)) if numbers[at] <= numbers[at - 1]), len(rows)]
        return [list(rows[start:end]) for start, end in pairwise(starts)]

    def _steps(self, name: str, role: str, rows: Sequence[Row]) -> list[Step]:
        steps = []
        for hop, row in enumerate(rows, 1):
            with self._at(row, name, role):
                try:
                    steps += self._hop(row)
                except InputError as error:
                    raise InputError(f"at hop {hop}, {error}") from None
        return steps

    def _hop(self, row: Row) -> list[Step]:
        if site := self._cell(row, "site"):
            return [self._site_step(site)]
        cell, ends = self._cell(row, "link"), [row.cell(column) for column in self._columns.hop_ends or ()]
        named = self._names.span(cell) if cell else None
        if cell and named is None:
            raise InputError(f"the network has no link {quoted(cell)}")
        if not any(ends):
            return [named] if named else []
        starts, stops = (self._site_step(end).ids for end in ends)
        links = [link for start in starts for stop in stops for link in self._names.between(start, stop)]
        links = [link for link in dict.fromkeys(links) if named is None or link in named.ids]
        if not links:
            who = f"the link {quoted(cell)} does not join" if named else "no link joins"
            raise InputError(f"{who} {quoted(ends[0])} and {quoted(ends[1])}")
        return [Step("link", tuple(links), cell or " – ".join(ends))]

    def _cell(self, row: Row, meaning: str) -> str:
        cell = row.cell(self._columns.single[meaning]) if meaning in self._columns.single else ""
        return cell if self._is_path(cell) else ""
