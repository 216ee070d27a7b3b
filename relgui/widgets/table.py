"""A table in the page's style. Python sorts it and sends one page at a time; all its text stays literal."""

import json
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Any

import param

from relcore.front.answers import Column, Listing, without_blanks
from relgui.resources import script, styles
from relgui.widgets.basic import SHRINKS, Component

_PAGE_ROWS = 100
_SPARE_ROWS = 5  # of the next page and the last, so that typing need not wait for a page to turn
_GRADES = {"pass": "✓\N{NO-BREAK SPACE}pass", "fail": "✗\N{NO-BREAK SPACE}fail"}


class Table(Component):
    """Rows have keys. `on_pick` gets those of the rows now chosen; `on_switch` that of a switch's row."""

    chosen = param.String("[]")  # apart from the rows, so that choosing one does not send them again

    _esm = script("table")
    _stylesheets = styles("table")

    def __init__(
        self,
        label: str,
        on_pick: Callable[[list[Any]], object] | None = None,
        on_switch: Callable[[Any], object] | None = None,
        **layout: Any,
    ) -> None:
        super().__init__(
            self._take, **{"sizing_mode": "stretch_both", "margin": 0, "styles": SHRINKS, **layout}
        )
        self._label, self._on_pick, self._on_switch = label, on_pick, on_switch
        self._columns: Sequence[Column] = ()
        self._cells: Mapping[Hashable, Sequence[Any]] = {}
        self._order: list[Hashable] = []
        self._selection: Collection[Hashable] = ()
        self._sorting: tuple[str, bool] | None = None  # a title, and whether it is descending
        self._page = 0
        self._send()

    def fill(
        self, columns: Sequence[Column], cells: Mapping[Any, Sequence[Any]], drop_blank: bool = False
    ) -> None:
        """With `drop_blank`, a column that holds only None is left out."""
        self._columns, self._cells = without_blanks(columns, cells) if drop_blank else (columns, cells)
        self._sort()

    def take(self, listing: Listing, but: Collection[str] = ()) -> None:
        """Show one of the library's tables, without the columns that have these titles."""
        columns, cells = listing.table()
        blanked = {
            key: [None if column.title in but else value for column, value in zip(columns, row, strict=True)]
            for key, row in cells.items()
        }
        self.fill(columns, blanked, drop_blank=True)

    def mark(self, keys: Collection[Hashable]) -> None:
        """Mark these rows, and turn to the first unless one is on this page."""
        if keys == self._selection:
            return
        self._selection = keys
        places = [at for at, key in enumerate(self._order) if key in keys]
        if places and all(at // _PAGE_ROWS != self._page for at in places):
            self._page = places[0] // _PAGE_ROWS
            self._send()
        self._send_marks()

    def rows(self) -> list[dict[str, Any]]:
        """For a CSV file."""
        return [
            {
                column.title: " + ".join(value) if column.kind == "chips" else value
                for column, value in zip(self._columns, self._cells[key], strict=True)
                if column.kind != "bar"
            }
            for key in self._order
        ]

    def _sort(self) -> None:
        self._order, titles = list(self._cells), [column.title for column in self._columns]
        if self._sorting and self._sorting[0] in titles:
            at = titles.index(self._sorting[0])
            self._order.sort(key=lambda key: _rank(self._cells[key][at]), reverse=self._sorting[1])
        self._send()

    def _named(self, start: int, stop: int) -> dict[str, Hashable]:
        """Return the keys of some rows, counted from the top of the page, by their names in the browser."""
        top = self._page * _PAGE_ROWS
        return {repr(key): key for key in self._order[max(0, top + start) : top + stop]}

    def _key(self, name: str) -> Hashable | None:
        return next((key for key in self._order if repr(key) == name), None)

    def _row(self, key: Hashable) -> list[Any]:
        return [_shown(column, value) for column, value in zip(self._columns, self._cells[key], strict=True)]

    def _state(self) -> dict[str, Any]:
        spans = {
            "before": (-_SPARE_ROWS, 0),
            "rows": (0, _PAGE_ROWS),
            "after": (_PAGE_ROWS, _PAGE_ROWS + _SPARE_ROWS),
        }
        return {
            **{
                part: [(name, self._row(key)) for name, key in self._named(*span).items()]
                for part, span in spans.items()
            },
            "columns": [(column.title, column.kind, column.editable) for column in self._columns],
            "label": self._label,
            "sorting": self._sorting,
            "page": self._page,
            "pages": self._pages,
            "picks": bool(self._on_pick),
        }

    @property
    def _pages(self) -> int:
        return -(-len(self._order) // _PAGE_ROWS)

    def _send(self) -> None:
        self._page = max(0, min(self._page, self._pages - 1))
        self.show(self._state())
        self._send_marks()

    def _send_marks(self) -> None:
        on_page = self._named(0, _PAGE_ROWS)
        self.chosen = json.dumps([name for name, key in on_page.items() if key in self._selection])

    def _take(self, message: Any) -> None:
        match message:
            case {"page": int(page)}:
                self._page = page
                self._send()
            case {"sort": str(title)}:  # up, then down, then as it came
                turns = {(title, False): (title, True), (title, True): None}
                self._sorting, self._page = turns.get(self._sorting or ("", False), (title, False)), 0
                self._sort()
            case {"pick": [*names], "adding": bool(adding)} if self._on_pick:
                keys = self._named(0, _PAGE_ROWS)
                elsewhere = [key for key in self._selection if adding and repr(key) not in keys]
                self._on_pick(elsewhere + [keys[name] for name in names if name in keys])
            case {"switch": str(name)} if self._on_switch and (key := self._key(name)) is not None:
                self._on_switch(key)


def _shown(column: Column, value: Any) -> Any:
    if value is None:
        return ""
    return _GRADES.get(value, value) if column.kind == "grade" else column.show(value)


def _rank(value: Any) -> tuple[int, Any]:
    """Numbers, then ids that are numbers, then words, then blanks."""
    if isinstance(value, int | float):
        return 0, value
    words = str(value).casefold()
    return (3, "") if value is None else (1, (len(words), words)) if words.isdecimal() else (2, words)
