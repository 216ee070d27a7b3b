from dataclasses import replace
from types import SimpleNamespace

from relcore.figures import between_bounds
from relcore.planning.outcomes import changed_rows
from relcore.presenting.names import Names
from tests.support import from_edges, report_html

STAR = from_edges([("dc", "a"), ("dc", "b"), ("dc", "c")], epsilon=0.01, sources=["dc"])


def test_the_report_names_the_sites_that_gain_and_lose():
    doubled = from_edges([("dc", "a"), ("dc", "a"), ("a", "b"), ("dc", "c")], epsilon=0.01, sources=["dc"])
    html = report_html(doubled, baseline=STAR)
    assert "<th>Better<td>a (100× lower)</tr>" in html
    assert "<th>Worse<td>b (0.99% higher)</tr>" in html
    assert "<th>Better" not in report_html(replace(STAR, name="Renamed"), baseline=STAR)


def test_a_change_within_the_error_or_from_an_untrusted_figure_is_not_named():
    def answer(**bounds):
        rows = {site: between_bounds(*pair) for site, pair in bounds.items()}
        return SimpleNamespace(question=SimpleNamespace(row_kind="node"), row_figures=rows)

    before = answer(a=(0.1, 0.1004), b=(0.1, 0.9), c=(0.1, 0.1))
    after = answer(a=(0.1002, 0.1006), b=(0.01, 0.01), c=(0.2, 0.2))
    assert changed_rows(before, after, Names(STAR)) == [("Worse", "c (2× higher)", "bad")]
