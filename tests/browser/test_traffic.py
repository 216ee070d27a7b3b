"""Demands, capacities, rerouting and sizing, worked with the mouse."""

from playwright.sync_api import expect

from tests.browser.driving import PATIENCE_MS
from tests.browser.test_planning import answer_after
from tests.support import close

EPSILON = 0.001


def edit_cell(tab, title, row, typed):
    tab.cells(title).nth(row).click()
    tab.keys("ControlOrMeta+a")
    tab.page.keyboard.type(typed)
    tab.keys("Enter")


def test_the_lesson_shows_traffic_move_and_overflow_and_then_sizes_the_links(open_tab, server):
    tab = open_tab(f"{server.url}?lesson=not-carried")
    up = 1 - EPSILON
    both_short, long = up**4, up**3
    shortest = tab.value()
    assert shortest == close(1 - both_short)  # no one route can carry 120
    expect(tab.button("Force down")).to_be_visible(timeout=PATIENCE_MS)
    tab.click("link:1")
    tab.says("1 of 2 demands hit")
    expect(tab.cells("Now")).to_have_text(["120", "120", "80", "80", "0", "0", "0", "0"])  # each way
    expect(tab.canvas.get_by_text("120%")).to_have_count(2)

    tab.view("Optimal routing")
    tab.says("All traffic is still carried.")
    optimal = answer_after(tab, shortest)
    assert optimal == close(1 - both_short - 2 * up**2 * (1 - up**2) * long, 1e-8)

    tab.view("Shortest routing", "Improve", "Size the links")
    tab.says("Type a target above")
    tab.type("Target", "99.99%")
    expect(tab.page.locator("[data-grade]")).to_have_text("fail", timeout=PATIENCE_MS)
    tab.type("Capacity step", "50")
    tab.press("Size the links")
    tab.says("proven to meet the target")
    tab.says("shrink by 16.7%")
    expect(tab.cells("To")).to_have_text(["150"] * 4)
    tab.press("Apply")
    expect(tab.page.locator("[data-grade]")).to_have_text("pass", timeout=PATIENCE_MS)
    tab.says("1,000× lower")
    assert tab.value() == close((1 - up**2) ** 2)
    assert [link["capacity"] for link in tab.saved_scenario()["links"]] == [150] * 4 + [100] * 3


def test_a_planner_assumes_pastes_and_edits_traffic_and_takes_a_report(tab):
    tab.press("Terminals")
    tab.choose("Losing contact", "Carrying the traffic")
    tab.says("There is no traffic yet.")
    tab.canvas.press("t")
    expect(tab.button("Terminals").or_(tab.terminals)).to_have_count(0)
    expect(tab.button("Select")).to_have_attribute("aria-pressed", "true")
    tab.press("Assume a gravity matrix")
    tab.says("380 demands")
    cut_off = tab.value()
    tab.view("Capacities")
    tab.press("Size for any single failure")
    tab.says("The capacities of 30 links are assumed")
    assert answer_after(tab, cut_off) > 100 * cut_off

    tab.view("Demands")
    tab.says("Click an id")
    tab.press("Paste")
    box = tab.field("Rows of from, to and volume, or a matrix")
    box.fill("from\tto\tGbit/s\n1\t20\t6\n2\t<b>x</b>\t3")
    tab.says("Line 3: No node has the id or label '<b>x</b>'")
    box.fill("from\tto\tGbit/s\n1\t20\t6\n2\t9\t3")
    tab.press("Replace 380 demands")
    expect(tab.cells("Volume")).to_have_text(["6", "3"])
    tab.cells("Id").first.click()
    tab.says("Its shortest routes")
    edit_cell(tab, "Volume", 0, "-1")
    expect(tab.toast).to_contain_text("Demand '1'")
    edit_cell(tab, "Volume", 0, "6000")
    tab.says("With nothing failed, there is an overload")
    edit_cell(tab, "Volume", 0, "60")

    tab.view("Risks", "Demands hit")
    expect(tab.cells("Demand")).to_have_count(2, timeout=PATIENCE_MS)
    tab.view("Failures")
    tab.cells("Probability").first.click()
    tab.says("Fails")
    tab.says("Utilisation")
    tab.view("Improve", "Report")
    with tab.page.expect_download(timeout=PATIENCE_MS) as download:
        tab.press("Download the report")
    assert "The demands likeliest to be hit" in download.value.path().read_text("utf-8")
