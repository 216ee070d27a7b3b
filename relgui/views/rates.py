"""Classes of plant, failure laws in a planner's units, and regional shocks."""

from collections.abc import Sequence

import panel as pn
import panel_material_ui as pmui

from relcore.front.plant_tables import pasted_classes
from relcore.front.runs import FIBRE_SOURCE, downtime_text, hours_text, number_text
from relcore.front.scenarios import (
    Circle,
    Element,
    FibreCuts,
    InputError,
    Law,
    Link,
    Region,
    Repairable,
    Scenario,
    catalogue,
    change_repair_time,
    counted,
    elements_counted,
    estimate_lengths,
    law_from_availability,
    parse_failure,
    parse_hours,
    parse_number,
    positive,
    without_length,
)
from relgui.parts.dialogs import Dialogs
from relgui.parts.tickets import TicketsDialog
from relgui.state import classing, edits
from relgui.state.overlay import Overlay, Pick
from relgui.state.regions import add_region
from relgui.state.workspace import Workspace
from relgui.views.classes import ClassesTable, class_overlay
from relgui.views.view import View
from relgui.widgets.basic import TabStrip, button, column, entry, paragraph, text, wrapping_row
from relgui.widgets.paste_box import PasteBox
from relgui.widgets.upload import Upload

_SHOWN = (("classes", "Classes"), ("laws", "Laws and regions"))
_UNITS = (
    ("length", "From length"),
    ("repair", "MTTF and MTTR"),
    ("availability", "Availability"),
    ("mttr", "Repair time"),
)
_SAMPLE_KM = 100
_KEEPS = "A law with a rate of failure keeps that rate, and any other keeps its probability."
_REGION = "A flood, a storm or a power cut takes down every link and site in an area, new links included."
_HINT = "Press at the region's centre and drag outwards. All that the circle touches fails together."


class RatesView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        fibre = FibreCuts()
        self._units = TabStrip("switch", "Units", _UNITS, margin=(6, 14))
        self._entries = {
            "length": [
                entry("Cuts per 1000 km a year", f"{fibre.cuts_per_1000km_year:g}", width=180),
                entry("Time to repair", f"{fibre.mttr_hours:g} h", width=124),
            ],
            "repair": [entry("MTTF", "8760 h", width=180), entry("MTTR", "4 h", width=124)],
            "availability": [entry("Availability", "99.99%", width=180)],
            "mttr": [entry("New time to repair", "4 h", width=180)],
        }
        self._apply = button("Apply", lambda: workspace.attempt(self._set_laws), variant="contained")
        self._remedies = [
            button(
                "Estimate the missing lengths", lambda: workspace.attempt(self._estimate), variant="outlined"
            ),
            button("Apply to the rest", lambda: workspace.attempt(self._apply_to_the_rest)),
        ]
        self._scope, self._meaning = text(margin=(0, 14)), text(margin=(0, 14))
        self._shock_law = entry("The region fails with", "1e-5", width=230)
        self._region = button("Draw a region", self._toggle_drawing, variant="outlined", icon="radar")
        self._region_advice = text(margin=(0, 14))
        self._drawing = False
        self._shown = TabStrip("switch", "Show", _SHOWN, align="center", margin=(0, 6))
        self._colours = pmui.Checkbox(
            label="Colour by class", value=True, size="small", margin=(0, 14, 4, 14)
        )
        self._classes = ClassesTable(workspace, self.refresh)
        self._listed, self._laws = column(self._classes, self._colours), self._laws_panel()
        self._own, self._dialogs = column(), Dialogs(workspace)
        label, example = (
            "Rows of class, law and spread",
            "class, law, spread\nburied, 2 cuts/1000 km/year MTTR 12 h, 3",
        )
        self._paste = PasteBox(workspace, self._own, label, example, pasted_classes, takes_files=True)
        self.keep_looks(shown=self._shown, colours=self._colours)
        self.follow(self._shown, "value")
        self.follow(self._colours, "value")
        self.follow(self._paste.area, "value_input")
        self.follow(workspace.document, "scenario", "selection")
        self._example = button("Fit to its own log", lambda: self._fit(*catalogue.example_log()))
        self.follow(self._units, "value")
        for widget in (*self._all_entries(), self._shock_law):
            self.follow(widget, "value_input")

    def __panel__(self) -> pn.Column:
        tickets = Upload(self.workspace, self._fit, "Fit to tickets", False, align="center", margin=0)
        ways = self._shown, button("Add a class", self._add_class), self._paste.opener, tickets, self._example
        self._own.objects = [wrapping_row(*ways, margin=(8, 8, 2, 8)), self._listed, self._laws]
        return column(self._paste, self._own, self._dialogs)

    def _laws_panel(self) -> pn.Column:
        rule = {"border-top": "1px solid var(--mui-palette-divider)", "padding-top": "14px"}
        return column(
            text("<h2>How often things fail</h2>", margin=(4, 14, 2, 14)),
            self._scope,
            self._units,
            wrapping_row(*self._all_entries(), self._apply, margin=(2, 9)),
            self._meaning,
            wrapping_row(*self._remedies, margin=(4, 12, 0, 12)),
            text("<h2>Regional shock</h2>", margin=(16, 14, 2, 14), styles=rule),
            text(paragraph(_REGION, "quiet"), margin=(0, 14)),
            wrapping_row(self._shock_law, self._region, margin=(6, 9, 2, 9)),
            self._region_advice,
            scroll=True,
        )

    def refresh(self) -> None:
        for units, entries in self._entries.items():
            for widget in entries:
                widget.visible = units == self._units.value
        targets, selected = self._targets(), bool(self.workspace.document.selection)
        if not targets:
            scope = (
                "Only links have a length, and none is selected." if selected else "There are no links yet."
            )
        elif selected:
            scope = f"For the selection: {elements_counted(targets)}."
        else:
            scope = f"For all {elements_counted(targets)}. Select links, nodes or shocks to set only those."
        self._scope.object = paragraph(scope, "quiet")
        bare = self._bare_links()
        self._apply.visible = not bare
        self._remedies[0].visible = bool(bare) and any(
            node.lon is not None for node in self.workspace.scenario.nodes
        )
        self._remedies[1].visible = 0 < len(bare) < len(targets)
        self._meaning.object = self._meaning_markup()
        self._region.label = "Cancel" if self._drawing else "Draw a region"
        self._region_advice.object = self._region_markup()
        self._refresh_classes()

    def _refresh_classes(self) -> None:
        scenario = self.workspace.scenario
        self._shown.visible, self._example.visible = (
            bool(scenario.classes),
            catalogue.has_example_log(scenario),
        )
        self._listed.visible = self._shown.visible and self._shown.value == "classes"
        self._laws.visible = not self._listed.visible
        self._classes.refresh()
        self._paste.refresh()
        if self._listed.visible:
            self.overlay = class_overlay(scenario, self._classes.picked) if self._colours.value else None
        else:
            pick = Pick("Region", _HINT, self._add_region, "circle")
            self.overlay = Overlay(pick=pick) if self._drawing else None

    def _add_class(self) -> None:
        workspace = self.workspace
        if workspace.edit(classing.add_class, workspace.document.selection or self._targets()):
            self._shown.value = "classes"

    def _fit(self, data: bytes, name: str) -> None:
        self._dialogs.show(TicketsDialog(self.workspace, data, name).dialog)

    def _all_entries(self) -> list[pn.viewable.Viewable]:
        return [widget for entries in self._entries.values() for widget in entries]

    def _targets(self) -> list[Element]:
        scenario, selection = self.workspace.scenario, self.workspace.document.selection
        links_only = self._units.value == "length" or not selection
        return [
            element for element in selection or scenario.elements if element.kind == "link" or not links_only
        ]

    def _law(self) -> Law:
        typed = [widget.value_input for widget in self._entries[self._units.value]]
        if self._units.value == "availability":
            return law_from_availability(*typed)
        if self._units.value == "length":
            return FibreCuts(parse_number(typed[0]), parse_hours(typed[1]))
        return Repairable(*map(parse_hours, typed))

    def _repair_hours(self) -> float:
        return positive(parse_hours(self._entries["mttr"][0].value_input), "The repair time")

    def _meaning_markup(self) -> str:
        try:
            if self._units.value == "mttr":
                return paragraph(f"Each repair then takes {hours_text(self._repair_hours())}. {_KEEPS}")
            law = self._law()
        except InputError as error:
            return paragraph(str(error), "bad")
        if isinstance(law, FibreCuts):
            if lack := edits.missing_lengths(self.workspace.scenario, self._targets()):
                return paragraph(f"{lack} Lengths can be typed under Links, in the km column.", "warn")
            return paragraph(self._effect(f"A link of {_SAMPLE_KM} km", law)) + paragraph(
                FIBRE_SOURCE, "quiet small"
            )
        return paragraph(self._effect("Each", law))

    def _region_markup(self) -> str:
        try:
            effect = self._effect("The region", self._region_law())
        except InputError as error:
            return paragraph(str(error), "bad")
        advice = "Now drag on the canvas, from the region's centre outwards."
        other = "Type a probability, or rates such as MTTF 87600 h, MTTR 48 h."
        return paragraph(effect) + (
            paragraph(advice, "warn") if self._drawing else paragraph(other, "quiet small")
        )

    def _effect(self, subject: str, law: Law) -> str:
        probability = self.workspace.scenario.probability(Link("sample", "", "", _SAMPLE_KM, law))
        downtime, number = downtime_text(probability), number_text(probability, 3)
        if not downtime:
            return f"{subject} is then down with a probability of {number}."
        return f"{subject} is then down {downtime} a year: a probability of {number}."

    def _set_laws(self) -> None:
        targets = self._targets()
        if not targets:
            raise InputError("Select some links first, or nothing at all to set every link.")
        if self._units.value == "mttr":
            change = change_repair_time(self.workspace.scenario, targets, self._repair_hours())
            self.workspace.document.commit(change.scenario)
            self.workspace.say(" ".join([change.summary, *change.cautions]))
        elif self.workspace.edit(edits.set_laws, targets, self._law()):
            self.workspace.say(f"Applied to {elements_counted(targets)}.")

    def _bare_links(self) -> Sequence[str]:
        needed = edits.ids(self._targets(), "link") if self._units.value == "length" else ()
        return without_length(self.workspace.scenario, needed)

    def _estimate(self) -> None:
        scenario, estimated, left = estimate_lengths(self.workspace.scenario, self._bare_links())
        self._apply_where_known(
            scenario, left, f"{counted(len(estimated), 'length')} estimated. ", left or estimated
        )

    def _apply_to_the_rest(self) -> None:
        self._apply_where_known(self.workspace.scenario, self._bare_links(), "", self._bare_links())

    def _apply_where_known(
        self, scenario: Scenario, left: Sequence[str], news: str, shown: Sequence[str]
    ) -> None:
        targets = set(self._targets()) - {Element("link", name) for name in left}
        self.workspace.document.commit(edits.set_laws(scenario, targets, self._law()))
        self.workspace.document.select(Element("link", name) for name in shown)
        which = "those still without a length" if left else "those whose length is estimated"
        self.workspace.say(f"{news}Applied to {counted(len(targets), 'link')}, and selected {which}.")

    def _region_law(self) -> Law:
        law = parse_failure(self._shock_law.value_input)
        if law is None or isinstance(law, FibreCuts):
            raise InputError("A region needs a probability such as 1e-5, or MTTF 87600 h, MTTR 48 h.")
        return law

    def _toggle_drawing(self) -> None:
        self._drawing = not self._drawing
        self.refresh()

    def _add_region(self, region: Region | Circle) -> None:
        workspace = self.workspace
        shock = Element("shock", next(edits.fresh_ids(workspace.scenario.shock_index, "region ")))
        if workspace.edit(add_region, shock.id, region, self._region_law()):
            down = edits.taken_down(workspace.scenario, [shock])
            touched = elements_counted(down) if down else "nothing yet"
            self._toggle_drawing()
            workspace.document.select([shock])
            workspace.say(f"Added {shock.id}: {touched}. Drag its handles to move or resize it.")
