"""A planner's way from a file of routes to a report."""

import json
import re

from playwright.sync_api import expect

import relcore
from relcore.formats.scenario_file import from_document
from tests.browser.driving import PATIENCE_MS
from tests.support import close

TOWNS = {
    "Lisboa": (-9.14, 38.72),
    "Coimbra": (-8.42, 40.21),
    "Porto": (-8.61, 41.15),
    "Guarda": (-7.27, 40.54),
    "Evora": (-7.91, 38.57),
    "Faro": (-7.93, 37.02),
}
# Both of Faro's routes follow one road for its first 60 km.
BENDS = {
    ("Lisboa", "Coimbra"): [(-8.8, 39.7)],
    ("Coimbra", "Porto"): [(-8.6, 40.6)],
    ("Porto", "Guarda"): [(-7.8, 41.0)],
    ("Guarda", "Evora"): [(-7.5, 39.5)],
    ("Evora", "Lisboa"): [(-8.6, 38.9)],
    ("Faro", "Lisboa"): [(-8.1, 37.55), (-8.6, 38.2)],
    ("Faro", "Evora"): [(-8.1, 37.55), (-7.8, 38.0)],
}


def routes_file():
    def feature(shape, coordinates, **properties):
        return {
            "type": "Feature",
            "properties": properties,
            "geometry": {"type": shape, "coordinates": coordinates},
        }

    features = [feature("Point", place, name=name) for name, place in TOWNS.items()]
    features += [feature("LineString", [TOWNS[a], *bends, TOWNS[b]]) for (a, b), bends in BENDS.items()]
    return "portugal.geojson", json.dumps({"type": "FeatureCollection", "features": features}).encode()


def saved(tab):
    return from_document(tab.saved_scenario())


def test_from_routes_to_a_report_that_passes(tab):
    tab.upload(routes_file())
    expect(tab.links).to_have_count(7)
    expect(tab.page.locator("path.land")).to_be_attached()
    assert tab.links.first.get_attribute("d").count("L") >= 2
    tab.view("Network", "Rates")
    tab.press("Apply")
    tab.says("Outages: once in")

    tab.view("Ducts")
    expect(tab.cells("km")).to_have_text(re.compile(r"^(59|60)"), timeout=PATIENCE_MS)
    tab.cells("Shock").get_by_text("Accept").click()
    tab.says("No more routes run together")

    tab.choose("Losing contact", "Sites cut off")
    tab.press("Sources")
    ids = {node.name: node.id for node in saved(tab).nodes}
    for town in ("Lisboa", "Porto"):
        tab.click(f"node:{ids[town]}")
        expect(tab.button(f"Drop {town}")).to_be_visible()
    tab.says("cut off from Lisboa and Porto")
    before = saved(tab)
    assert len(before.shocks) == 1
    tab.until(lambda: tab.value() == close(relcore.sites(before).sites[0].estimate))
    expect(tab.cells("Site").first).to_have_text("Faro")
    tab.cells("Site").first.click()
    expect(tab.cells("Fail together").first).to_have_text("shock duct 1", timeout=PATIENCE_MS)

    tab.type("Target", "99.999%")
    tab.says("1 of 6 sites fails")
    tab.view("Improve", "New links")
    tab.press("Find links")
    tab.says("This meets the target.")
    tab.press("Apply")
    tab.says("every site passes")
    [added] = saved(tab).links[7:]
    assert ids["Faro"] in (added.source, added.target)
    assert tab.value() <= 1e-5

    tab.view("Improve", "Report")
    with tab.page.expect_download(timeout=PATIENCE_MS) as download:
        tab.press("Download the report")
    report = download.value.path().read_text("utf-8")
    for words in (
        'class="verdict pass"',
        "Coimbra – Faro",
        f"{added.length_km:.0f} km in all",
        "SAIDI",
    ):
        assert words in report
    assert b'vector-effect="non-scaling-stroke"' in tab.save("Network as SVG", "Save the picture")


def test_a_region_is_moved_and_resized_and_catches_a_new_link(tab):
    tab.upload(routes_file())
    ids = {node.name: f"node:{node.id}" for node in saved(tab).nodes}
    tab.view("Network", "Rates")
    tab.press("Draw a region")
    expect(tab.button("Region")).to_be_visible()
    (x, y), coimbra, evora = (tab.place(ids[town]) for town in ("Guarda", "Coimbra", "Evora"))
    tab.drag((x, y), (x + 30, y))
    expect(tab.page.locator("[data-handle]")).to_have_count(2)
    [drawn] = saved(tab).resolved_shocks
    assert (drawn.region.lon, drawn.region.lat) == close(TOWNS["Guarda"], 2e-3)
    assert [f"node:{node}" for node in drawn.nodes] == [ids["Guarda"]]

    between = [(one + other) / 2 for one, other in zip(coimbra, evora, strict=True)]
    tab.drag((x, y), between)
    tab.until(lambda: saved(tab).shocks[0].region.lat < 40)
    tab.drag((between[0] + 30, between[1]), (between[0] + 15, between[1]))
    tab.until(lambda: saved(tab).shocks[0].region.radius_km == close(drawn.region.radius_km / 2, 0.1))
    assert saved(tab).resolved_shocks[0].links == ()

    tab.press("Draw")
    tab.drag(coimbra, evora)
    expect(tab.links).to_have_count(8)
    after = saved(tab)
    assert after.resolved_shocks[0].links == (after.links[-1].id,)


def test_the_lesson_tells_three_sites_with_one_availability_apart(open_tab, server):
    tab = open_tab(f"{server.url}?lesson=same-availability")
    assert tab.value() == close(1e-4, 1e-5)
    for words in ("52.6 times a year", "once in 13.7 years", "once in 822 years"):
        tab.says(words)
    tab.view("Outages")
    for site, words in (("Hilltop", r"is about 4\d%"), ("Island", r"is about 0\.02%")):
        tab.click(f"node:{site}")
        tab.says(re.compile(words))
