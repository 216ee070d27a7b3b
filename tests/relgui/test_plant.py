"""Classes, uncertain rates, actions and the replay, on a page with no server."""

from dataclasses import replace

import pytest

import relcore
from relcore.model import Action, Demand, Element, Fixed, InClass, PlantClass, Repairable, Tiers
from relcore.model.classing import actions_bought
from relcore.planning.sliding import Slider
from relcore.questions.contact.question import ContactQuestion
from relcore.runs.budget import Budget
from relgui.editor import arranging
from relgui.editor.drawing import drawing_of
from relgui.plots.tornado import tornado_chart
from relgui.questions import QUESTIONS
from relgui.state import classing, edits
from relgui.state.question import SECTIONS
from relgui.state.resuming import begin_lesson
from relgui.state.study import Study
from tests.relgui.pages import Page
from tests.relgui.waiting import settle
from tests.support import close, from_edges

RING = from_edges(["ab", "bc", "cd", "da"], "ac", epsilon=0.01, name="ring")
FIRST, SECOND, THIRD, FOURTH = (Element("link", link.id) for link in RING.links)
PLANT = replace(
    RING,
    classes=(PlantClass("aerial", Fixed(0.01), 3), PlantClass("buried", Fixed(0.001))),
    link_class="aerial",
)


@pytest.fixture
def page():
    made = Page()
    yield made
    made.workspace.close()


def type_into(page, table, key, title, typed):
    message = {"edit": repr(key), "title": title, "typed": typed, "opening": page.document.opening}
    table._take(message)
    settle(page.workspace)


def answer(page):
    settle(page.workspace)
    return page.workspace.answer.result.estimate


def burying(*costs):
    return tuple(
        Action(f"bury {link.id}", cost, failure=InClass("buried"), links=(link.id,))
        for link, cost in zip(RING.links, costs, strict=False)
    )


def test_no_section_has_over_six_tabs():
    for question in QUESTIONS:
        assert max(sum(tab.section == name for tab in question.tabs) for name in SECTIONS) <= 6


def test_a_class_is_added_filled_edited_and_renamed(page):
    page.open(RING)
    classes = page.show("rates")._classes
    page.press("Add a class")
    assert answer(page) == close((1 - 0.99**2) ** 2)
    classes._putter._take(["Put all links in…", "type 1"])
    type_into(page, classes.table, "type 1", "Failure", "90% up")
    assert answer(page) == close((1 - 0.9**2) ** 2)
    type_into(page, classes.table, "type 1", "Name", "<b>old</b>")
    assert {link.failure for link in page.workspace.scenario.links} == {InClass("<b>old</b>")}
    assert page.workspace.overlay.legend.swatches[0][0] == "<b>old</b>"


@pytest.mark.parametrize(
    ("title", "typed", "words"),
    [
        ("Name", "buried", "Two classes have the name"),
        ("Spread", "0.5", "spread"),
        ("Failure", "", "needs a failure law"),
        ("Failure", "class buried", "a law of its own"),
        ("Failure", "2 cuts/1000 km/year, MTTR 4 h", "length"),
    ],
)
def test_a_bad_cell_changes_nothing(page, title, typed, words):
    page.open(PLANT)
    before = page.workspace.scenario
    type_into(page, page.show("rates")._classes.table, "aerial", title, typed)
    assert words in page.workspace.notice.text
    assert page.workspace.scenario is before


@pytest.mark.parametrize("start", [replace(PLANT, link_class=None), PLANT])
def test_the_class_of_new_links_moves_no_old_one(start):
    changed = edits.add_link(classing.with_new_links_in(start, "buried"), "a", "c")
    assert changed.probabilities[:5] == (0.01, 0.01, 0.01, 0.01, 0.001)
    assert [changed.class_of(link) for link in changed.links] == [start.link_class] * 4 + ["buried"]


@pytest.mark.parametrize(("choice", "chance"), [(["Keep the law"], 0.01), (["Join…", "buried"], 0.001)])
def test_deleting_a_class_in_use_asks_what_its_members_become(page, choice, chance):
    page.open(PLANT)
    classes = page.show("rates")._classes
    classes._deleter._take(["Delete…", "aerial"])
    assert "used by 4 links" in page.words()
    assert len(page.workspace.scenario.classes) == 2
    classes._heirs._take(choice)
    assert list(page.workspace.scenario.class_index) == ["buried"]
    assert answer(page) == close((1 - (1 - chance) ** 2) ** 2)


def test_a_link_with_no_law_is_shown_and_pasted_in_its_class():
    placed = edits.placed(PLANT)
    assert drawing_of(placed, None)["links"][0][4] == "class aerial = 0.01"
    for target in (edits.placed(RING.at(0.5)), classing.with_new_links_in(placed, "buried")):
        pasted = arranging.paste(target, arranging.excerpt(placed, [FIRST]), (0, 0))
        assert pasted.class_of(pasted.links[-1]) == "aerial"


def test_importance_adds_up_by_class(page):
    page.open(PLANT.with_laws({FIRST: InClass("buried")}))
    view = page.show("importance")
    page.control("By class").value = True
    assert [(row["Class"], row["Members"]) for row in view.rows()] == [("aerial", 3), ("buried", 1)]


@pytest.mark.parametrize(
    "more",
    [
        {},
        {"sources": ("a",), "question": "sites"},
        {"tiers": Tiers((2,), (0, 5), 20)},
        {"demands": (Demand("1", "a", "c", 1),), "question": "traffic"},
    ],
)
def test_the_card_has_the_range_of_any_question(page, more):
    scenario = replace(PLANT, **more)
    page.open(scenario)
    found, expected = page.workspace.ranges.present.found, relcore.uncertainty(scenario, seed=1)
    assert (found.low, found.high) == close((expected.low, expected.high), 0.1)
    assert f'data-low="{found.low!r}"' in page.words()
    assert "at these rates" in page.words()
    assert page.show("uncertainty").rows()[0]["name"] == "aerial"


def test_the_range_belongs_to_its_design_and_its_target(page):
    page.open(PLANT)
    workspace, wide = page.workspace, page.workspace.ranges.present
    assert ">4 × 10<sup>−4</sup><" in page.words().replace("4.0", "4")
    workspace.edit(classing.change_part, "class", "aerial", spread=None)
    assert workspace.ranges.present is None
    settle(workspace)
    assert "data-low" not in page.words()
    assert ">3.9601 × " in page.words()
    page.document.undo()
    assert workspace.ranges.present is wide
    workspace.edit(replace, target=wide.found.median, cosmetic=True)
    settle(workspace)
    assert workspace.ranges.present.found.chance_met == close(0.5, 0.02)
    assert page.shared().workspace.ranges.present.ends == wide.ends


def test_the_lesson_shows_what_it_claims(page):
    workspace = page.workspace
    begin_lesson(workspace, "uncertain-rates")
    settle(workspace)
    found = workspace.ranges.present.found
    assert workspace.answer.result.exact
    assert workspace.answer.graded(found.target).grade == "pass"
    assert 0.6 < found.chance_met < 0.72
    assert 4 < (found.high / found.low) ** 0.5 < 4.5
    assert tornado_chart(found, "").y.ticks == ("power", "fibre")

    def narrowing(name):
        known = relcore.uncertainty(
            classing.change_part(workspace.scenario, "class", name, spread=1.3), seed=1
        )
        return (found.high / found.low) / (known.high / known.low)

    assert narrowing("fibre") > 5
    assert narrowing("power") < 1.5


def test_actions_are_chosen_within_the_money_and_applied_with_undo(page):
    scenario = replace(PLANT, actions=burying(10, 10, 11, 50))
    page.open(scenario)
    before, view = page.workspace.scenario, page.show("improve")
    page.control("Budget").value = "1 km"
    page.control("Money to spend").value = "20"
    page.start()
    view._shown.value = "list"
    assert {row["Buy"] for row in view.rows()} == {f"bury {FIRST.id}", f"bury {SECOND.id}"}
    page.press("Apply")
    assert answer(page) == close((1 - 0.999**2) * (1 - 0.99**2))
    assert (
        sum(action.cost for action in actions_bought(page.document.baseline, page.workspace.scenario)) == 20
    )
    page.document.undo()
    assert (page.workspace.scenario, page.document.baseline) == (before, None)


def test_a_new_price_outdates_the_choice(page):
    page.open(replace(PLANT, actions=burying(10)))
    page.show("improve")
    page.start()
    type_into(page, page.show("actions")._table, f"bury {FIRST.id}", "Cost", "1,200")
    assert page.workspace.scenario.actions[0].cost == 1200
    assert page.show("improve").job.stale
    assert not page.control("Apply").visible


def test_a_baseline_from_before_the_actions_still_prices_them(page):
    page.open(RING)
    page.document.pin()
    page.workspace.edit(replace, classes=PLANT.classes, actions=burying(7))
    page.show("improve")
    page.start()
    page.press("Apply")
    assert [action.cost for action in actions_bought(page.document.baseline, page.workspace.scenario)] == [7]
    assert page.document.baseline.probabilities == RING.probabilities


def test_the_slider_replays_only_while_nothing_but_epsilon_changes():
    grid, slider = relcore.load("grid-8"), Slider()
    sure = grid.with_laws({grid.elements[0]: "2 eps"})
    steps = [(grid, 0.001, False), (grid, 0.01, True), (grid, 1e-9, True), (grid, 0.0, False)]
    steps += [
        (sure, 0.1, False),
        (sure, 0.5, True),
        (sure, 0.2, False),
    ]  # it was recorded with a link always down
    for design, epsilon, is_replayed in steps:
        result = slider.solve(
            ContactQuestion(), design.at(epsilon), Budget(seconds=60, precision=1e-3, seed=1)
        ).result
        assert ("replaying" in " ".join(result.notes)) == is_replayed
        afresh = relcore.estimate(design.at(epsilon), precision=1e-12, seed=1)
        assert afresh.proven
        assert result.estimate == close(afresh.estimate, 1e-10 if is_replayed else 2e-3)


def test_the_curve_is_replayed_where_it_can_be(workspace, monkeypatch):
    monkeypatch.setattr("relgui.state.study.needs_no_kernel", lambda _scenario: False)  # as if it were large
    workspace.run_settings.take({"methods": ["auto"], "epsilons": [0.6, 0.1, 1e-4]})
    scenario = RING.with_laws({FIRST: "2 eps"})
    study = Study(ContactQuestion(), scenario, 0, workspace.run_settings).perform(workspace.new_control())
    assert study.sweep_notes[0].startswith("Left out at 0.6")
    assert [x for x, _ in study.sweeps["auto"]] == [0.1, 1e-4]
    for x, result in study.sweeps["auto"]:
        assert "replayed" in result.notes[0]
        assert result.estimate == close((1 - (1 - 2 * x) * (1 - x)) * (1 - (1 - x) ** 2), 1e-9)


@pytest.mark.parametrize(
    ("key", "kind", "name"), [("rates", "class", "buried"), ("actions", "action", "Bury 7")]
)
def test_the_example_in_a_paste_box_can_be_pasted(page, key, kind, name):
    page.open(replace(relcore.load("abilene"), classes=(PlantClass("buried", Fixed(0.001)),)))
    before, box = page.workspace.scenario, page.show(key)._paste
    box.area.value = box.area.placeholder
    page.press("Use these")
    assert name in page.workspace.scenario.index(kind)
    assert page.workspace.scenario.parts_of(kind) != before.parts_of(kind)


def test_a_quicker_crew_is_offered_for_the_selection(page):
    page.open(RING.with_laws({FIRST: "MTTF 1000 h, MTTR 8 h"}))
    page.show("actions")
    page.document.select([FIRST])
    page.control("Gives the law").value, page.control("Price").value = "MTTR 2 h", "40"
    page.press("Make for 1 link")
    (action,) = page.workspace.scenario.actions
    assert (action.cost, action.links, action.failure) == (40, (FIRST.id,), Repairable(1000, 2))
