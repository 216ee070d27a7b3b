from dataclasses import replace

import pytest

from relcore.model import Node
from tests.reporting.test_report import words
from tests.support import report_html
from tests.traffic.naive import network


@pytest.mark.parametrize("terminals", [(), "all"])
def test_the_report_has_both_routings_and_keeps_labels_as_text(terminals):
    scenario = network([("a", "b", 1), ("a", "c", 9), ("c", "b", 9)], [("a", "b", 5)], epsilon=0.1)
    nodes = (Node("a", "<b>x</b>"), *scenario.nodes[1:])
    page = report_html(replace(scenario, nodes=nodes, terminals=terminals), seed=1)
    assert page.index("With nothing failed, there is an overload") < page.index("<b>0.919</b>exact")
    assert "<b>0.19</b>exact" in page
    assert "&lt;b&gt;x&lt;/b&gt; → b" in page
    assert "<b>x</b>" not in page


@pytest.mark.parametrize(("routing", "before"), [("shortest", "0.919"), ("optimal", "0.19")])
def test_a_report_on_the_traffic_opens_with_its_target_and_the_capacity_that_was_added(routing, before):
    baseline = network([("a", "b", 1), ("a", "c", 9), ("c", "b", 9)], [("a", "b", 5)], epsilon=0.1)
    baseline = replace(
        baseline, terminals="all", links=[replace(link, length_km=7) for link in baseline.links]
    )
    design = replace(baseline, links=[replace(baseline.links[0], capacity=5), *baseline.links[1:]])
    page = report_html(design, baseline=baseline, target=0.02, routing=routing)
    opening = words(page).split(" Traffic ")[0]
    for part in (
        "not all of the traffic is carried",
        "0.019 exact",  # the direct link and the detour are both down
        "pass The target is",
        f"Its answer: {before} (exact)",
        "Against the target: fail",
        "a – b 1 5 4 7 28",
        "4 on 1 link, or 28 as capacity × km",
    ):
        assert part in opening
    assert "Also changed" not in opening
