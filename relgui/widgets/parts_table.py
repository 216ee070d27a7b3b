"""A table of the scenario's own parts, which is filled in as a spreadsheet is."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from itertools import dropwhile, takewhile
from typing import Any, NamedTuple, Protocol

from relcore.front.answers import Column
from relcore.front.files import pasted_block
from relcore.front.scenarios import InputError, Scenario, counted
from relgui.state.workspace import Workspace
from relgui.widgets.table import Table

Cells = Mapping[Any, Sequence[Any]]  # by the key of their row
Typed = Mapping[Any, str]  # the same, for one column

# What is typed into these is one row's own. In any other column it goes to all the chosen rows.
_OWN_TITLES = ("Name", "Label", "km", "From", "To")
_COSMETIC_TITLES = {"Label"}


class Parts(Protocol):
    """What a view tells its table."""

    def listed(self, scenario: Scenario) -> tuple[Sequence[Column], Cells]: ...

    def changed(self, scenario: Scenario, typed: Mapping[str, Typed]) -> Scenario:
        """Take what was typed, by the title of its column."""

    def pick(self, keys: list[Any]) -> None: ...

    def remove(self, keys: list[Any]) -> None: ...


class _Paste(NamedTuple):
    scenario: Scenario  # as it would become
    titles: Collection[str]
    cells: Cells  # of the rows that would change


class PartsTable(Table):
    """An edit reaches only rows that the search lets through, and only the design that it was typed for."""

    def __init__(self, workspace: Workspace, label: str, parts: Parts) -> None:
        self._workspace, self._parts = workspace, parts
        self._listed: tuple[object, ...] = ()
        self._opening = workspace.document.opening
        self._chosen_at_start: list[Hashable] = []  # when typing began
        self._paste: _Paste | None = None
        super().__init__(label, parts.pick)

    def refresh(self, search: str = "") -> None:
        workspace, wanted = self._workspace, search.strip().casefold()
        scenario, opening = workspace.scenario, workspace.document.opening
        if (
            self._listed
            and self._listed[0] is scenario
            and self._listed[1:] == (wanted, workspace.question, opening)
        ):
            return
        self._listed, self._paste = (scenario, wanted, workspace.question, opening), None
        columns, cells = self._parts.listed(scenario)
        if wanted:
            cells = {key: row for key, row in cells.items() if wanted in _words(columns, row)}
        is_in_order = self._sorting and opening == self._opening and cells.keys() == self._cells.keys()
        self._opening = opening
        if is_in_order:  # sorting again would move the rows under the one who fills them in
            self._columns, self._cells = columns, cells
            self._send()
        else:
            self.fill(columns, cells)

    def _state(self) -> dict[str, Any]:
        state = super()._state() | {"opening": self._opening}
        if self._paste:
            state["offer"] = f"This paste changes {counted(len(self._paste.cells), 'row')}."
        return state

    def _row(self, key: Hashable) -> list[Any]:
        row = super()._row(key)
        if self._paste and key in self._paste.cells:
            for at, (column, new) in enumerate(zip(self._columns, self._paste.cells[key], strict=False)):
                if column.title in self._paste.titles and new != self._cells[key][at]:
                    row[at] = {"was": row[at], "now": column.text(new)}
        return row

    def _take(self, message: Any) -> None:
        if "opening" not in message:
            super()._take(message)
        elif message["opening"] == self._workspace.document.opening:
            self._workspace.attempt(lambda: self._take_edit(message))

    def _take_edit(self, message: Any) -> None:
        match message:
            case {"begin": True}:
                self._chosen_at_start = [key for key in self._order if key in self._selection]
            case {"all": True}:
                self._parts.pick(list(self._order))
            case {"edit": str(name), "title": str(title), "typed": str(typed)}:
                keys = self._reached(name, together=title not in _OWN_TITLES)
                if (
                    self._commit(self._changed({title: dict.fromkeys(keys, typed.strip())}), [title])
                    and len(keys) > 1
                ):
                    self._workspace.say(f"{title} was set in the {len(keys):,} selected rows.")
            case {"remove": str(name)}:
                self._parts.remove(self._reached(name, together=True))
            case {"paste": str(text), "row": str(name), "title": str(title)}:
                self._offer(self._laid_out(pasted_block(text), self._reached(name, together=False)[0], title))
            case {"accept": bool(is_accepted)} if self._paste:
                paste, self._paste = self._paste, None
                if is_accepted:
                    self._commit(paste.scenario, paste.titles)
                self._send()

    def _reached(self, name: str, together: bool) -> list[Hashable]:
        key = self._key(name)
        if key is None:
            raise InputError("That row is no longer in the table, so nothing was changed.")
        if together and key in self._chosen_at_start:
            return [other for other in self._chosen_at_start if other in self._cells]
        return [key]

    def _changed(self, typed: Mapping[str, Typed]) -> Scenario:
        editable = (column.title for column in self._columns if column.editable)
        known = {title: typed[title] for title in editable if title in typed}
        return self._parts.changed(self._workspace.scenario, known)

    def _commit(self, scenario: Scenario, titles: Collection[str]) -> bool:
        return self._workspace.edit(lambda _old: scenario, cosmetic=set(titles) <= _COSMETIC_TITLES)

    def _laid_out(
        self, block: list[list[str]], corner: Hashable, title: str
    ) -> dict[str, dict[Hashable, str]]:
        """Return pasted cells by column and row, from a corner rightwards and down."""
        keys = self._order[self._order.index(corner) :]
        if len(block) > len(keys):
            raise InputError(
                f"{len(block):,} rows were pasted, and from this one down the table has {len(keys):,}."
            )
        columns = list(dropwhile(lambda column: column.title != title, self._columns))
        room = list(takewhile(lambda column: column.editable, columns))
        width = max(map(len, block), default=0)
        if width > len(room):
            raise InputError(
                f"The paste has {counted(width, 'column')}, with room for {len(room)} from this cell on."
            )
        return {
            column.title: {key: row[at] for key, row in zip(keys, block, strict=False) if at < len(row)}
            for at, column in enumerate(room[:width])
        }

    def _offer(self, typed: Mapping[str, Typed]) -> None:
        scenario = self._changed(typed)
        # By place, since a new name is a new key.
        old, new = (self._parts.listed(side)[1] for side in (self._workspace.scenario, scenario))
        cells = {key: row for key, row in zip(old, new.values(), strict=True) if row != old[key]}
        self._paste = _Paste(scenario, typed.keys(), cells) if cells else None
        if not cells:
            self._workspace.say("The table already has those values.")
        self._send()


def _words(columns: Sequence[Column], row: Sequence[Any]) -> str:
    """What a search looks in: the cells that are given, as they are shown and as they would be typed."""
    given = [(column, value) for column, value in zip(columns, row, strict=True) if value is not None]
    texts = (
        f"{column.text(value)} {value}"
        for column, value in given
        if column.editable or column.kind != "number"
    )
    return " ".join(texts).casefold()
