from dataclasses import replace

import holoviews as hv
import pytest
from bokeh.models import ColorMapper

import relcore
from relcore.methods.table import METHODS
from relgui import plots
from relgui.plots.chart import Axis, Chart, Mark, Series
from relgui.plots.converging import estimates_chart, widths_chart
from relgui.plots.shapes import layer_rows
from relgui.plots.sweep import answers_chart
from relgui.theme import method_colour
from tests.methods.users.estimators import around
from tests.support import bridge


@pytest.mark.parametrize(
    ("plot", "across"),
    [
        (plots.convergence, "samples"),
        (plots.half_widths, "samples"),
        (plots.errors, "epsilon"),
        (plots.answers, "epsilon"),
    ],
)
def test_a_notebook_gets_holoviews_elements_with_the_results_and_a_legend(plot, across):
    results = [
        relcore.estimate(bridge(), method, epsilon, samples=samples, seed=1)
        for method in ("paths", "zva")
        for epsilon, samples in ((0.1, 1024), (0.01, 4096))
    ]
    elements = plot(results)
    assert sorted(elements.Points.I["x"]) == sorted(getattr(result, across) for result in results)
    figure = hv.render(elements, backend="bokeh")
    assert [item.label.value.split()[0] for item in figure.legend[0].items][:2] == ["paths", "zva"]
    lines = figure.select_one({"name": "lines"}).data
    (renderer,) = (each for each in figure.renderers if each.data_source.name == "lines")
    assert not isinstance(
        renderer.glyph.line_color.transform, ColorMapper
    )  # which would pick colours of its own
    assert {method_colour("paths"), method_colour("zva")} <= set(lines[renderer.glyph.line_color.field])
    assert figure.title.text
    assert figure.yaxis.axis_label


def lines(marks_of):
    series = [
        Series(name, method_colour(name), marks_of(at), label="flat") for at, name in enumerate(METHODS)
    ]
    return Chart("", Axis("x", extent=(0, 4)), Axis("y", extent=(0, 1)), series[:8])


def test_eight_methods_differ_without_their_colours_and_their_labels_keep_apart():
    chart = lines(lambda _at: [Mark(1, 0.01), Mark(2, 0.01)])
    assert len({chart.look(series) for series in chart.series}) == 8
    heights = [row["y"] for row in layer_rows(chart, *chart.extents())["labels"] if row["text"]]
    assert min(above - below for above, below in zip(heights, [*heights[1:], -0.03], strict=True)) > 0.06


def test_a_band_that_would_flood_the_plot_is_left_out():
    chart = lines(lambda at: [Mark(x, 0.5, span=(0.4, 0.6) if at else (-5, 5)) for x in (1, 2, 3)])
    drawn = [row["colour"] for row in layer_rows(chart, *chart.extents())["areas"] if row["alpha"]]
    assert drawn == [series.colour for series in chart.series[1:]]


def test_a_trusted_point_is_hollow_where_its_interval_misses_and_its_row_has_the_interval():
    exact = relcore.estimate(bridge(epsilon=0.1), "exact")
    sampled = relcore.estimate(bridge(epsilon=0.1), "paths", samples=10_000, seed=1)
    holding, missing = (
        replace(sampled, trusted=True, interval=(low * exact.estimate, 1.1 * exact.estimate))
        for low in (0.9, 1.01)
    )
    traces = {"paths": [holding, missing]}
    sweeps = {"paths": [(0.1, holding)], "zva": [(0.1, missing)], "exact": [(0.1, exact)]}
    for chart in (
        estimates_chart(traces, exact=exact.estimate),
        widths_chart(traces, known=[exact]),
        answers_chart(sweeps),
    ):
        assert [mark.solid for series in chart.series for mark in series.marks][:2] == [True, False]
    for chart in (estimates_chart(traces), answers_chart(sweeps)):
        row = chart.rows()[0]
        assert (row["95% interval, low"], row["95% interval, high"]) == holding.interval


def chart_of_errors(results, monkeypatch):
    monkeypatch.setattr(plots, "_elements", lambda chart: chart)
    return {one.name: (one.label, [mark.solid for mark in one.marks]) for one in plots.errors(results).series}


def test_a_result_by_hand_is_solid_only_where_a_computed_one_bears_it_out(monkeypatch, caplog):
    zva = [relcore.estimate(bridge(), "zva", epsilon, samples=1000, seed=1) for epsilon in (0.1, 0.01)]
    copied = [relcore.Result(**result.to_dict() | {"method": "copied"}) for result in zva]
    forged = [replace(one, method="forged", estimate=8e-15, bounds=(8e-15, 8e-15)) for one in zva]
    forged = [replace(one, std_error=1e-16, interval=one.bounds, relative_error=1.0) for one in forged]
    assert chart_of_errors(forged, monkeypatch) == {"forged": ("", [False, False])}
    assert "forged is drawn as not trusted. It was built or changed by hand" in caplog.text
    renamed = [replace(result, method="renamed") for result in zva]
    drawn = chart_of_errors([*renamed, *copied, *forged], monkeypatch)
    assert drawn["forged"] == ("", [False, False])
    assert drawn["copied"] == drawn["renamed"] == chart_of_errors(zva, monkeypatch)["zva"]
    assert all(drawn["copied"][1])


def test_functions_that_share_a_name_get_a_line_each(monkeypatch):
    results = [
        relcore.estimate(bridge(), around(mean), epsilon, samples=100, seed=1)
        for mean in (0.5, 0.25)
        for epsilon in (0.1, 0.01)
    ]
    assert chart_of_errors(results, monkeypatch) == dict.fromkeys(("lambda", "lambda (2)"), ("", [False] * 2))
    assert method_colour("lambda") != method_colour("lambda (2)")
