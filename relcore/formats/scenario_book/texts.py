"""Any text in a cell, such that it comes back as it was, whichever spreadsheet has saved it since."""

import json
import re
from collections.abc import Iterable, Iterator

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import spreadsheet_fault
from relcore.formats.scenario_book.layout import EXAMPLE, LONG_TEXTS

_MOST_LETTERS = 16_000  # a cell holds 32,767 units of UTF-16, and a letter may take two
_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_LONG = re.compile(r"\[long text (\d+)\]")
_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{1,4}_)")  # how Excel itself spells a control character
_MISTAKEN = re.compile(
    rf"{_QUOTED}|{_LONG.pattern}|P(?:\d+D)?T\d+H\d+M[\d.]+S|{re.escape(EXAMPLE)}.*", re.DOTALL
)
_ITEM = re.compile(rf"\s*(?:({_QUOTED})\s*(?=[;\n]|\Z)|([^;\n]+))")


def guarded(text: str) -> str:
    """Return it in quotation marks, with JSON's escapes, if a cell would not keep it as it is.

    >>> guarded("=1+1"), guarded(" a"), guarded("")
    ('=1+1', '" a"', '""')
    """
    is_kept = text and text == text.strip() and text.replace("\n", "").isprintable()
    if is_kept and not (_MISTAKEN.fullmatch(text) or _ESCAPE.search(text) or spreadsheet_fault(text)):
        return text
    return _ESCAPE.sub(r"\\u005f", in_quotes(text))


def in_quotes(text: str) -> str:
    return json.dumps(text, ensure_ascii=not text.isprintable())


def unguarded(cell: str) -> str:
    try:
        return json.loads(cell) if cell[:1] == '"' and re.fullmatch(_QUOTED, cell) else cell
    except ValueError:
        return cell


def list_text(names: Iterable[str]) -> str:
    return "; ".join(
        name if name == name.strip() and not re.search('[;"\n]', name) else in_quotes(name) for name in names
    )


def list_items(text: str) -> list[str]:
    items = (unguarded(found[1]) if found[1] else found[2].strip() for found in _ITEM.finditer(text))
    return [item for item in items if item]


class LongTexts:
    """What is too long for one cell stands in pieces on a sheet of its own, and the cell points there."""

    def __init__(self) -> None:
        self._pieces: dict[str, list[str]] = {}

    def shortened(self, cell: str) -> str:
        if len(cell) <= _MOST_LETTERS:
            return cell
        number = str(len(self._pieces) + 1)
        self._pieces[number] = [cell[at : at + _MOST_LETTERS] for at in range(0, len(cell), _MOST_LETTERS)]
        return f"[long text {number}]"

    def rows(self) -> Iterator[tuple[int, str]]:
        """Bars keep the spaces at a piece's ends."""
        return ((int(number), f"|{piece}|") for number, pieces in self._pieces.items() for piece in pieces)

    def add(self, number: str, cell: str) -> None:
        self._pieces.setdefault(number, []).append(cell.removeprefix("|").removesuffix("|"))

    def whole(self, cell: str) -> str:
        if not (found := _LONG.fullmatch(cell)):
            return cell
        if found[1] not in self._pieces:
            raise InputError(f"{quoted(cell)} is not on the sheet {quoted(LONG_TEXTS)}, or is used twice.")
        return "".join(self._pieces.pop(found[1]))  # once only, or a small file could fill the memory
