"""A part's fields as the attributes of a graph, the properties of a map or the cells of a table."""

from relcore.model import Link, Node
from relcore.model.fields import fields_of
from relcore.model.law_text import law_text


def cells_of(part: Node | Link) -> dict[str, str | float]:
    """Return the fields that are set, by name. A law is given as text, and a route is left to the writer."""
    cells = {}
    for name, field in fields_of(type(part)).items():
        value = getattr(part, name)
        if value is not None and field.form != "route":
            cells[name] = law_text(value) if field.form == "law" else value
    return cells
