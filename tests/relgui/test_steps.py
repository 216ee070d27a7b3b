from dataclasses import replace

import panel as pn
import pytest

from relcore import catalogue
from relcore.measures.inspection import TRACED_METHODS
from relcore.model import Element, Fixed
from relgui.questions.contact.steps import StepsView
from relgui.state import edits
from relgui.theme import BAD, GOOD
from relgui.widgets.basic import TabStrip
from relgui.widgets.stepper import Stepper
from tests import naive
from tests.relgui.waiting import settle
from tests.support import from_edges


def overlays(workspace, method=None):
    """The overlay and the words at each step of one sample."""
    workspace.run_settings.seed = 1
    view = StepsView(workspace)
    panel, view.on_show = view.__panel__(), True
    view.refresh()
    if method:
        panel.select(TabStrip)[0].value = method
    settle(workspace)
    (stepper,) = panel.select(Stepper)
    seen = []
    while len(seen) == stepper.position:
        seen.append((view.overlay, "".join(pane.object for pane in panel.select(pn.pane.HTML))))
        stepper._move({"by": 1})
    return seen


@pytest.mark.parametrize("method", TRACED_METHODS)
def test_links_stay_as_they_were_drawn_and_labels_stay_literal(workspace, method):
    ring = [("<b>x</b>", "$$x$$"), ("$$x$$", "=1+1"), ("=1+1", "<b>x</b>")]
    workspace.document.open(edits.placed(from_edges(ring, ["<b>x</b>", "=1+1"], epsilon=0.3)))
    fixed = {}
    for overlay, words in overlays(workspace, method):
        now = {element: colour for element, colour in overlay.colours.items() if colour in (GOOD, BAD)}
        assert fixed.items() <= now.items()
        assert "<b>x</b>" not in words
        fixed = now
    assert fixed
    assert "&lt;b&gt;x&lt;/b&gt;" in words
    if "zva" in method:
        assert naive.apart(workspace.scenario, set(overlay.down))


def test_a_shock_is_shown_by_the_links_that_it_takes_down(workspace):
    duct = catalogue.open_entry("shared-duct").at(1e-9)
    workspace.document.open(replace(duct, shocks=(replace(duct.shocks[0], failure=Fixed(1 - 1e-9)),)))
    overlay, words = overlays(workspace)[-1]
    assert set(overlay.down) == {Element("link", "3"), Element("link", "4")}
    assert "Shock duct occurs" in words
