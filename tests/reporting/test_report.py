import base64
import html
import re
from dataclasses import replace

import relcore
from relcore.formats.reading import read_bytes
from relcore.model import Fixed, Node, Shock, Tiers
from relcore.reporting.report import report_html
from tests.support import bridge


def test_holds_the_answer_and_what_reproduces_it(tmp_path):
    scenario = bridge(epsilon=0.1)
    relcore.report(scenario, tmp_path / "report.html", seed=42)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for expected in ("0.02152", "--seed 42", f"relcore {relcore.__version__}", "link 1 (s – u)", "<polyline"):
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
