"""The kinds of thing that a scenario lists."""

from relcore.model.actions import Action
from relcore.model.circuits import Circuit
from relcore.model.classes import PlantClass
from relcore.model.parts import Demand, Link, Node, Shock
from relcore.model.windows import Window

# Each refers only to those before it.
PART_TYPES: dict[str, type] = {
    one.kind: one for one in (PlantClass, Node, Link, Shock, Demand, Circuit, Action, Window)
}


def plural(kind: str) -> str:
    """It is also the name of the scenario's field that lists them."""
    return "classes" if kind == "class" else f"{kind}s"
