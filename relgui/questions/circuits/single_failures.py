"""The circuits that each failure takes down by itself."""

from relcore.front.answers import Findings
from relcore.front.scenarios import Element, Scenario, counted
from relcore.questions.sites.single_failures import SingleFailure
from relgui.questions.sites.analyses import SingleFailuresView
from relgui.state.edits import taken_down
from relgui.state.overlay import Highlight, Overlay
from relgui.theme import BAD, MARKED
from relgui.widgets.basic import paragraph


class CircuitFailuresView(SingleFailuresView):
    purpose = "Which circuits does each link, node and shock take down by itself?"

    def paint(self, scenario: Scenario, value: Findings[SingleFailure]) -> Overlay | None:
        selection = self.workspace.document.selection
        harmful = [row for row in value if row.probability and row.cut_off_count]
        self._table.mark(selection)
        self.headline.object = (
            f'<p class="bad"><b>{counted(len(harmful), "failure")}</b> can take down a circuit unaided.</p>'
            if harmful
            else paragraph(
                "No failure that can happen takes a circuit down by itself." if value.complete else ""
            )
        )
        shown = [row for row in value if (row.kind, row.id) in selection] or harmful
        if not shown:
            return None
        down = taken_down(scenario, [Element(shown[0].kind, shown[0].id)])
        circuits = [scenario.part(Element("circuit", name)) for name in shown[0].cut_off]
        lost = [Element("circuit", one.id) for one in circuits]
        ends = {Element("node", end) for one in circuits for end in (one.source, one.target)}
        glows = [Highlight(down, MARKED, "This failure"), Highlight(ends, BAD, "Ends of circuits down")]
        return Overlay(down=[*down, *lost], highlights=glows)
