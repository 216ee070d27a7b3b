"""What money can buy: new links, or another law for some elements or classes."""

from dataclasses import dataclass
from typing import Any, ClassVar

from relcore.errors import InputError
from relcore.model.fields import REQUIRED, between, declare
from relcore.model.laws import Law
from relcore.model.numbers import as_tuple
from relcore.model.parts import Link, check_fields, check_id, place
from relcore.model.records import read_parts
from relcore.model.values import as_law

_CHANGED = {"link": "links", "node": "nodes", "shock": "shocks", "class": "classes"}


def _as_links(value: object, name: str) -> tuple[Link, ...]:
    return tuple(read_parts(Link, as_tuple(value, name), from_file=False))


@dataclass(frozen=True, slots=True)
class Action:
    """It either builds the links in `add`, or gives `failure` to all that it names."""

    kind: ClassVar[str] = "action"
    id: str = declare("id", "id", default=REQUIRED)
    cost: float = declare("cost", "number", between(0, 1e100), default=REQUIRED)
    add: tuple[Link, ...] = declare("new links", check=_as_links, default=())
    failure: Law | None = declare("failure law", "law", as_law)
    links: tuple[str, ...] = declare("links", default=(), refers_to="link")
    nodes: tuple[str, ...] = declare("nodes", default=(), refers_to="node")
    shocks: tuple[str, ...] = declare("shocks", default=(), refers_to="shock")
    classes: tuple[str, ...] = declare("classes", default=(), refers_to="class")

    def __post_init__(self) -> None:
        for name in ("add", *_CHANGED.values()):
            object.__setattr__(self, name, as_tuple(getattr(self, name), f"{place(self)}: {name}"))
        check_id(self, *(name for _, name in self.changed))
        check_fields(self)
        if self.cost is None:
            raise InputError(f"{place(self)} needs a cost.")
        if self.add and (self.changed or self.failure is not None):
            raise InputError(f"{place(self)} both adds links and changes a law. Make it two actions.")
        if not self.add and (self.failure is None or not self.changed):
            raise InputError(
                f"{place(self)} needs links to add, or a failure law and the links, nodes, shocks or "
                "classes that get it."
            )

    @property
    def changed(self) -> list[tuple[Any, str]]:
        """The kind and the id of all that gets its law."""
        return [(kind, name) for kind, group in _CHANGED.items() for name in getattr(self, group)]

    @property
    def named(self) -> list[tuple[str, str]]:
        """All that it changes or builds. Two actions that name the same thing are alternatives."""
        return [*self.changed, *(("link", link.id) for link in self.add)]
