"""A table of classes or of actions on its own, pasted or in a file, for a scenario that is there already."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TypeVar

from relcore.errors import InputError
from relcore.formats.columns.attributes import Attributes
from relcore.formats.notes import Notes, listed
from relcore.formats.plant.actions import lists_actions, read_actions
from relcore.formats.plant.class_rows import class_rows, has_rates, types_in
from relcore.formats.plant.classes import read_classes
from relcore.formats.tables.any_table import read_tables
from relcore.formats.tables.link_table import Sheet
from relcore.formats.tables.table_header import Row, find_header
from relcore.formats.topology import ListedNode, Topology
from relcore.model import Action, PlantClass, Scenario
from relcore.model.spelling import loose

Part = TypeVar("Part")


def add_classes(topology: Topology, data: bytes, choices: Mapping[str, str], notes: Notes) -> None:
    """Give a network that is being read the classes of a second file. They come before any of its own."""
    known = {name for types in types_in(topology.links, choices, "link").values() for name in types}
    records = _listed_classes(data, choices, notes, known)
    names = {loose(record.id) for record in records}
    for record in records:
        record.place = record.place if " of " in record.place else f"{record.place} of the classes"
    topology.types = [record for record in topology.types if loose(record.id) not in names] + records


def _listed_classes(
    data: bytes | str, choices: Mapping[str, str], notes: Notes, known: Collection[str]
) -> list[ListedNode]:
    def fits(rows: Sequence[Row]) -> bool:
        return has_rates(rows, choices) and not find_header(rows, {})

    sheet, rows = only_sheet(read_tables(data, notes), "classes", "class|typ|rate", fits)
    return class_rows(rows, sheet, choices, notes, known)


def read_class_table(
    data: bytes | str, scenario: Scenario, choices: Mapping[str, str], notes: Notes
) -> list[PlantClass]:
    """A class that the scenario has takes that one's spelling, and its spread if the table gives none."""
    known = {loose(one.id): one for one in scenario.classes}
    topology = Topology(by_hand=True, types=_listed_classes(data, choices, notes, known))
    classes = read_classes(Attributes("type", topology, choices, notes))
    for position, one in enumerate(classes):
        same = scenario.classes[scenario.class_index[one.id]] if one.id in scenario.class_index else None
        if old := same or known.get(loose(one.id)):
            classes[position] = PlantClass(old.id, one.failure, one.spread or old.spread)
    return classes


def read_action_table(
    data: bytes | str, scenario: Scenario, choices: Mapping[str, str], notes: Notes
) -> list[Action]:
    sheet, rows = only_sheet(read_tables(data, notes), "actions", "action|option|measure", lists_actions)
    return read_actions(rows, sheet, scenario, choices, notes)


def without_options(
    read: Callable[[bytes | str, Scenario, Mapping[str, str], Notes], list[Part]],
    data: bytes | str,
    scenario: Scenario,
    notes: Notes,
) -> list[Part]:
    """Read a table where no option could answer a question, so that the table must be mended."""
    with notes.asking():
        parts = read(data, scenario, {}, notes)
    if questions := notes.at("question"):
        raise InputError(
            f"{questions[0].text} Name each column with its unit, as in “Failures per km per year”, "
            "“MTTF (h)” and “MTTR (h)”."
        )
    return parts


def only_sheet(
    sheets: Mapping[str, Sequence[Row]], role: str, words: str, fits: Callable[[Sequence[Row]], bool]
) -> tuple[Sheet, Sequence[Row]]:
    fitting = [name for name, rows in sheets.items() if len(sheets) == 1 or fits(rows)]
    found = [name for name in fitting if re.search(words, name.lower())] or fitting
    if len(found) != 1:
        raise InputError(
            f"Which of the sheets {listed(found or sheets)} lists the {role}? Name just one “{role}”."
        )
    return Sheet(found[0], role, len(sheets) > 1), sheets[found[0]]
