"""Tables that are filled in by keyboard, mouse, clipboard and finger."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.test_editing import cell
from tests.support import close


def ring(size, **more):
    nodes = [
        {"id": str(at), "label": f"N{at}", "lon": 5 + at % 3, "lat": 50 + at // 3 / 2} for at in range(size)
    ]
    links = [{"id": f"L{at}", "source": str(at), "target": str((at + 1) % size)} for at in range(size)]
    scenario = {
        "format": "relcore-scenario",
        "version": 2,
        "nodes": nodes,
        "links": links,
        "terminals": "all",
    }
    return "ring.json", json.dumps(scenario | more).encode()


def open_ring(tab, size, **more):
    tab.upload(ring(size, **more))
    expect(tab.links).to_have_count(size)
    tab.view("Network")


def paste(tab, text):
    tab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab.page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    tab.keys("ControlOrMeta+v")


def test_columns_are_filled_in_by_keyboard_and_mouse(tab):
    open_ring(tab, 4)
    expect(tab.cells("Id")).to_have_count(4)
    cell(tab, 0, "km").click()
    for typed in ("1,200\n120 km\n350 m", "1e-4", "7", "2e-4"):
        tab.page.keyboard.type(typed)
        tab.keys("Tab")
    expect(tab.cells("km")).to_have_text(["1,200", "120", "0.35", "7"])
    expect(tab.cells("Failure")).to_have_text(["ε", "ε", "0.0001", "0.0002"])

    cell(tab, 0, "km").click()
    tab.page.keyboard.type("9")
    cell(tab, 1, "km").click(delay=400)  # the first edit comes back while the button is down
    tab.page.keyboard.type("8\n")
    tab.keys("Delete", "ArrowDown", "5", "Escape")
    expect(tab.cells("km")).to_have_text(["9", "8", "", "7"])

    tab.press("km")
    expect(tab.cells("Id")).to_have_text(["L3", "L1", "L0", "L2"])
    cell(tab, 0, "km").click()
    tab.page.keyboard.type("40\n30\n20\n10\n")
    expect(tab.cells("km")).to_have_text(["40", "30", "20", "10"])  # the rows stay where they are

    cell(tab, 0, "Id").click()
    tab.keys("Shift+ArrowDown", "Delete")
    expect(tab.links).to_have_count(2)
    assert {link["id"]: link["length_km"] for link in tab.saved_scenario()["links"]} == {"L0": 20, "L2": 10}


def test_typing_runs_on_over_the_end_of_a_page(tab):
    open_ring(tab, 103)
    expect(tab.cells("Id")).to_have_count(100)
    cell(tab, 98, "km").click()
    tab.page.keyboard.type("198\n199\n200\n201\n202\n")
    expect(tab.cells("km")).to_have_text(["200", "201", "202"])
    assert [link["length_km"] for link in tab.saved_scenario()["links"][98:]] == [198, 199, 200, 201, 202]


def test_an_edit_reaches_no_row_that_the_search_hides(tab):
    open_ring(tab, 4)
    tab.press("Select all links")
    tab.field("Search").fill("L2")
    expect(tab.page.locator("tr[aria-selected=true]")).to_have_count(1)
    cell(tab, 0, "Failure").click()
    tab.page.keyboard.type("0.25\n")
    tab.field("Search").fill("")
    expect(tab.cells("Failure")).to_have_text(["ε", "ε", "0.25", "ε"])
    cell(tab, 0, "Failure").click()
    tab.page.keyboard.type("0.5\n")
    expect(tab.cells("Failure")).to_have_text(["0.5"] * 4)

    tab.view("Nodes")
    cell(tab, 1, "Terminal").click()
    expect(tab.cells("Terminal")).to_have_text(["◆ yes", "no", "◆ yes", "◆ yes"])


def test_a_pasted_block_is_shown_first_and_is_one_step_of_undo(tab):
    open_ring(tab, 4)
    expect(tab.cells("Id")).to_have_count(4)
    before = tab.cells("km").all_text_contents()
    cell(tab, 1, "km").click()
    paste(tab, "1,200\t1e-4\r\n80 km\t99.9% up\r\n")
    tab.says("This paste changes 2 rows.")
    expect(tab.page.locator("ins")).to_have_text(["1,200", "0.0001", "80", "0.001"])
    tab.keys("Enter")
    expect(tab.cells("km")).to_have_text([before[0], "1,200", "80", before[3]])
    paste(tab, "1\n2\n3\n4")
    expect(tab.toast).to_contain_text("4 rows were pasted")
    tab.keys("ControlOrMeta+z")
    expect(tab.cells("km")).to_have_text(before)
    expect(tab.cells("Failure")).to_have_text(["ε"] * 4)


def test_pasted_demands_are_previewed_and_those_that_go_with_a_node_are_announced(tab):
    open_ring(tab, 4, demands=[{"id": "1", "source": "0", "target": "1", "volume": 5}])
    tab.choose("Losing contact", "Carrying the traffic")
    tab.view("Network", "Demands")
    tab.says("No link has a capacity")  # nothing moves after these two
    tab.says("Click an id")
    tab.press("Paste")
    tab.field("Rows of from, to and volume, or a matrix").fill("to, from, volume\nN1, N3, 1,200")
    tab.says("replace the network's 1 demand")
    expect(tab.page.get_by_role("table", name="What was pasted").locator("td")).to_have_text(
        ["1", "N3", "N1", "1,200"]
    )
    tab.press("Add these")
    expect(tab.page.get_by_role("table", name="Demands", exact=True).locator("tbody tr")).to_have_count(2)
    tab.click("node:1")
    tab.keys("Delete")
    tab.says("Deleted 1 node, which took away 2 links and 2 demands.")


def test_on_a_map_a_copy_has_its_own_place_and_a_drag_says_what_it_left(tab):
    open_ring(tab, 6)
    x, y = tab.place("node:0")
    tab.drag((x, y), (x + 40, y - 50))
    tab.says("Only the drawing changed")
    assert tab.saved_scenario()["nodes"][0]["lon"] == 5
    tab.press("Move the site here")
    tab.says("lengths of the links there changed")
    assert tab.saved_scenario()["nodes"][0]["lon"] > 5

    tab.click("node:4")
    tab.keys("ControlOrMeta+d")
    expect(tab.nodes).to_have_count(7)
    tab.click("node:4", "node:7")
    tab.press("Link them")
    expect(tab.links).to_have_count(7)
    assert tab.saved_scenario()["links"][-1]["length_km"] == close(17, 0.1)  # a sixth of a degree each way


def test_a_double_click_draws_one_node_and_undo_waits_behind_a_dialog(tab):
    tab.press("Draw")
    tab.page.mouse.dblclick(*tab.spot(0.05, 0.1))
    tab.page.mouse.click(*tab.spot(0.05, 0.9))
    expect(tab.page.locator('path[data-key="node:22"]')).to_be_visible()
    tab.press("Open")
    tab.button("Paste a table").focus()
    tab.keys("ControlOrMeta+z", "Escape")
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    assert len(tab.saved_scenario()["nodes"]) == 22


@pytest.fixture
def tablet(browser, open_tab, server):
    window = browser.new_context(viewport={"width": 820, "height": 1180}, has_touch=True)
    tab = open_tab(server.url, window)
    tab.value()
    yield tab
    window.close()


def test_a_finger_picks_the_nearest_adds_to_a_selection_and_edits_what_it_typed_for(tablet):
    def tap(key):
        tablet.page.touchscreen.tap(*tablet.place(key))

    for kind, count in (("link", 30), ("node", 20)):
        for number in range(1, count + 1):
            tap(f"{kind}:{number}")
            expect(tablet.page.get_by_text(f"{kind.capitalize()} {number}", exact=True)).to_be_visible()

    tap("link:1")
    tablet.field("Link failure").tap()
    tablet.field("Link failure").fill("0.25")
    tap("link:2")
    tablet.says("Link 2")
    expect(tablet.field("Link failure")).to_have_value("ε")
    assert [link.get("failure") for link in tablet.saved_scenario()["links"][:2]] == [0.25, None]

    tablet.button("Select several").tap()
    tap("link:3")
    tablet.says("2 selected")
    tablet.view("Network")
    cell(tablet, 0, "Id").tap()
    tablet.says("3 selected")


def test_every_kind_of_field_takes_numbers_as_the_page_prints_them(tab):
    open_ring(tab, 4, sources=["0"], tiers={"max_hops": [2], "costs": [0, 1]})
    tab.choose("Sites cut off", "Fines for long routes")
    tab.view("Network", "Tiers")
    tab.type("Longer: cost", "10,000")
    tab.type("ε", "2 × 10−3")
    expect(tab.field("ε")).to_have_value("0.002")
    tab.choose("Fines for long routes", "Sites cut off")
    tab.view("Network", "Nodes")
    cell(tab, 1, "Weight").click()
    tab.page.keyboard.type("13,000\n")
    expect(cell(tab, 1, "Weight")).to_have_text("13,000")
    tab.type("Target", "5.26 min a year")
    tab.press("Select all links")
    tab.type("Link failure", "MTTF 87,600 h, MTTR 4 h")
    tab.view("Risks", "Outages")
    tab.type("In each", "2,160 h")
    tab.type("Contract allows", "1,000 s")
    tab.type("Default repair time", "1,200 min")
    expect(tab.field("Default repair time")).to_have_value("20 h")
    saved = tab.saved_scenario()
    assert (saved["tiers"]["costs"], saved["mttr_hours"]) == ([0, 10_000], 20)
    assert saved["links"][0]["failure"] == {"mttf_hours": 87_600, "mttr_hours": 4}
    assert saved["contract"] == {"period_hours": 2160, "allow_hours": close(1000 / 3600)}
    assert saved["target"] == close(1e-5, 1e-3)

    tab.view("Improve", "New links", "Best for a budget", "My candidates")
    tab.field("Candidates: from, to, cost").fill("price, from, to\n1,200,000, N0, N2\n2,500,000, N1, N3")
    tab.type("Budget", "2,000,000")
    tab.press("Find links")
    tab.says("1,200,000")

    tab.choose("Sites cut off", "Losing contact")
    tab.view("Methods")
    with tab.advanced():
        for label, typed, shown in (
            ("Samples", "20,000", "20000"),
            ("Seconds", "2 min", "120"),
            ("Precision", "± 0.5%", "0.5%"),
        ):
            tab.type(label, typed)
            expect(tab.field(label)).to_have_value(shown)
