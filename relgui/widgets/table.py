"""A table in the page's style. Python sorts it and sends one page at a time; all its text stays literal."""

import json
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Any

import param

from relcore.front.answers import Column, Listing, without_blanks
from relgui.resources import script, styles
from relgui.widgets.basic import SHRINKS, Component

_PAGE_ROWS = 100
_GRADES = {"pass": "✓ pass", "fail": "✗ fail"}


class Table(Component):
    """Rows have keys. `on_pick` gets those of the rows now chosen; `on_edit` a key, a title and a text."""

    chosen = param.String("[]")  # apart from the rows, so that choosing one does not send them again

    _esm = script("table")
    _stylesheets = styles("table")

    def __init__(
        self,
        label: str,
        on_pick: Callable[[list[Any]], object] | None = None,
        on_edit: Callable[[Any, str, str], object] | None = None,
        **layout: Any,
    ) -> None:
        super().__init__(
            self._take, **{"sizing_mode": "stretch_both", "margin": 0, "styles": SHRINKS, **layout}
        )
        self._label, self._on_pick, self._on_edit = label, on_pick, on_edit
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

    def _on_page(self) -> dict[str, Hashable]:
        return {repr(key): key for key in self._order[self._page * _PAGE_ROWS :][:_PAGE_ROWS]}

    def _send(self) -> None:
        pages = -(-len(self._order) // _PAGE_ROWS)
        self._page = max(0, min(self._page, pages - 1))
        rows = [
            (
                name,
                [
                    _shown(column, value)
                    for column, value in zip(self._columns, self._cells[key], strict=True)
                ],
            )
            for name, key in self._on_page().items()
        ]
        columns = [(column.title, column.kind, column.editable) for column in self._columns]
        about = {"label": self._label, "sorting": self._sorting, "page": self._page, "pages": pages}
        self.show({**about, "columns": columns, "rows": rows, "picks": bool(self._on_pick)})
        self._send_marks()

    def _send_marks(self) -> None:
        self.chosen = json.dumps([name for name, key in self._on_page().items() if key in self._selection])

    def _take(self, message: Any) -> None:
        keys = self._on_page()
        match message:
            case {"page": int(page)}:
                self._page = page
                self._send()
            case {"sort": str(title)}:  # up, then down, then as it came
                turns = {(title, False): (title, True), (title, True): None}
                self._sorting, self._page = turns.get(self._sorting or ("", False), (title, False)), 0
                self._sort()
            case {"pick": [*names], "adding": bool(adding)} if self._on_pick:
                elsewhere = [key for key in self._selection if adding and repr(key) not in keys]
                self._on_pick(elsewhere + [keys[name] for name in names if name in keys])
            case {"edit": str(name), "title": str(title), "typed": str(typed)} if (
                self._on_edit and name in keys
            ):
                self._on_edit(keys[name], title, typed.strip())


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
