"""A carrier's yearly review: from a map, a sheet of classes and a log to a budget and its report."""

import json
from datetime import datetime, timedelta
from pathlib import Path

from playwright.sync_api import expect

import relcore
from relcore.formats.scenario_file import from_document
from tests.support import close

PLACES = {
    "Oslo": (10.7, 59.9),
    "Hamar": (11.1, 60.8),
    "Gol": (8.9, 60.7),
    "Voss": (6.4, 60.6),
    "Skien": (9.6, 59.2),
}
SPANS = [
    ("Oslo", "Hamar", "Buried"),
    ("Hamar", "Gol", "Aerial"),
    ("Gol", "Voss", "Aerial"),
    ("Voss", "Skien", "Aerial"),
    ("Skien", "Oslo", "Buried"),
]
CLASSES = (
    'class,law,spread\nBuried,"2 cuts/1000 km/year, MTTR 12 h",3\nAerial,"10 cuts/1000 km/year, MTTR 5 h",4\n'
)


def the_map():
    def feature(kind, coordinates, **properties):
        geometry = {"type": kind, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    sites = [feature("Point", place, name=name) for name, place in PLACES.items()]
    spans = [
        feature("LineString", [PLACES[one], PLACES[other]], id=f"S{number}", type=kind)
        for number, (one, other, kind) in enumerate(SPANS, 1)
    ]
    return json.dumps({"type": "FeatureCollection", "features": sites + spans}).encode()


def the_log():
    """No day is past the 12th, so the order of dates is in doubt. S2 and S3 go down together five times."""
    outages = [(f"S{2 + month % 3}", datetime(2025, month, 3, 8), "Cut") for month in range(1, 13)]
    outages += [
        (span, datetime(2025, month, 9, 14), "Cut") for month in range(2, 12, 2) for span in ("S2", "S3")
    ]
    outages += [("S1", datetime(2025, 5, 6, 1), "Planned work"), ("S99", datetime(2025, 7, 7, 1), "Cut")]
    rows = [
        f"{number},{span},{kind},{start:%d/%m/%Y %H:%M},{start + timedelta(hours=6):%d/%m/%Y %H:%M}"
        for number, (span, start, kind) in enumerate(outages, 100)
    ]
    return "\n".join(["Ticket,Span,Type,Opened,Closed", *rows]).encode()


def as_file(name, data):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": data}


def card_range(tab):
    span = tab.page.locator("div.answer:not(.stale) [data-low]")
    return [float(span.get_attribute(end, timeout=180_000)) for end in ("data-low", "data-high")]


def test_from_a_map_classes_and_a_log_to_a_budget_and_its_report(tab):
    page = tab.page
    tab.upload(("ring.geojson", the_map()), accept=False)
    page.get_by_label("Meaning of type").select_option("class")
    tab.press("Use this network")
    tab.view("Network", "Rates")
    expect(tab.cells("Members")).to_have_text(["2", "3"])

    tab.press("Paste or upload")
    page.get_by_label("Upload a sheet").set_input_files(as_file("classes.csv", CLASSES.encode()))
    tab.press("Use these")
    expect(tab.cells("Spread")).to_have_text(["3", "4"])
    tab.type("Target", "99.995%")
    guessed = card_range(tab)

    tab.upload(("log.csv", the_log()), accept=False)
    tab.says("Rates from a log of tickets")
    tab.press("Cancel")
    expect(page.get_by_role("dialog")).to_have_count(0)
    page.get_by_label("Fit to tickets").set_input_files(as_file("log.csv", the_log()))
    tab.press("3 January 2025")
    tab.press("From 2025-01-01 until 2026-01-01")
    expect(tab.cells("Outages")).to_have_text(["0", "22"])
    tab.view("Not counted (2)")
    expect(tab.cells("Element")).to_have_text(["S1", "S99"])
    tab.view("Down together (1)")
    tab.cells("Accepted").click()
    expect(tab.cells("Accepted")).to_have_text("◆ yes")
    tab.view("Classes (3)")
    tab.press("Use these rates")
    expect(tab.cells("Members")).to_have_text(["2", "3", "1"])
    fitted = from_document(tab.saved_scenario())
    expected = relcore.uncertainty(fitted, seed=1)
    assert card_range(tab) == close([expected.low, expected.high], 0.03)
    tab.press("Undo")
    expect(tab.cells("Spread")).to_have_text(["3", "4"])
    assert card_range(tab) == guessed
    tab.press("Redo")

    tab.view("Risks", "Uncertainty")
    tab.says("matters most")
    assert len(tab.plotted("areas")["colour"]) == 6

    tab.view("Network", "Rates")
    tab.choose("Select…", "Aerial")
    tab.view("Improve", "Actions")
    for label, words in (("Called", "Bury"), ("Gives the law", "class Buried"), ("Price", "2")):
        tab.type(label, words)
    tab.view("per km")
    tab.press("Make for 3 links")
    expect(tab.cells("Cost")).to_have_count(3)
    page.reload()
    tab.view("Best buys")
    tab.type("Target", "")
    tab.type("Money to spend", "800")
    tab.press("Choose")
    best = relcore.improve(from_document(tab.saved_scenario()), budget=800)
    tab.plot()
    tab.view("What to buy")
    expect(tab.cells("Buy")).to_have_text([one.id for one in best.contributions])
    tab.press("Apply")
    tab.until(lambda: tab.value() == close(best.after, 1e-6))

    tab.view("Report")
    with page.expect_download(timeout=180_000) as download:
        tab.press("Download the report")
    report = Path(download.value.path()).read_text()
    assert "nine times in ten" in report
    assert best.actions
    assert all(name in report for name in best.actions)
