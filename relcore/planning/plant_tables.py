"""Classes and actions from a table that was pasted or opened, with a preview of what was understood."""

from dataclasses import replace

from relcore.formats.notes import Notes, counted, listed
from relcore.formats.plant.tables import read_action_table, read_class_table, without_options
from relcore.model import Action, Element, PlantClass, Scenario
from relcore.model.classing import members_of, with_classes
from relcore.model.law_text import law_text
from relcore.model.pricing import with_more_actions
from relcore.presenting.listings import Column, Listing, chips_column, exact_column
from relcore.presenting.names import Names
from relcore.questions.traffic.pasting import Offer, Pasted


def pasted_classes(scenario: Scenario, data: bytes | str) -> Pasted:
    """Rows of a name, a law or its rates, and a spread. `data` is text, or a file's bytes."""
    notes = Notes()
    classes = without_options(read_class_table, data, scenario, notes)
    changed = with_classes(scenario, classes)
    members = members_of(changed)

    def cells(plant: PlantClass) -> tuple[object, ...]:
        return plant.id, law_text(plant.failure), plant.spread, len(members[plant.id])

    about = f"{len(classes):,} {'class' if len(classes) == 1 else 'classes'} read."
    if known := [plant.id for plant in classes if plant.id in scenario.class_index]:
        about += f" They replace the laws of {listed(known)}."
    columns = Column("Class"), Column("Failure law"), exact_column("Spread"), Column("Members", kind="number")
    return Pasted(
        Listing("Pasted classes", columns, classes, cells, about=about),
        _checks(notes),
        [Offer("Use these", changed)],
    )


def pasted_actions(scenario: Scenario, data: bytes | str) -> Pasted:
    """Rows under headings: a name, a cost, what it changes or the ends of a new link, and the law."""
    notes = Notes()
    actions = without_options(read_action_table, data, scenario, notes)
    names = Names(scenario)

    def cells(action: Action) -> tuple[object, ...]:
        built = [f"new {names.ends(link.source, link.target)}" for link in action.add]
        changed = [
            f"class {name}" if kind == "class" else names.with_kind(Element(kind, name))
            for kind, name in action.changed
        ]
        law = action.add[0].failure if action.add else action.failure
        return action.id, action.cost, built + changed, law_text(law) or None

    about = f"{counted(len(actions), 'action')} read."
    offers = [Offer("Use these", replace(scenario, actions=tuple(actions)))]
    if scenario.actions:
        present = counted(len(scenario.actions), "action")
        about += f" They can replace the network's {present}, or be added."
        if known := [action.id for action in actions if action.id in scenario.action_index]:
            about += f" Either way they take the place of {listed(known)}."
        offers = [
            offers[0]._replace(label=f"Replace {present}"),
            Offer("Add these", with_more_actions(scenario, actions)),
        ]
    columns = Column("Action"), exact_column("Cost"), chips_column("Changes", 6), Column("To")
    return Pasted(Listing("Pasted actions", columns, actions, cells, about=about), _checks(notes), offers)


def _checks(notes: Notes) -> list[str]:
    return [note.text for note in notes.at("check")]
