"""The options of `edit` for classes and actions."""

import functools
from dataclasses import dataclass, replace
from typing import Annotated, Any

import typer

from relcore.cli import parameters as given
from relcore.cli.sharing import offers
from relcore.errors import InputError, quoted
from relcore.formats.notes import Notes, counted, listed
from relcore.model import Element, InClass, Law, PlantClass, Scenario
from relcore.model.classing import members_of, with_class, without_class
from relcore.model.law_text import law_text, parse_failure
from relcore.model.parts import elements_counted
from relcore.model.pricing import actions_for_each, with_more_actions, with_repair_time

_option = functools.partial(typer.Option, rich_help_panel="Classes and actions")


@dataclass(frozen=True)
class PlantEdits:
    """Each method returns the changed scenario, and adds what it did to `notes`."""

    plant_class: Annotated[
        str | None,
        _option("--class", metavar="NAME", help="Define or change this class. Chosen elements join it."),
    ] = None
    spread: Annotated[
        float | None, _option(parser=given.number, metavar="F", help="The factor to which its rate is known.")
    ] = None
    delete_class: Annotated[str | None, _option(metavar="NAME", help="Delete this class.")] = None
    members_become: Annotated[
        str | None,
        _option(metavar="CLASS|LAW|own", help="What its members get; 'own' is its law, as theirs."),
    ] = None
    link_class: Annotated[
        str | None, _option(metavar="NAME|none", help="The class of links with no law, new ones included.")
    ] = None
    actions: Annotated[str | None, _option(metavar="FILE", help="Add the actions in this table.")] = None
    price: Annotated[
        float | None,
        _option(
            parser=given.number, metavar="P", help="Do not give the law, but offer it as an action for each."
        ),
    ] = None
    price_per_km: Annotated[
        float | None, _option(parser=given.number, metavar="P", help="The same, priced by length.")
    ] = None
    action_name: Annotated[
        str, _option(metavar="NAME", help="How those actions' ids begin, such as 'bury'.")
    ] = ""

    def __post_init__(self) -> None:
        if self.price is not None and self.price_per_km is not None:
            raise InputError("Give either --price or --price-per-km, not both.")
        if self.spread is not None and (self.plant_class is None or self.is_priced):
            raise InputError("--spread needs --class, and no price.")
        if self.members_become is not None and self.delete_class is None:
            raise InputError("--members-become needs --delete-class.")
        if self.action_name and not self.is_priced:
            raise InputError("--action-name needs --price or --price-per-km.")

    @property
    def is_priced(self) -> bool:
        return self.price is not None or self.price_per_km is not None

    def defined(
        self, scenario: Scenario, law: Law | None, mttr_hours: float | None, notes: Notes
    ) -> Scenario:
        """What is not given stays as it is."""
        name = self.plant_class or ""
        old = next((one for one in scenario.classes if one.id == name), None)
        failure: Any = law or (old and old.failure)  # the class refuses the law of another
        if failure is None:
            raise InputError(f"There is no class {quoted(name)}. To define it, give it a law with --failure.")
        if mttr_hours is not None:
            failure = with_repair_time(scenario, [], failure, mttr_hours)
        plant = PlantClass(name, failure, old.spread if old and self.spread is None else self.spread)
        scenario = with_class(scenario, plant)
        if old is None:
            notes.add(f"Defined the class {quoted(name)}.")
        elif plant != old:
            notes.add(f"Changed the class {quoted(name)}, of {elements_counted(members_of(scenario)[name])}.")
        return scenario

    def offered(
        self,
        scenario: Scenario,
        chosen: list[Element],
        law: Law | None,
        mttr_hours: float | None,
        notes: Notes,
    ) -> Scenario:
        if self.plant_class is not None:
            if law is not None:
                raise InputError(
                    "With a price, give either --class or a law, as what the elements would get."
                )
            law = InClass(self.plant_class)
        price = self.price if self.price is not None else self.price_per_km or 0.0
        actions = actions_for_each(
            scenario, chosen, law, price, self.price is None, self.action_name, mttr_hours
        )
        notes.add(f"Made {counted(len(actions), 'action')}: {listed([one.id for one in actions], 3)}.")
        if unchanged := len(set(chosen)) - len(actions):
            notes.add(f"Passed over {counted(unchanged, 'element')} that it would not change.")
        return with_more_actions(scenario, actions)

    def finished(self, scenario: Scenario, notes: Notes) -> Scenario:
        """Make the edits that may name a class which has only just been defined."""
        if self.link_class is not None:
            is_none = self.link_class in ("", "none") and self.link_class not in scenario.class_index
            scenario = replace(scenario, link_class=None if is_none else self.link_class)
            bare = counted(sum(link.failure is None for link in scenario.links), "link")
            notes.add(f"Set the class of new links, and of the {bare} with no law.")
        if self.delete_class is not None:
            scenario = self._without_class(scenario, self.delete_class, notes)
        return scenario if self.actions is None else _with_table(scenario, self.actions, notes)

    def _without_class(self, scenario: Scenario, name: str, notes: Notes) -> Scenario:
        heir = self.members_become
        if heir is None and (users := _users(scenario, name)):
            raise InputError(
                f"The class {quoted(name)} is in use, by {users}. Say what they become: --members-become "
                "with another class, a law, or 'own' for each to keep this law as its own."
            )
        law: Law | None = None
        if heir in scenario.class_index:
            law = InClass(heir or "")
        elif heir not in (None, "own"):
            law = _heir(scenario, heir or "")
        changed = without_class(scenario, name, law)
        moved = elements_counted(members_of(scenario)[name])
        fate = f"have the law {law_text(law)}" if law else "keep its law as their own"
        notes.add(f"Deleted the class {quoted(name)}." + (f" Its {moved} {fate}." if heir else ""))
        if lost := [one.id for one in scenario.actions if one.id not in changed.action_index]:
            notes.caution(f"The actions that changed only that class went with it: {listed(lost)}.")
        if scenario.link_class == name and changed.link_class is None:
            notes.caution("New links now fail with probability ε.")
        return changed


edits_plant = offers("plant", PlantEdits)


def _heir(scenario: Scenario, text: str) -> Law | None:
    try:
        return parse_failure(text)
    except InputError as error:
        raise InputError(
            f"--members-become: the classes are {listed(scenario.class_index)}, and {error}"
        ) from None


def _with_table(scenario: Scenario, path: str, notes: Notes) -> Scenario:
    from relcore.files import read_file
    from relcore.formats.plant.tables import read_action_table, without_options

    data, name = read_file(path)
    try:
        actions = without_options(read_action_table, data, scenario, notes)
        notes.add(f"Read {counted(len(actions), 'action')} from {name}.")
        if known := [action.id for action in actions if action.id in scenario.action_index]:
            notes.add(f"They take the place of {listed(known)}.")
        return with_more_actions(scenario, actions)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _users(scenario: Scenario, name: str) -> str:
    """Return what refers to the class, or nothing."""
    members = members_of(scenario).get(name)
    users = [elements_counted(members)] if members else []
    for noun, parts in (
        ("circuit", scenario.circuits),
        ("action", scenario.actions),
        ("offered link", [link for action in scenario.actions for link in action.add]),
    ):
        if count := sum(
            scenario.class_of(one) == name or name in getattr(one, "classes", ()) for one in parts
        ):
            users.append(counted(count, noun))
    return ", ".join(users)
