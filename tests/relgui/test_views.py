import json
from dataclasses import replace
from types import SimpleNamespace

import panel as pn
import pytest

import relcore
from relcore import catalogue
from relcore.errors import InputError
from relcore.front.answers import Column
from relcore.methods.table import METHODS
from relcore.model import Element, Fixed, Scenario, Tiers
from relgui.editor.canvas import Canvas
from relgui.parts.advanced import advanced_dialog, parse_sweep
from relgui.parts.answer import AnswerCard
from relgui.parts.dialogs import Dialogs
from relgui.parts.keeper import Keeper
from relgui.parts.opening import CatalogueList, OpenDialog
from relgui.plots.sweep import trend
from relgui.state import edits
from relgui.state.overlay import ExtraLink, Highlight, Overlay, Pick, log_colours
from relgui.state.run_settings import checked_setting
from relgui.state.study import Point
from relgui.theme import NEUTRAL, RAMP, method_colour
from relgui.views.host import ViewHost
from relgui.widgets.basic import Actions
from relgui.widgets.plot import import_holoviews
from relgui.widgets.table import Table
from tests.relgui.waiting import settle
from tests.support import bridge, from_edges

MARKUP = "<img src=x>"
AWKWARD = {
    "empty": Scenario(),
    "apart": from_edges([(MARKUP, "a"), ("b", "c")], name=MARKUP, description=MARKUP),
    "never apart": bridge(epsilon=0),
    "tiny": bridge(epsilon=1e-140),
    "too tiny": bridge(epsilon=1e-200),
    "tiers": bridge(tiers=Tiers((2,), (0, 5), 20)),
    "free tiers": bridge(tiers=Tiers((), (0,))),
}


def words_of(part):
    return "".join(pane.object or "" for pane in pn.panel(part).select(pn.pane.HTML))


@pytest.mark.parametrize("name", AWKWARD)
def test_every_view_shows_an_awkward_scenario_with_its_text_kept_literal(workspace, name):
    host, answer = ViewHost(workspace), AnswerCard(workspace, Dialogs(workspace))
    import_holoviews()
    workspace.document.open(edits.placed(AWKWARD[name]), workspace.question_for(AWKWARD[name]))
    workspace.run_settings.param.update(
        methods=["auto", "crude", "zva"], samples=3000, seed=1, epsilons=[0.1, 1e-100]
    )
    workspace.ready = True
    workspace.run()
    settle(workspace)
    assert not workspace.study or not any(workspace.study.errors.values())
    for tab in workspace.question.tabs:
        workspace.view = tab.key
        settle(workspace)
        assert MARKUP not in words_of(host)
    assert MARKUP not in words_of(answer)
    assert ("already apart" in words_of(answer)) == (name == "apart")


def test_an_old_answer_is_marked_until_there_is_a_new_one(workspace):
    answer = AnswerCard(workspace, Dialogs(workspace))
    workspace.run_settings.methods = ["exact"]
    workspace.run()
    settle(workspace)
    assert "Out of date" not in words_of(answer)
    workspace.edit(replace, epsilon=0.5)
    assert "Out of date" in words_of(answer)
    workspace.document.undo()
    assert "Out of date" not in words_of(answer)


@pytest.mark.parametrize(
    ("fields", "words", "offers_time"),
    [
        ({}, ">exact<", False),
        ({"proven": True, "limits": (8e-5, 12.5e-5)}, ">proven ±\xa025%<", False),
        ({"proven": False}, ">checked but not proven ±\xa010%<", False),
        ({"proven": False, "trusted": False}, ">not trusted<", True),
        (
            {"proven": False, "trusted": False, "estimate": 0.5},
            "<sup>−6</sup> to 0.01<",
            True,
        ),  # outside the bounds
    ],
)
def test_the_card_says_what_the_answer_rests_on(workspace, fields, words, offers_time):
    card, result = AnswerCard(workspace, Dialogs(workspace)), relcore.estimate(bridge(), "exact")
    sampled = {
        "exact": False,
        "samples": 9,
        "estimate": 1e-4,
        "interval": (9e-5, 11e-5),
        "bounds": (1e-6, 0.01),
    }
    workspace.answers = (
        workspace.asked.answer_from(replace(result, **(sampled | fields)) if fields else result),
    )
    assert words in words_of(card)
    assert ("available" in words_of(card)) != offers_time
    assert any("Allow 30 s" in actions.state for actions in card.__panel__().select(Actions)) == offers_time


@pytest.mark.parametrize(("power", "word"), [(-0.5, "growing"), (0, "bounded"), (0.5, "vanishing")])
def test_the_trend_comes_from_the_points_without_a_warning(power, word):
    def point(x, error, *warnings):
        figures = {"estimate": 1, "std_error": 0.1, "bounds": (0, 2), "relative_error": error}
        return Point(x, SimpleNamespace(trusted=True, warnings=warnings, **figures))

    points, misleading = [point(x, 3 * x**power) for x in (0.1, 0.01, 1e-3)], point(1e-4, 1e-9, "Too narrow.")
    assert trend(points) == word
    assert trend([*points, misleading]) == ("growing" if word == "growing" else "")
    assert trend(points[:1]) == ""


def test_each_method_has_its_own_colour_and_a_widget_for_each_option(workspace):
    assert len({method_colour(name) for name in METHODS}) == len(METHODS)
    workspace.run_settings.methods = list(METHODS)
    widgets = advanced_dialog(workspace).select(lambda part: hasattr(part, "label"))
    labels = [widget.label for widget in widgets]
    wanted = [option.name for method in METHODS.values() for option in method.options]
    assert [label for label in labels if label in wanted] == wanted
    memory = widgets[labels.index("memory_gb")]
    memory.value = "0,5"
    memory.value = "-1"
    assert (memory.value, workspace.run_settings.options["auto"]) == ("0.5", {"memory_gb": 0.5})


@pytest.mark.parametrize("typed", ["0.1 0.01", "0,1; 0,01", "0.01, 0.1", "1e-1,1e-2", "10% 1%", "0,1, 0,01"])
def test_a_sweep_is_typed_with_any_separator(typed):
    assert checked_setting("epsilons", parse_sweep(typed), "ε") == [0.1, 0.01]


@pytest.mark.parametrize("typed", ["2", "0", "soon", "0.1 " * 21])
def test_a_bad_sweep_is_refused(typed):
    with pytest.raises(InputError):
        checked_setting("epsilons", parse_sweep(typed), "ε")


def test_colours_follow_the_logarithm():
    colours, legend = log_colours("Failure", [1e-8, 1e-5, 1e-2, 0])
    assert [colour.upper() for colour in colours] == [RAMP[0], RAMP[2], RAMP[-1], NEUTRAL]
    assert legend.ends == ("1e-8", "0.01")


def test_an_overlay_reaches_the_canvas_and_a_pick_comes_back(workspace):
    canvas, picked, link = Canvas(workspace), [], Element("link", "1")
    workspace.overlay = Overlay(
        colours={link: "#123456"},
        highlights=[Highlight([link], "#654321", "cut")],
        extra_links=[ExtraLink("s", "t")],
        pick=Pick("Fail", "Click one.", picked.extend),
    )
    shown = json.loads(canvas.overlay)
    assert (shown["colours"], shown["extras"][0]["to"]) == ({"link:1": "#123456"}, "node:t")
    canvas._handle_msg(
        {"opening": workspace.document.opening, "do": "pick", "keys": ["link:1", "link:none", "what:ever"]}
    )
    assert picked == [link]


@pytest.mark.parametrize(
    "message",
    [
        {"do": "add_node", "at": ["left", None]},
        {"do": "add_link", "source": "s", "target": "nowhere"},
        {"do": "move", "places": [["s", float("nan"), 0]]},
    ],
)
def test_the_canvas_checks_what_the_browser_sends(workspace, message):
    Canvas(workspace)._handle_msg({"opening": workspace.document.opening, **message})
    assert workspace.notice.is_error
    assert not workspace.document.can_undo


def test_a_table_sorts_by_value_turns_to_a_marked_row_and_saves_every_page():
    table = Table("Numbers")
    table.fill([Column("Value", "{:g}".format)], {at: (10.0 ** (at % 250 - 125),) for at in range(250)})
    table._handle_msg({"sort": "Value"})
    table._handle_msg({"sort": "Value"})
    assert json.loads(table.state)["rows"][0] == ["249", ["1e+124"]]
    table.mark([3])
    assert (json.loads(table.state)["page"], json.loads(table.chosen)) == (2, ["3"])
    assert [row["Value"] for row in table.rows()] == [10.0**power for power in range(124, -126, -1)]


def test_the_catalogue_opens_no_file_of_the_server(workspace, tmp_path):
    relcore.save(edits.change(bridge(), bridge().elements[:1], failure=Fixed(0.5)), tmp_path / "private.json")
    (cards,) = OpenDialog(workspace, Dialogs(workspace), Keeper(workspace)).dialog.select(CatalogueList)
    assert len(json.loads(cards.state)) == len(catalogue.entries()) + len(catalogue.GENERATORS)
    cards._handle_msg(str(tmp_path / "private.json"))
    settle(workspace)
    assert "The catalogue has no entry" in workspace.notice.text
    assert not workspace.document.can_undo
