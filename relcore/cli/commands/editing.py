"""The command `edit`."""

from dataclasses import replace
from typing import Annotated, Any, Literal

import typer

from relcore.cli import parameters as given
from relcore.cli.asking import QuestionKey
from relcore.cli.circuit_editing import CircuitEdits, edits_circuits, without_chosen
from relcore.cli.elements import Links, Nodes, Shocks, chosen_elements
from relcore.cli.opening import check_writable, opened, print_assumptions
from relcore.cli.output import print_check, print_notes
from relcore.cli.plant_editing import PlantEdits, edits_plant
from relcore.cli.reading import reads_files
from relcore.errors import InputError, quoted
from relcore.formats.notes import Notes, counted, listed
from relcore.formats.options import ImportOptions
from relcore.model import Element, FibreCuts, InClass, Law, Region, Scenario, Shock
from relcore.model.fields import fields_of
from relcore.model.goals import contract_with
from relcore.model.law_text import law_from_availability, parse_typed_law
from relcore.model.length_limits import length_limit_text, with_length_limit
from relcore.model.parts import Node, elements_counted
from relcore.model.repairs import change_repair_time, repair_times
from relcore.questions.sites.limits import missing_lengths_text


@reads_files
@edits_plant
@edits_circuits
def edit(
    source: given.Source,
    out: Annotated[str, typer.Argument(metavar="OUT", help="A .json, .xlsx, .graphml, .geojson or .csv.")],
    links: Links = None,
    nodes: Nodes = None,
    shocks: Shocks = None,
    delete: Annotated[bool, typer.Option("--delete", help="Delete them, and say what that breaks.")] = False,
    region: Annotated[
        str | None,
        typer.Option(metavar="LON,LAT,KM", help="Or add a shock over all that this circle touches."),
    ] = None,
    failure: Annotated[
        str | None, typer.Option(metavar="LAW", help='Such as 1e-4, "2 eps^2" or "MTTF 8760 h, MTTR 4 h".')
    ] = None,
    availability: Annotated[str | None, typer.Option(metavar="A", help="Such as 99.99%.")] = None,
    fibre: Annotated[bool, typer.Option("--fibre", help="By length, from dated US fibre data.")] = False,
    missing_lengths: Annotated[
        Literal["estimate", "skip"] | None,
        typer.Option(
            help="Where a law or a limit needs lengths: estimate those missing, or skip those links."
        ),
    ] = None,
    weight: Annotated[
        float | None, typer.Option(parser=given.number, metavar="W", help="The customers or load of --nodes.")
    ] = None,
    sources: given.Sources = None,
    max_km: given.MaxKm = None,
    max_ms: given.MaxMs = None,
    max_stretch: given.MaxStretch = None,
    mttr_hours: Annotated[
        float | None,
        typer.Option(
            parser=given.hours,
            metavar="H",
            help="The repair time: of the chosen elements if given alone, or else where a law has none.",
        ),
    ] = None,
    question: QuestionKey = None,
    layer: given.Layer = None,
    target: given.Target = None,
    period_hours: given.PeriodHours = None,
    allow_hours: given.AllowHours = None,
    *,
    plant: PlantEdits,
    services: CircuitEdits,
    reading: ImportOptions,
) -> None:
    """Set laws, classes, actions, circuits, windows, weights or what is asked, add or delete, and save."""
    from relcore.files import write_scenario
    from relcore.planning.units import FIBRE_SOURCE

    imported = opened(source, reading, sources=sources, written=[out], layer=layer)
    for table in filter(None, (plant.actions, *services.files)):
        check_writable(out, table)
    laws = [failure is not None, availability is not None, fibre].count(True)
    others = (
        weight,
        sources,
        max_km,
        max_ms,
        max_stretch,
        mttr_hours,
        question,
        layer,
        target,
        period_hours,
        allow_hours,
        reading.classes,
    )
    has_edits = delete or plant != PlantEdits() or services != CircuitEdits()
    has_others = has_edits or any(value is not None for value in others)
    if delete and (
        laws or weight is not None or mttr_hours is not None or plant.plant_class or plant.is_priced
    ):
        raise InputError("Give either --delete or something to set, not both.")
    if laws > 1 or not (laws or (region is None and has_others)):
        raise InputError(
            "Give one of --failure, --availability and --fibre, or --weight, --sources, --mttr-hours, "
            "--question, --target, a contract, a limit on length, --delete, or an edit of classes, actions, "
            "circuits or windows."
        )
    has_chosen = (links, nodes, shocks) != (None, None, None)
    editor = _Editor(imported.scenario)
    editor.set_goals(question, target, period_hours, allow_hours)
    if layer is not None:
        editor.said.add("Set the layer.")
    if sources is not None:
        editor.said.add(f"Set {counted(len(editor.scenario.sources), 'source')}.")
    if weight is not None:
        if nodes is None:
            raise InputError("--weight needs --nodes.")
        editor.set_values("weight", chosen_elements(editor.scenario, None, nodes, None), weight)
    law = _law(failure, availability, fibre) if laws else None
    if region is not None and (has_chosen or plant.is_priced):
        raise InputError("Give either --region or elements, not both.")
    if delete:
        chosen = chosen_elements(editor.scenario, links, nodes, shocks)
        editor.scenario = without_chosen(editor.scenario, chosen, editor.said)
    elif plant.is_priced:
        chosen = chosen_elements(editor.scenario, links, nodes, shocks)
        editor.scenario = plant.offered(editor.scenario, chosen, law, mttr_hours, editor.said)
    elif plant.plant_class is not None:
        editor.scenario = plant.defined(editor.scenario, law, mttr_hours, editor.said)
        if region is not None:
            editor.add_region(region, InClass(plant.plant_class))
        elif has_chosen:
            chosen = chosen_elements(editor.scenario, links, nodes, shocks)
            editor.set_laws(chosen, InClass(plant.plant_class), missing_lengths)
    else:
        if region is not None:
            editor.add_region(region, law)
        elif laws:
            editor.set_laws(chosen_elements(editor.scenario, links, nodes, shocks), law, missing_lengths)
        if mttr_hours is not None:
            is_for_chosen = has_chosen and not laws and weight is None
            whose = chosen_elements(editor.scenario, links, nodes, shocks) if is_for_chosen else None
            editor.set_repair_time(whose, mttr_hours)
    if (max_km, max_ms, max_stretch) != (None, None, None):
        editor.set_length_limit(
            with_length_limit(editor.scenario, max_km, max_ms, max_stretch), missing_lengths
        )
    editor.scenario = plant.finished(editor.scenario, editor.said)
    editor.scenario = services.applied(editor.scenario, editor.said)
    losses = write_scenario(editor.scenario, out)
    print_assumptions(imported)
    for check in editor.said.at("check"):
        print_check(check.text)
    notes = [note.text for note in editor.said.at("note")]
    print_notes([*notes, *losses, *([FIBRE_SOURCE] if fibre else []), f"Wrote {out}."])


def _law(failure: str | None, availability: str | None, fibre: bool) -> Law | None:
    if fibre:
        return FibreCuts()
    return parse_typed_law(failure or "") if availability is None else law_from_availability(availability)


class _Editor:
    """Each edit says how much it changed."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.said = Notes()

    def set_goals(
        self, question: str | None, target: str | None, period_hours: float | None, allow_hours: float | None
    ) -> None:
        goals: dict[str, Any] = {"question": question, "target": target}
        if (period_hours, allow_hours) != (None, None):
            goals["contract"] = contract_with(self.scenario.contract, period_hours, allow_hours)
        goals = {name: value for name, value in goals.items() if value is not None}
        self.scenario = replace(self.scenario, **goals)
        for name in goals:
            self.said.add(f"Set the {name}.")

    def set_length_limit(self, limited: Scenario, choice: str | None) -> None:
        self.scenario, limit = limited, length_limit_text(limited)
        if limit and choice == "estimate":
            self._estimate_lengths(tuple(limited.link_index))
        if limit and (missing := missing_lengths_text(self.scenario)):
            raise InputError(
                missing if choice == "estimate" else f"{missing} Give --missing-lengths estimate."
            )
        self.said.add(
            f"A site is now served only within {limit}." if limit else "Lifted the limit on length."
        )

    def set_values(self, field: str, chosen: list[Element], value: object) -> None:
        before = self.scenario
        self.scenario = before.with_values(field, dict.fromkeys(chosen, value))
        changed = [one for one in dict.fromkeys(chosen) if before.part(one) != self.scenario.part(one)]
        self.said.add(f"Changed the {fields_of(Node)[field].title} of {elements_counted(changed)}.")

    def set_laws(self, chosen: list[Element], law: Law | None, missing_lengths: str | None) -> None:
        classes = {InClass(one.id): one.failure for one in self.scenario.classes}
        if isinstance(classes.get(law) if isinstance(law, InClass) else law, FibreCuts):
            chosen = self._with_lengths(chosen, missing_lengths)
        self.set_values("failure", chosen, law)

    def set_repair_time(self, chosen: list[Element] | None, hours: float) -> None:
        change = change_repair_time(self.scenario, chosen, hours)
        self.scenario = change.scenario
        self.said.add(change.summary)
        for caution in change.cautions:
            self.said.caution(caution)
        others = [one for one, time in repair_times(self.scenario).items() if time != hours]
        if chosen is None and others:
            self.said.caution(
                f"The laws of {elements_counted(others)} give a repair time of their own, which stays. "
                "To change it, choose them with --links, --nodes or --shocks, and give --mttr-hours alone."
            )

    def add_region(self, text: str, law: Law | None) -> None:
        from relcore.planning.units import touched_by_region

        numbers = given.split_numbers(text.removesuffix("km"), "--region")
        if len(numbers) != 3 or abs(numbers[1]) > 90 or law is None:
            raise InputError(
                f"--region needs a law, and a longitude, a latitude and a radius in km, not {quoted(text)}."
            )
        touched = touched_by_region(self.scenario, *numbers)
        if not touched:
            raise InputError(f"The region {quoted(text)} touches no link or node.")
        links, nodes = (tuple(name for own, name in touched if own == kind) for kind in ("link", "node"))
        shock = Shock(f"region {text}", law, links, nodes, Region(*numbers))
        self.scenario = replace(self.scenario, shocks=(*self.scenario.shocks, shock))
        self.said.add(f"Added a shock over {elements_counted(touched)}.")

    def _estimate_lengths(self, links: tuple[str, ...]) -> tuple[str, ...]:
        """Return the links that are still without one."""
        from relcore.model.lengths import estimate_lengths

        known = self.scenario.assumptions
        self.scenario, _, left = estimate_lengths(self.scenario, links)
        for new in (one for one in self.scenario.assumptions if one not in known):
            self.said.caution(new.text)
        return left

    def _with_lengths(self, chosen: list[Element], choice: str | None) -> list[Element]:
        """Estimate any missing lengths if asked to, and return the elements that can take the law."""
        from relcore.model.lengths import without_length

        left = without_length(self.scenario, (name for kind, name in chosen if kind == "link"))
        if left and choice is None:
            raise InputError(
                f"This law needs a length, which is missing for {counted(len(left), 'link')}: "
                f"{listed(left)}. Give --missing-lengths estimate to go by the neighbours' positions, "
                "or skip to set the rest."
            )
        if choice == "estimate":
            left = self._estimate_lengths(left)
        if left:
            self.said.caution(f"Left as they were, for want of a length: the links {listed(left, 50)}.")
        skipped = {Element("link", name) for name in left}
        if not (rest := [element for element in chosen if element not in skipped]):
            raise InputError("None of these links has a length, or anything to estimate one from.")
        return rest
