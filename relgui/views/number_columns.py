"""A part's numbers as editable columns, as the model declares them."""

from collections.abc import Collection, Mapping

from relcore.front.answers import Column
from relcore.front.scenarios import DeclaredField, Element, Scenario, numbers_of, parse_length, parse_number


class NumberColumns:
    """The fields of these `features`, where "" stands for none. Positions are left to the canvas."""

    def __init__(self, part_type: type, features: Collection[str], only: Collection[str] = ()) -> None:
        self._fields = {
            name: field
            for name, field in numbers_of(part_type).items()
            if field.feature in features and not field.is_position and (name in only or not only)
        }
        self.columns = [_column(field) for field in self._fields.values()]

    def cells(self, part: object) -> list[float | None]:
        values = ((getattr(part, name), field) for name, field in self._fields.items())
        return [field.if_absent if value is None else value for value, field in values]

    def changed(self, scenario: Scenario, title: str, typed: Mapping[Element, str]) -> Scenario:
        """Take what was typed into the column with this title. A blank takes a value away."""
        name, field = next((name, field) for name, field in self._fields.items() if _title(field) == title)
        return scenario.with_values(name, {part: _read(field, text) for part, text in typed.items()})


def _read(field: DeclaredField, text: str) -> float | None:
    if text in ("", "–"):
        return None
    return parse_length(text) if field.unit == "km" else parse_number(text, field.unit)


def _title(field: DeclaredField) -> str:
    return field.short_title or field.title.capitalize()


def _column(field: DeclaredField) -> Column:
    digits = 5 if field.unit else 12  # what has a unit was measured, and its last digits mean nothing
    return Column(_title(field), lambda value: f"{value:,.{digits}g}", "number", editable=True)
