"""The facts and tables that an analysis gives. The terminal, the page and the report each show them."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from relcore.figures import Figure
from relcore.runs.wording import downtime_text, evidence_text, figure_text, number_text
from relcore.tabular import as_plain

Look = Literal["", "strong", "good", "checked", "warn", "bad"]
Cells = Mapping[Any, Sequence[Any]]  # by the key of their row


class Fact(NamedTuple):
    name: str
    text: str
    look: Look = ""


def _as_it_is(value: Any) -> Any:
    return value


class Column(NamedTuple):
    title: str
    show: Callable[[Any], Any] = _as_it_is  # a cell's text from its value, by which it is sorted and saved
    # "chips" shows a list of texts, and "bar" a share from 0 to 1. A "switch" is edited by a click.
    kind: Literal["text", "number", "chips", "bar", "warning", "grade", "switch"] = "text"
    editable: bool = False

    def text(self, value: Any) -> str:
        """Return a cell as one line of plain text."""
        if value is None:
            return "" if self.kind in ("warning", "bar") else "–"
        return ", ".join(self.show(value)) if self.kind == "chips" else str(self.show(value))


class Listing(NamedTuple):
    """A table. Its cells are made only for the rows that are shown."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Any]
    cells: Callable[[Any], Sequence[Any]]  # a row's values; None is a blank
    key: Callable[[Any], Hashable] | None = None  # what a row stands for; by default, its place
    about: str = ""  # how to read it
    record: Callable[[Any], Mapping[str, Any]] = as_plain  # a row as `--json` prints it

    def table(self, most: int | None = None) -> tuple[list[Column], Cells]:
        """Return the columns that are not all blank, and the cells of the first rows."""
        rows = enumerate(self.rows[:most])
        cells = {self.key(row) if self.key else place: self.cells(row) for place, row in rows}
        return without_blanks(self.columns, cells) if cells else (list(self.columns), cells)

    def records(self) -> list[dict[str, Any]]:
        """Return every row for a CSV file: its first cell as a name, and then what `--json` has."""
        return [{"name": self.columns[0].text(self.cells(row)[0]), **self.record(row)} for row in self.rows]


def without_blanks(columns: Sequence[Column], cells: Cells) -> tuple[list[Column], Cells]:
    kept = [at for at in range(len(columns)) if any(row[at] is not None for row in cells.values())]
    return [columns[at] for at in kept], {key: [row[at] for at in kept] for key, row in cells.items()}


class FigureCell(float):
    """It is sorted and saved as the estimate, and shown as the bounds where that is not trusted."""

    figure: Figure

    def __new__(cls, figure: Figure) -> "FigureCell":
        cell = super().__new__(cls, figure.estimate)
        cell.figure = figure
        return cell


def figure_column(title: str) -> Column:
    return Column(title, lambda cell: figure_text(cell.figure), "number")


def number_column(title: str, digits: int = 4) -> Column:
    return Column(title, lambda value: number_text(value, digits), "number")


def exact_column(title: str, editable: bool = False) -> Column:
    """For numbers that were given, and not computed."""
    return Column(title, "{:,.12g}".format, "number", editable)


def chips_column(title: str, most: int | None = None) -> Column:
    def show(names: Sequence[str]) -> list[str]:
        shown = list(names[:most])
        return shown if len(shown) == len(names) else [*shown, f"and {len(names) - len(shown):,} more"]

    return Column(title, show, "chips")


WEIGHT = Column("Weight", "{:,.7g}".format, "number")
A_YEAR = Column("A year", lambda chance: downtime_text(chance) or "–", "number")  # from a probability
EVIDENCE = Column("Evidence")


class Evidence:
    """The cells of the column `EVIDENCE`, or one sentence in its place where every row would say the same."""

    def __init__(self, rows: Sequence[Figure]) -> None:
        first = evidence_text(rows[0]) if rows else ""
        is_shared = bool(first) and all(evidence_text(row) == first for row in rows)
        self.sentence = f"All are {first}." if is_shared else ""

    def cell(self, row: Figure) -> str | None:
        return None if self.sentence else evidence_text(row)
