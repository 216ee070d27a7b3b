"""Printing. Everything passes through `plain`, so that no label acts as markup or as a terminal escape."""

import json
import math
import re
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_MOST_INDENTED = 1_000_000  # characters

Cell = str | Text


def plain(text: Cell, style: str = "") -> Text:
    if isinstance(text, Text):
        return text
    return Text(_CONTROL.sub(lambda found: ascii(found[0])[1:-1], text), style)


def console(*, stderr: bool = False) -> Console:
    """Into a file or a pipe, rows stay on one line."""
    is_terminal = (sys.stderr if stderr else sys.stdout).isatty()
    return Console(
        stderr=stderr, width=None if is_terminal else 240, markup=False, emoji=False, highlight=False
    )


def print_line(text: str = "", style: str = "") -> None:
    console().print(plain(text, style), soft_wrap=True)


def print_aside(text: str, *, is_warning: bool = False) -> None:
    console(stderr=True).print(plain(text, "yellow" if is_warning else "dim"), soft_wrap=True)


def print_check(caution: str) -> None:
    print_aside(f"Check: {caution}", is_warning=True)


def print_error(text: str) -> None:
    for line in text.split("\n"):  # a file's questions come one to a line
        console(stderr=True).print(plain("Error: ", "bold red") + plain(line), soft_wrap=True)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for heading in headings:
        table.add_column(plain(heading), overflow="fold")
    _print_rows(table, rows)


def print_facts(facts: Iterable[tuple[Cell, Cell]]) -> None:
    """Names on the left and values on the right."""
    table = Table.grid(padding=(0, 2))
    table.add_column(style="dim", no_wrap=True)
    table.add_column(overflow="fold")
    _print_rows(table, facts)


def _print_rows(table: Table, rows: Iterable[Sequence[Cell]]) -> None:
    for row in rows:
        table.add_row(*map(plain, row))
    screen = console()
    with screen.capture() as captured:
        screen.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def print_json(value: Any) -> None:
    """A long text is not indented, since that takes ten times as long and nobody reads it."""
    try:
        text = json.dumps(value, allow_nan=False)
    except ValueError:
        value = _finite(value)
        text = json.dumps(value)
    print(json.dumps(value, indent=2) if len(text) <= _MOST_INDENTED else text)


def _finite(value: Any) -> Any:
    """JSON has no infinity and no NaN, so they become null."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print_aside(note)
