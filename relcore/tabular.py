"""Results as tables: in a notebook, and for pandas."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from html import escape
from typing import TYPE_CHECKING, Any

from relcore.model import Element, Law
from relcore.model.law_text import law_text

if TYPE_CHECKING:
    import pandas as pd

_MOST_SHOWN = 30
_RANGES = ("interval", "bounds")


class Plain(tuple):
    """Items that are plain data already, and too many to go through again."""


def record_of(row: Any) -> Mapping[str, Any]:
    """Return a row's public attributes: its own `record`, those that it lists in `PUBLIC`, or its fields."""
    if isinstance(row, Mapping):
        return row
    if hasattr(row, "record"):
        return row.record()
    names = row.PUBLIC.split() if hasattr(row, "PUBLIC") else [one.name for one in fields(row)]
    return {name: getattr(row, name) for name in names}


def as_plain(value: Any) -> Any:
    """Return rows, and all that they hold, as the data that `--json` prints."""
    if value is None or isinstance(value, float | int | Plain):
        return value
    if isinstance(value, str):
        return str(value)
    if isinstance(value, Element):
        return {"kind": value.kind, "id": value.id}
    if isinstance(value, Law):
        return law_text(value)
    if isinstance(value, Mapping) or is_dataclass(value):
        return {name: as_plain(item) for name, item in record_of(value).items()}
    return tuple(map(as_plain, value)) if isinstance(value, tuple | list) else value


def with_ranges_split(record: Mapping[str, Any]) -> dict[str, Any]:
    """Return it with two columns for each range, and one for each tier's probability."""
    flat = {}
    for name, value in record.items():
        if name in _RANGES:
            flat[f"{name}_low"], flat[f"{name}_high"] = value
        elif name == "tiers":
            flat |= {f"probability of {tier['name']}": tier["probability"] for tier in map(record_of, value)}
        else:
            flat[name] = value
    return flat


class Tabular:
    """A base for what the public functions return. A dataclass is one row, unless `_rows` says otherwise."""

    def to_pandas(self) -> "pd.DataFrame":
        """The table as a DataFrame. An interval takes two columns, `…_low` and `…_high`."""
        import pandas as pd

        return pd.DataFrame([with_ranges_split(record_of(row)) for row in self._rows()])

    def _rows(self) -> Sequence[Any]:
        """Dataclasses or mappings."""
        return [self]

    def _repr_html_(self) -> str:
        rows = self._rows()
        if len(rows) == 1 and rows[0] is self:
            facts = record_of(self).items()
            return _table((), ((name, value) for name, value in facts if value not in (None, ())))
        shown = [record_of(row) for row in rows[:_MOST_SHOWN]]
        table = _table(shown[0], (row.values() for row in shown)) if shown else "<p>No rows.</p>"
        more = [f"The first {_MOST_SHOWN} of {len(rows):,} rows."] if len(rows) > _MOST_SHOWN else []
        lines = (*more, *self._summary(), *getattr(self, "notes", ()))
        return table + "".join(f"<p{_LITERAL}>{escape(line)}</p>" for line in lines)

    def _summary(self) -> list[str]:
        """The figures that stand beside the rows."""
        facts = record_of(self).items() if hasattr(self, "__dataclass_fields__") else ()
        return [f"{name}: {_text(value)}" for name, value in facts if isinstance(value, float | int | str)]


# Jupyter would typeset a label such as "$x$".
_LITERAL = ' class="tex2jax_ignore mathjax_ignore"'


def _table(headings: Iterable[str], rows: Iterable[Iterable[Any]]) -> str:
    head = "".join(f'<th style="text-align: left">{escape(name)}</th>' for name in headings)
    cells = ("".join(f'<td style="text-align: left">{escape(_text(v))}</td>' for v in row) for row in rows)
    body = "".join(f"<tr>{row}</tr>" for row in cells)
    return f"<table{_LITERAL}>{head and f'<thead><tr>{head}</tr></thead>'}<tbody>{body}</tbody></table>"


def _text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.7g}"
    if hasattr(value, "__dataclass_fields__"):
        return ", ".join(f"{name} {_text(field)}" for name, field in record_of(value).items())
    if not isinstance(value, tuple | list):
        return "–" if value is None else str(value)
    if hasattr(value, "_fields"):  # an element: its kind and its id
        return " ".join(map(_text, value))
    is_range = len(value) == 2 and all(isinstance(end, float) for end in value)
    return (" to " if is_range else "; ").join(map(_text, value))
