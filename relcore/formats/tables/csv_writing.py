"""Links and results for a spreadsheet, in which no text turns into a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from relcore.model import Link, Node, Scenario
from relcore.model.fields import fields_of, is_set, numbers_of
from relcore.model.law_text import law_text
from relcore.tabular import with_ranges_split

# What starts a formula, or a comment for our own reader, behind any apostrophes of the text's own.
_NEEDS_GUARD = re.compile(r"'*(?:\s*[=+\-@#%＝＋－＠]|//|[\t\r])")
_NEVER_MISSED = ("nodes", "links", "shocks", "name", "description")  # or named in more detail


def guarded(text: str) -> str:
    return "'" + text if _NEEDS_GUARD.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text[:1] == "'" and _NEEDS_GUARD.match(text) else text


def is_our_table(headings: Sequence[str]) -> bool:
    return headings[:3] == ["id", "source", "target"] and {"failure", "shared_risk_groups"} <= set(headings)


def group_names(cell: str) -> list[str]:
    """Return the shocks that a cell of our own table names.

    >>> group_names('A, B; "x; y"; none')
    ['A, B', 'x; y', 'none']
    """
    found = re.finditer(r'\s*(?:"((?:[^"]|"")*)"\s*(?=;|$)|([^;]+))', cell)
    names = (match[2].strip() if match[1] is None else match[1].replace('""', '"') for match in found)
    return [name for name in names if name]


def _group_text(name: str) -> str:
    is_plain = name == name.strip() and not re.search('[;"]', name)
    return name if is_plain else '"' + name.replace('"', '""') + '"'


def links_csv(scenario: Scenario) -> bytes:
    groups: dict[str, list[str]] = {}
    for shock in scenario.resolved_shocks:
        for link_id in shock.links:
            groups.setdefault(link_id, []).append(shock.id)
    labels = {node.id: node.label for node in scenario.nodes if node.label}
    rows = [
        {"id": link.id, "source": link.source, "target": link.target}
        | (
            {"source_label": labels.get(link.source), "target_label": labels.get(link.target)}
            if labels
            else {}
        )
        | {
            "length_km": link.length_km,
            "failure": law_text(scenario.law(link)).replace("ε", "eps"),
            "shared_risk_groups": "; ".join(map(_group_text, groups.get(link.id, ()))),
        }
        | {name: value for name in numbers_of(Link) if (value := getattr(link, name)) is not None}
        for link in scenario.links
    ]
    return _csv(rows, ("id", "source", "target"))


def lost_in_csv(scenario: Scenario) -> tuple[str, ...]:
    """The parts of this scenario that a table of links cannot hold."""
    lost = [
        field.title if name == "epsilon" else f"the {field.title}"
        for name, field in fields_of(Scenario).items()
        if name not in _NEVER_MISSED and is_set(scenario, name)
    ]
    if scenario.question == scenario.suggested_question == "contact":  # as it is for any table of links
        lost.remove("the question")
    for name, field in fields_of(Node).items():
        if field.form not in ("id", "text") and any(is_set(node, name) for node in scenario.nodes):
            lost.append(f"the nodes' {field.title}s")
    linked = {end for link in scenario.links for end in (link.source, link.target)}
    others = {
        "the shocks' probabilities": scenario.shocks,
        "the nodes under shocks": any(shock.nodes for shock in scenario.resolved_shocks),
        "the regions": any(shock.region for shock in scenario.shocks),
        "the routes": any(link.route for link in scenario.links),
        "the nodes without links": len(linked) < len(scenario.nodes),
    }
    return tuple(dict.fromkeys([*lost, *(name for name, is_present in others.items() if is_present)]))


def results_csv(rows: Iterable[Mapping[str, Any]]) -> bytes:
    """A line for each row of plain data, with ranges in two columns and a column for each tier."""
    flat = (with_ranges_split(row) for row in rows)
    return _csv([{key: _cell(key, value) for key, value in row.items()} for row in flat], ())


def _cell(key: str, value: Any) -> Any:
    """Sentences follow one another, and other lists have semicolons between their items."""
    if isinstance(value, Mapping):
        return " ".join(map(str, value.values()))
    if not isinstance(value, list | tuple):
        return value
    return (" " if key in ("warnings", "notes") else "; ").join(str(_cell(key, item)) for item in value)


def _csv(rows: Sequence[Mapping[str, Any]], first_columns: Sequence[str]) -> bytes:
    columns = list(dict.fromkeys([*first_columns, *(key for row in rows for key in row)]))
    output = io.StringIO()
    writer = csv.writer(output)
    table: list[Sequence[Any]] = [columns, *([row.get(column) for column in columns] for row in rows)]
    for cells in table:
        writer.writerow([guarded(cell) if isinstance(cell, str) else cell for cell in cells])
    text = output.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel needs the mark to see UTF-8
