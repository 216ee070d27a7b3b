"""A planner's work on circuits, with the mouse."""

import pytest
from playwright.sync_api import expect

from tests.support import close

pytestmark = pytest.mark.slow


def glowing_red(tab):
    return tab.page.locator(".legend").get_by_text("Shared", exact=True)


def test_a_shared_duct_is_found_a_path_applied_a_clash_ended_and_the_report_saved(tab):
    tab.open_entry("Kestrel Fibre")
    tab.says("9 of 10 met")
    tab.cells("Circuit").get_by_text("Bank").click()
    expect(tab.cells("Shared")).to_have_text(["shock west duct"])
    expect(glowing_red(tab)).to_be_visible()
    tab.press("Protect")
    tab.says("Give Bank the path Dublin > Dundalk > Cavan > Sligo > Castlebar > Galway")
    tab.press("Apply")
    tab.says("10 of 10 met")
    tab.view("Compare")
    tab.says("Better: Bank (629× lower).")
    tab.view("Planned works")
    expect(tab.cells("Together they take down")).to_have_text(["Exchange"], timeout=180_000)
    tab.press("Move Splice 2 h later")
    tab.says("No clash")
    tab.press("Undo")
    tab.says("1 clash")
    tab.view("Report")
    with tab.page.expect_download(timeout=180_000) as download:
        tab.press("Download the report")
    report = download.value.path().read_text("utf-8")
    assert 'data-question="circuits"' in report
    assert "Road bridge, Splice" in report
    assert "10 of 10 met" in report
    assert "Bank (629× lower)" in report

    # A second network in the same tab: a circuit of one's own, with a path picked and a path typed.
    tab.open_entry("Bridge")
    tab.choose("Losing contact", "Circuits down")
    tab.says("There are no circuits yet")
    tab.click("node:s", "node:t")
    tab.says("2 selected")
    tab.press("Add")
    tab.press("Pick a path")
    tab.says("So far: s.")
    expect(tab.page.locator(".editor")).to_have_attribute("data-tool", "pick")
    tab.click("node:u")
    tab.says("So far: s > u.")
    tab.click("node:t")
    expect(tab.cells("Working path")).to_have_text(["s > u > t"])
    tab.cells("Protection path").click()
    tab.page.keyboard.type("t, v, s")
    tab.keys("Enter")
    expect(tab.cells("Protection path")).to_have_text(["s > v > t"])
    tab.until(lambda: tab.value() == close((1 - 0.999**2) ** 2, 1e-9))
    tab.press("Show circuits")
    expect(tab.page.locator("path.circuit")).to_have_count(1)
    tab.until(lambda: tab.kept() and any(key.startswith("canvas.") for key in tab.kept().looks))
    tab.page.reload()
    expect(tab.page.locator("path.circuit")).to_have_count(1)
    expect(tab.cells("Protection path")).to_have_text(["s > v > t"])
