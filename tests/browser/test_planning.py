"""Rates, risks and improvements, worked as a planner would."""

import re

from playwright.sync_api import expect

from relcore import catalogue
from relcore.formats.scenario_file import from_document
from tests.browser.driving import PATIENCE_MS
from tests.support import close

LABELS = ("<b>x</b>", "$$x$$", "=1+1")


def outcomes(tab, count):
    rows = tab.page.locator("tr[data-estimate]")
    expect(rows).to_have_count(count, timeout=PATIENCE_MS)
    return [float(row.get_attribute("data-estimate")) for row in rows.all()]


def click_plot(tab, x, y):
    """At a point in the visible plot's own coordinates."""
    place = tab.plot().evaluate(
        """async (plot, [x, y]) => {
            await plot.root.ready
            await new Promise((settled) => requestAnimationFrame(() => requestAnimationFrame(settled)))
            const {left, top} = plot.el.getBoundingClientRect()
            return [left + plot.frame.x_scale.compute(x), top + plot.frame.y_scale.compute(y)]
        }""",
        [x, y],
    )
    tab.page.mouse.move(*place)
    tab.page.mouse.click(*place)


def answer_after(tab, old):
    return tab.until(lambda: (value := tab.value()) != old and value)


def test_a_planner_finds_the_weakest_link_mends_it_and_takes_a_report_away(tab, browser, tmp_path):
    germany, opening = catalogue.open_entry("germany50"), tab.value()
    tab.open_entry("germany50")
    uniform = answer_after(tab, opening)
    tab.view("Network", "Rates")
    tab.says("dated US fibre data")
    tab.press("Apply")
    fibre = answer_after(tab, uniform)
    for control in (tab.field("ε"), tab.button("Methods")):
        expect(control).to_be_hidden()

    tab.type("The region fails with", "1e-7")
    tab.says("a probability of 1e-7")
    tab.press("Draw a region")
    expect(tab.button("Region")).to_be_visible()
    kassel = germany.find_node("Kassel").id
    x, y = tab.place(f"node:{kassel}")
    tab.drag((x, y), (x + 12, y))
    baseline = answer_after(tab, fibre)
    assert baseline == close(fibre + 1e-7 * (1 - fibre), 1e-6)  # Kassel is a terminal
    (shock,) = from_document(tab.saved_scenario()).resolved_shocks
    assert shock.nodes == (kassel,)
    assert set(shock.links) >= {link.id for link in germany.links if kassel in (link.source, link.target)}

    tab.view("Risks", "Importance")
    expect(tab.cells("Element").first).to_contain_text("Greifswald", timeout=PATIENCE_MS)
    expect(tab.page.locator(".legend")).to_contain_text("Criticality")
    tab.cells("Element").first.click()
    expect(tab.field("Link failure")).to_have_value(re.compile("^2.7 cuts"))

    tab.view("Improve", "New links")
    expect(tab.field("New links fail with")).to_have_value(re.compile("^2.7 cuts"))
    tab.press("Find links")
    expect(tab.page.locator(".extras path")).to_have_count(2, timeout=PATIENCE_MS)
    curve = tab.until(lambda: (points := tab.plotted()).get("x") and points)
    click_plot(tab, curve["x"][1], curve["y"][1])
    tab.says(f"Add {curve['about'][1]} (")  # the cheapest proposal, in place of the best
    tab.press("Apply")
    expect(tab.links).to_have_count(88 + curve["about"][1].count(" – "))
    assert outcomes(tab, 2) == [close(baseline, 1e-6), close(curve["y"][1], 1e-3)]
    expect(tab.page.locator("tr[data-estimate]").last).to_contain_text(re.compile(r"\d s.*lower"))
    assert len(set(tab.until(lambda: tab.plotted("lines").get("colour")))) == 2

    tab.view("Report")
    with tab.page.expect_download(timeout=PATIENCE_MS) as download:
        tab.press("Download the report")
    assert download.value.suggested_filename == "germany50-report.html"
    download.value.save_as(report := tmp_path / "report.html")
    with browser.new_context(offline=True) as offline:
        page, requests = offline.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(report.as_uri())
        for words in ("Greifswald", "region 1", "baseline"):
            expect(page.locator("body")).to_contain_text(words, ignore_case=True)
        expect(page.locator("svg").first).to_be_visible()
        assert requests == [report.as_uri()]
    tab.press("Undo")
    expect(tab.links).to_have_count(88)


def test_cuts_outages_and_pairs_answer_to_clicks_and_keep_labels_literal(tab):
    """A triangle with a tail, whose link is a single point of failure."""
    bold, maths, formula = LABELS
    table = f"from,to,failure\n{bold},{maths},0.1\n{maths},c,0.1\nc,{bold},0.1\n{bold},{formula},0.2\n"
    tab.upload(("tail.csv", table.encode()))
    expect(tab.links).to_have_count(4)
    links = [link["id"] for link in tab.saved_scenario()["links"]]
    broken = tab.page.locator("path.link.down")

    tab.view("Network", "Rates")
    tab.says(f"4 links, such as {bold} – {maths}, have no length")
    tab.view("Risks", "Importance")
    tab.says(f"{bold} – {formula} matters most")
    tab.click(f"link:{links[0]}")
    expect(tab.page.locator("tr[aria-selected=true]")).to_contain_text(f"{bold} – {maths}")

    tab.view("Cuts")
    tab.says("1 single point of failure")
    expect(tab.cells("Fail together").first).to_have_text(f"{bold} – {formula}")
    expect(broken).to_have_count(1)
    tab.cells("Fail together").nth(1).click()
    expect(broken).to_have_count(2)

    tab.view("Pairs")
    tab.says(f"{formula} is the worst pair: 0.215")
    expect(tab.cells("Pair")).to_have_count(6)
    expect(tab.cells("Pair").filter(has_text=f"{bold} – {maths}")).to_have_count(1)
    click_plot(tab, 3, 0)  # the best-served node against the worst
    tab.says(f"{bold} – {formula}: 0.2,")
    expect(tab.page.get_by_text(f"{formula} – {bold}: 2.00e-1")).to_be_visible()
    assert tab.page.locator("mjx-container").count() == 0

    tab.view("What if")
    assert outcomes(tab, 1) == [close(1 - 0.8 * 0.972)]
    tab.click(f"link:{links[0]}")
    assert outcomes(tab, 2)[1] == close(1 - 0.8 * 0.81)
    tab.click(f"link:{links[1]}")
    tab.says(f"1 terminal cut off: {maths}.")
    tab.cells("State").last.click()
    tab.says("Nobody is cut off.")
    tab.press("Keep to compare")
    tab.says(f"Without {bold} – {maths}")
    assert outcomes(tab, 3)[1] == close(1 - 0.8 * 0.81)

    tab.view("Improve", "New links", "My candidates")
    tab.says("length as drawn, not km")
    tab.field("Candidates: from, to, cost").fill(f"{maths}, {formula}, 7\nc, {bold}, 5")
    tab.type("Budget", "8")
    tab.page.wait_for_timeout(200)  # typing reaches the server a moment after a click would
    tab.press("Find links")
    tab.says(f"Add {maths} – {formula} (cost 7)")
    tab.type("Budget", "much")
    tab.says("Out of date")
    expect(tab.button("Apply")).to_have_count(0)

    tab.view("Network", "Rates", "Availability")
    tab.type("Availability", "99.6%")
    tab.says("a probability of 0.004")
    tab.press("Apply")
    tab.view("Network", "Links")
    expect(tab.cells("Probability")).to_have_text(["0.004", "0.1", "0.1", "0.2"])
