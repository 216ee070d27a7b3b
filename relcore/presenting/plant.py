"""Classes and actions, in words and tables."""

from relcore.model import Action, PlantClass, Scenario
from relcore.model.classing import members_of
from relcore.model.kinds import plural
from relcore.model.law_text import law_text
from relcore.model.parts import elements_counted
from relcore.presenting.listings import Column, Listing
from relcore.presenting.names import first_few

_MOST_NAMED = 6


def action_text(action: Action) -> str:
    if action.add:
        return "Builds " + ", ".join(f"{link.source} – {link.target}" for link in action.add)
    groups = {kind: getattr(action, plural(kind)) for kind in ("link", "node", "shock", "class")}
    whom = (
        f"{kind if len(names) == 1 else plural(kind)} {first_few(names[:_MOST_NAMED], len(names))}"
        for kind, names in groups.items()
        if names
    )
    return f"Gives {' and '.join(whom)} the law {law_text(action.failure)}"


def classes_listing(scenario: Scenario) -> Listing:
    members = members_of(scenario)

    def cells(one: PlantClass) -> tuple[object, ...]:
        return one.id, law_text(one.failure), one.spread or 1.0, elements_counted(members[one.id])

    columns = (
        Column("Class"),
        Column("Law"),
        Column("Known to a factor of", "{:.3g}".format, "number"),
        Column("Members"),
    )
    return Listing("Classes of plant", columns, scenario.classes, cells, lambda one: one.id)
