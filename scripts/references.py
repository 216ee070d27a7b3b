"""The manual's two generated pages: every command's options, and the Python API."""

import html
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import typer

import relcore
from relcore.cli import app_for
from relcore.methods.table import METHODS
from relcore.questions.findings import Findings
from relgui.cli import command as page_command

# A class's other members are the project's own, and may change.
PUBLIC_MEMBERS = {"Scenario": ["at"], "Result": ["to_dict", "to_pandas"], "Findings": ["to_pandas"]}
SHARED_FROM = 4  # an option that so many commands take is described once

Row = tuple[str, ...]


def api_page() -> str:
    public = [getattr(relcore, name) for name in sorted(relcore.__all__, key=str.swapcase)]
    entries = (
        f"::: {one.__module__}.{one.__name__}\n"
        f"    options: {{members: {PUBLIC_MEMBERS.get(one.__name__, 'false')}, inherited_members: true}}"
        for one in (*public, Findings)
    )
    return "\n\n".join(("# API reference", *entries))


def options_page() -> str:
    group: Any = typer.main.get_command(app_for([]))
    commands = {f"relcore {name}": command for name, command in group.commands.items()}
    commands["relgui"] = typer.main.get_command(page_command)
    rows = {name: list(_parameter_rows(command)) for name, command in commands.items()}
    every_row = [row for own in rows.values() for row in own]
    shared = [row for row in dict.fromkeys(every_row) if every_row.count(row) >= SHARED_FROM]

    parts = ["# Every option"]
    for name, command in commands.items():
        parts += [f"## {name}", command.help]
        if own := [row for row in rows[name] if row not in shared]:
            parts.append(_table(("Option", "Default", "Meaning"), own))
        if common := [row[0] for row in rows[name] if row in shared]:
            parts.append(f"It takes these [shared options](#shared-options): {', '.join(common)}.")
    parts += ["## Shared options", _table(("Option", "Default", "Meaning"), shared)]
    parts += ["## The methods' options", _table(("Option", "Default", "Meaning", "Methods"), _method_rows())]
    return "\n\n".join(parts)


def _parameter_rows(command: Any) -> Iterator[Row]:
    for parameter in command.params:
        if not parameter.hidden:
            is_option = parameter.param_type_name == "option"
            words = [parameter.opts[0], parameter.metavar] if is_option else [parameter.metavar or "FILE"]
            heading = parameter.rich_help_panel
            meaning = f"*{heading}.* {parameter.help}" if heading else parameter.help or ""
            yield _code(" ".join(filter(None, words))), _default(parameter.default), meaning


def _method_rows() -> list[Row]:
    takers: dict[Row, list[str]] = defaultdict(list)
    for method in METHODS.values():
        for option in method.options:
            choices = f" One of: {', '.join(option.choices)}." if option.choices else ""
            takers[_code(option.name), _default(option.default), option.help + choices].append(method.name)
    return [(*row, ", ".join(map(_code, names))) for row, names in takers.items()]


def _default(value: object) -> str:
    return _code(str(value).lower()) if value else ""


def _code(text: str) -> str:
    """In HTML, because a bar between backticks would end a table's cell."""
    return f"<code>{html.escape(text).replace('|', '&#124;')}</code>"


def _table(headings: Row, rows: Iterable[Row]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (headings, ("---",) * len(headings), *rows))
