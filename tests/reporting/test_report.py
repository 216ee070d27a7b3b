import base64
import html
import re
from dataclasses import replace

import relcore
from relcore.formats.reading import read_bytes
from relcore.model import Fixed, Node, Shock, Tiers
from relcore.model.goals import Contract
from relcore.planning.improvement.candidates import with_links
from relcore.presenting.names import Names
from tests.support import bridge, from_edges, report_html


def test_holds_the_answer_and_what_reproduces_it(tmp_path):
    scenario = bridge(epsilon=0.1)
    relcore.report(scenario, tmp_path / "report.html", seed=42)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for expected in ("0.02152", "--seed 42", f"relcore {relcore.__version__}", "s – u", "<polyline"):
        assert expected in page
    embedded = base64.b64decode(html.unescape(re.search(r'base64,([^"]+)"', page)[1]))
    assert read_bytes(embedded, "scenario.json").scenario == scenario
    assert not re.search(r"https?:|<script|<link|src=", page)


def test_users_text_stays_text():
    nodes = [Node("s", "<b>x</b>"), Node("u", "$$x$$"), Node("v", "{{ 7 * 7 }}"), Node("t", "=1+1")]
    shocks = [Shock("</pre><i>", Fixed(0.1), ["1", "2"])]
    page = report_html(replace(bridge(), nodes=nodes, shocks=shocks, name="<script>", description="<img>"))
    for markup in ("<b>x</b>", "<script>", "<img>", "<i>"):
        assert markup not in page
        assert html.escape(markup) in page
    assert all(text in page for text in ("$$x$$", "{{ 7 * 7 }}", "=1+1", "single point of failure"))


def test_with_tiers_it_gives_the_cost_and_says_that_weak_points_do_not():
    page = report_html(bridge(epsilon=0.1, tiers=Tiers([2], [0, 100])))
    assert all(text in page for text in ("expected cost", "3.61", "up to 2 hops", "connectivity alone"))
    assert "downtime" not in page


def test_terminals_that_are_apart_or_never_part_still_get_a_report():
    assert "already apart" in report_html(replace(bridge(), links=()))
    assert "never fail" in report_html(bridge(epsilon=0))


def words(page):
    return " ".join(html.unescape(re.sub(r"<style.*?</style>|<[^>]+>", " ", page, flags=re.S)).split())


def test_it_opens_with_the_decision_and_names_the_new_links():
    baseline = relcore.load("abilene").at(5e-4)
    baseline = replace(baseline, sources=[baseline.nodes[3].id], mttr_hours=6)
    plan = relcore.improve(baseline, target="99.9999%", sites=True)
    design = with_links(baseline, plan.links)
    page = report_html(design, baseline=baseline, target="99.9999%")
    opening, rest = words(page).split(" Network ", 1)
    assert "pass The target is 99.9999% available: every site passes" in opening
    assert "Against the target: fail" in opening
    for link in plan.links:
        assert f"{Names(design).ends(link.source, link.target)} {link.cost:,.0f}" in opening
    assert f"{plan.cost:,.0f} km in all" in opening
    assert (
        f"Baseline {baseline.name} as it was before, with 11 nodes and {len(baseline.links)} links" in opening
    )
    assert all(text in rest for text in ("SAIFI", "switching is not modelled", "once in", "Natural Earth"))
    assert not re.search(r"https?:|<script|<link|src=", page)


def test_a_baseline_without_sources_takes_the_designs_or_is_said_to_be_left_out():
    design = bridge(sources=["s"], epsilon=0.5)
    assert "worst site 0.5 (exact)" in words(report_html(design, baseline=bridge(epsilon=0.5)))
    elsewhere = from_edges([("a", "b")])
    assert "its answer is left out" in words(report_html(design, baseline=elsewhere))


def test_the_terminals_get_their_outages_and_a_grade():
    text = words(report_html(bridge(mttr_hours=4), target=1e-6))
    assert all(
        part in text for part in ("fail The target is", "once in 114 years", "2 h each time", "in 30 days")
    )
    assert "need a repair time for link 1" in words(report_html(bridge()))


def test_names_stay_text_in_the_sections_on_sites():
    nodes = [Node("s", "<b>x</b>"), Node("u", "<i>"), Node("v"), Node("t", "<img>", failure=0.1)]
    design = replace(bridge(sources=["s"], mttr_hours=1), nodes=nodes)
    page = report_html(design, baseline=replace(bridge(sources=["s"]), links=design.links[1:]), target=0.01)
    assert not any(markup in page for markup in ("<b>x</b>", "<img>", "<i>"))
    assert "New links Link <b>x</b> – <i>" in words(page)


def test_the_verdict_comes_before_the_checks_and_the_contract_is_the_users():
    scenario = bridge(mttr_hours=4, import_notes=["Look at this."], contract=Contract(2160, 0.5))
    opening = words(report_html(scenario, target=1e-6)).split(" Network ", 2)[1]
    places = [
        opening.index(part) for part in ("fail The target", "exact", "over 30 min down in 90 days", "Look at")
    ]
    assert places == sorted(places)
