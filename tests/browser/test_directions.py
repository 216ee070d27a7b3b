"""Directions that differ, and demands that are listed one way, on the page."""

from playwright.sync_api import expect

from tests.formats.test_field_files import FIELD
from tests.support import close


def test_a_file_keeps_each_directions_metric_and_its_demands_can_run_both_ways(tab):
    tab.upload(FIELD / "uneven-metrics.graph")
    tab.until(lambda: tab.value() == close(0.001))
    tab.view("Network", "Capacities")
    expect(tab.cells("Metric back").first).to_have_text("50")
    tab.view("Demands")
    tab.press("Run both ways")
    tab.says("2 demands")
    expect(tab.button("Run both ways")).to_be_hidden()
    tab.says("with 8 on a capacity of 4")  # the way back goes round by the narrow links
    assert tab.saved_scenario()["links"][0]["metric_back"] == 50
