"""A part's numbers as editable columns, as the model declares them."""

from collections.abc import Collection

from relcore.front.answers import Column
from relcore.front.scenarios import DeclaredField, numbers_of


class NumberColumns:
    """The fields of these `features`, where "" stands for none. Positions are left to the canvas."""

    def __init__(self, part_type: type, features: Collection[str]) -> None:
        self._fields = {
            name: field
            for name, field in numbers_of(part_type).items()
            if field.feature in features and not field.is_position
        }
        self.columns = [_column(field) for field in self._fields.values()]

    def cells(self, part: object) -> list[float | None]:
        values = ((getattr(part, name), field) for name, field in self._fields.items())
        return [field.if_absent if value is None else value for value, field in values]

    def field(self, title: str) -> str:
        """Return the name of the field that the column with this title shows."""
        return next(name for name, field in self._fields.items() if _title(field) == title)


def _title(field: DeclaredField) -> str:
    return field.short_title or field.title.capitalize()


def _column(field: DeclaredField) -> Column:
    digits = 5 if field.unit else 12  # what has a unit was measured, and its last digits mean nothing
    return Column(_title(field), lambda value: f"{value:.{digits}g}", "number", editable=True)
