"""The preview of a file asks its questions, and the answers give the right value."""

import io
import zipfile

from openpyxl.styles import Font
from playwright.sync_api import expect

from tests.formats.further_tables import apart
from tests.formats.helpers import geojson, workbook
from tests.formats.test_field_files import FIELD
from tests.support import close

HEADINGS = ["Circuit", "Site A", "Site B", "Saatavuus", "Status", "Duct"]
MESSY = {
    "Traffic": [["From", "To", "Gbps"], ["Aston", "Cowes", 10]],
    "North": [
        ["Northern <b>spans</b>"],
        HEADINGS,
        ["C1", "Aston", "Brill", 99.9, "In service", "bridge"],
        ["C2", "BRILL", "Cowes", 99.8, "Amber", "No"],
        ["C5", "Aston", "Cowes", 99.9, "Planned"],
    ],
    "South": [
        HEADINGS,
        ["C3", "Cowes", "Derry", 99.95, "Live"],
        ["C4", "Derry", "Aston", 99.7, "Live", "bridge"],
        ["C6", "Derry", "Brill", 99.7, "Live"],
    ],
    "Risks": [["SRLG", "Probability"], ["bridge", 1e-4]],
}


def strike_c6(book):
    for cell in book["South"][4]:
        cell.font = Font(strike=True)


def test_a_messy_workbook_is_asked_about_until_it_is_right(tab):
    tab.upload(("plan.xlsx", workbook(MESSY, strike_c6)), accept=False)
    preview = tab.page.get_by_role("dialog")
    tab.press("Only South")
    tab.press("Take back the last answer")
    tab.press("Join them")
    expect(preview.locator("li.question")).to_have_count(2)
    preview.get_by_role("tab", name="North").click()
    expect(preview.get_by_role("cell", name="BRILL", exact=True)).to_be_visible()
    expect(tab.button("Use this network")).to_be_hidden()
    preview.locator("li.question", has_text="Amber").get_by_role("button", name="Keep").click()
    expect(preview.locator("li.question")).to_have_count(1)
    preview.get_by_label("Meaning of Saatavuus").select_option(label="Availability, in percent")
    expect(preview.get_by_text("Read 5 nodes")).to_be_visible()
    tab.press("Merge them")
    expect(preview.get_by_text("Read 4 nodes, 4 links, 1 shock and 1 demand")).to_be_visible()
    expect(preview.locator("li.check")).to_have_text(
        ["warning_amberLeft out 1 link struck through (row 4 of 'South').Keep"]
    )
    tab.press("Use this network")
    expect(tab.links).to_have_count(4)
    tab.press("Terminals")
    tab.click("node:Aston")
    expect(tab.terminals).to_have_count(1)
    tab.click("node:Cowes")
    expect(tab.terminals).to_have_count(2)
    assert tab.value() == close(apart(shock=1e-4))


def test_a_map_shows_the_ends_that_missed_until_the_distance_is_widened(tab):
    sites = {"<i>a</i>": (0, 50), "b": (1, 50), "c": (0.5, 50.4)}
    lines = [[(0, 50), (0.5, 49.9), (1, 50.003)], [(1, 50), (0.5, 50.4)], [(0.5, 50.4), (0, 50)]]
    tab.upload(("routes.geojson", geojson(sites, lines).encode()), accept=False)
    preview = tab.page.get_by_role("dialog")
    expect(preview.locator("circle.loose")).to_have_count(1)
    expect(preview.get_by_text("ends 334 m from 'b'")).to_be_visible()
    preview.get_by_label("Joining distance in metres").fill("500")
    tab.page.keyboard.press("Enter")
    expect(preview.get_by_text("Read 3 nodes and 3 links")).to_be_visible()
    expect(preview.locator("circle.loose")).to_have_count(0)
    expect(preview.get_by_role("cell", name="<i>a</i> – b").first).to_be_visible()


def test_zipped_shapefiles_open_and_a_missing_coordinate_system_is_asked_for(tab):
    whole, bare = FIELD / "utm-shapefiles.zip", io.BytesIO()
    with zipfile.ZipFile(whole) as archive, zipfile.ZipFile(bare, "w") as without:
        for name in (name for name in archive.namelist() if not name.endswith(".prj")):
            without.writestr(name, archive.read(name))
    tab.upload(whole)
    expect(tab.links).to_have_count(3)
    assert tab.value() == close(0.001 * 0.002 + 0.001 * 0.003 + 0.002 * 0.003 - 2 * 6e-9)
    tab.upload(("bare.zip", bare.getvalue()), accept=False)
    preview = tab.page.get_by_role("dialog")
    expect(preview.locator("li.question")).to_contain_text("'spans' names no coordinate system")
    preview.get_by_label("Coordinate system").fill("32632")
    tab.page.keyboard.press("Enter")
    expect(preview.get_by_text("Read 3 nodes and 3 links")).to_be_visible()
    preview.get_by_role("tab", name="sites").click()
    expect(preview.get_by_role("cell", name="Cedar", exact=True)).to_be_visible()
