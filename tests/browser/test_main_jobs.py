"""What teachers and planners come for, done with the mouse."""

import csv
import io
import json
from dataclasses import replace

from playwright.sync_api import expect

from relcore.formats.scenario_file import from_document
from relgui.theme import method_colour
from tests import naive
from tests.support import SHARED, close, needs_shared

DODECAHEDRON_AT_1E_3 = 2.006018089e-9


def test_the_first_screen_has_the_network_the_answer_and_after_run_a_filled_plot(tab):
    expect(tab.links).to_have_count(30)
    expect(tab.terminals).to_have_count(2)
    assert tab.value() == close(DODECAHEDRON_AT_1E_3, 1e-9)
    for words in ("exact", "99.9999998%available", "63.3 msapart a year"):
        expect(tab.answer).to_contain_text(words)

    tab.run()
    drawn = tab.until(lambda: (points := tab.plotted()) and len(set(points["colour"])) == 2 and points)
    assert set(drawn["colour"]) == {method_colour("paths"), method_colour("zva")}
    tab.until(lambda: len(tab.plotted()["x"]) >= 12)
    for part in (tab.canvas, tab.answer, tab.page.locator(".bk-Figure"), tab.button("Run")):
        expect(part).to_be_in_viewport(ratio=1)

    tab.view("Error vs ε")
    tab.until(lambda: sorted(tab.plotted("labels").get("text", ())) == ["bounded", "vanishing"])
    errors = tab.plotted()["y"]
    tab.view("WNRV")
    tab.until(lambda: max(tab.plotted().get("y") or errors) < 0.01 * max(errors))

    tab.type("ε", "1e-4")
    expect(tab.page.get_by_text("Out of date. Press Run.")).to_be_visible()
    tab.until(lambda: tab.value() == close(2.0006e-12, 1e-4))


def test_draw_the_bridge_run_stop_save_and_load_it_again(tab):
    tab.press("New")
    expect(tab.nodes).to_have_count(0)
    for count, spot in enumerate([(0.2, 0.5), (0.5, 0.2), (0.5, 0.8), (0.8, 0.5)], 1):
        tab.page.mouse.click(*tab.spot(*spot))
        expect(tab.nodes).to_have_count(count)
    for count, (source, target) in enumerate(["12", "13", "23", "24", "34"], 1):
        tab.drag(tab.place(f"node:{source}"), tab.place(f"node:{target}"))
        expect(tab.links).to_have_count(count)

    tab.press("Terminals")
    tab.click("node:1")
    expect(tab.answer).to_contain_text("At least two terminals are needed")
    tab.click("node:4")
    tab.press("Select")
    tab.click("link:3")
    tab.type("Link failure", "2 eps^2")
    expect(tab.field("Link failure")).to_have_value("2 ε^2")
    tab.click("link:1", "link:2")
    expect(tab.page.get_by_text("2 selected")).to_be_visible()
    tab.press("Group as shock")
    tab.type("Shock failure", "0,1 eps")
    expect(tab.field("Shock failure")).to_have_value("0.1 ε")
    expect(tab.page.locator(".halos path")).to_have_count(1)

    tab.choose_methods("crude", "gs")
    with tab.advanced():
        tab.type("Precision", "")
        tab.type("Seconds", "300")
    tab.press("Run")
    tab.view("Error vs ε")
    tab.says("Lower is better.")
    first = len(tab.until(lambda: tab.plotted().get("x")))
    tab.until(lambda: len(tab.plotted()["x"]) > first)
    tab.view("Convergence")
    samples = tab.until(lambda: (most := max(tab.plotted().get("x") or [0])) > 1 and most)
    tab.until(lambda: max(tab.plotted()["x"]) > samples)
    tab.press("Stop")
    expect(tab.page.get_by_text("Stopped.", exact=True)).to_be_visible()

    saved = tab.save("Scenario (JSON)")
    document = json.loads(saved)
    assert document["terminals"] == ["1", "4"]
    assert document["links"][2]["failure"] == {"a": 2, "b": 2}
    assert document["shocks"][0]["links"] == ["1", "2"]
    truth = naive.unreliability(from_document(document))
    assert tab.value() == close(truth, 0.2)

    tab.press("New")
    tab.upload(("bridge.json", saved))
    expect(tab.links).to_have_count(5)
    assert tab.value() == close(truth)


@needs_shared
def test_two_methods_converge_on_the_exact_value_between_two_countries(tab):
    import relcore

    path = SHARED / "files" / "zoo" / "Geant2012.gml"
    scenario = relcore.load(path)
    tab.upload(path)
    expect(tab.links).to_have_count(61)
    tab.press("Terminals")
    tab.click(*(f"node:{scenario.find_node(country).id}" for country in ("PT", "IL")))
    tab.type("ε", "1e-4")
    exact = relcore.estimate(scenario, "exact", 1e-4, ["PT", "IL"]).estimate
    tab.until(lambda: tab.value() == close(exact))

    tab.choose_methods("azvrd", "gs")
    with tab.advanced():
        for label, words in {"Precision": "25%", "Seconds": "100", "Seed": "1", "Values of ε": ""}.items():
            tab.type(label, words)
    tab.run()
    tab.until(lambda: len(set(tab.plotted().get("colour", ()))) == 2)
    expect(tab.page.locator(".key")).to_contain_text("exact")
    rows = list(csv.DictReader(io.StringIO(tab.save("Results (CSV)").decode("utf-8-sig"))))
    assert [row["method"] for row in rows] == ["azvrd", "gs"]
    for row in rows:
        assert row["trusted"].lower() == "true"
        assert abs(float(row["estimate"]) - exact) <= max(5 * float(row["std_error"]), 1e-3 * exact)


def test_a_blind_method_is_flagged_and_the_headline_stays_the_best_that_is_known(tab):
    tab.type("ε", "1e-5")
    tab.choose_methods("crude")
    with tab.advanced():
        tab.type("Samples", "10000")
        tab.type("Values of ε", "")
    tab.press("Run")
    assert set(tab.until(lambda: tab.plotted().get("fill"))) == {0}
    expect(tab.button("Show crude").locator(".warn")).to_contain_text("<")
    assert tab.value() == close(2.00006e-15, 1e-6)
    tab.view("Table")
    tab.says("No failure was seen")


def test_tiers_turn_the_answer_into_an_expected_cost(tab):
    tab.open_entry("Bridge")
    tab.choose("Losing contact", "Fines for long routes")
    expect(tab.button("Methods")).to_be_hidden()
    tab.press("Add a hop limit")
    tab.type("Tier 1: hops up to", "2")
    tab.type("Longer: cost", "5")
    tab.type("No path: cost", "20")
    tab.press("Add a hop limit")
    tab.type("Tier 2: hops up to", "1")
    expect(tab.toast).to_contain_text("must rise")
    expect(tab.field("Tier 2: hops up to")).to_have_value("4")
    expect(tab.answer).to_contain_text("The expected cost")
    assert tab.value() == close(naive.expected_cost(from_document(tab.saved_scenario())), 1e-3)

    tab.view("Methods")
    tab.press("Methods")
    expect(tab.page.get_by_role("checkbox", name="gs", exact=True)).to_be_disabled()
    expect(tab.page.locator(".menu")).to_contain_text("It cannot take tiers.")
    tab.page.keyboard.press("Escape")

    tab.view("Learn", "Paths and cuts")
    expect(tab.page.locator(".highlights path")).to_have_count(2, timeout=180_000)
    tab.view("Risks")
    expect(tab.page.locator(".highlights path")).to_have_count(0)
    expect(tab.page.get_by_role("cell", name="no path")).to_be_visible()
    assert len(tab.until(lambda: tab.plotted("areas").get("colour"))) >= 2

    tab.choose("Fines for long routes", "Losing contact")
    expect(tab.answer).to_contain_text("lose contact")
    assert tab.value() == close(naive.unreliability(replace(from_document(tab.saved_scenario()), tiers=None)))
