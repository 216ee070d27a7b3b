"""The page's plots of results as HoloViews elements, for a notebook.

Call `holoviews.extension("bokeh")` first, and leave one as a cell's last line. The results of one plot
are for one network. One that was built by hand is hollow, unless a computed one at its ε bears it out.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from relcore.front.runs import Result, vouched
from relgui.plots.chart import Chart
from relgui.plots.converging import estimates_chart, widths_chart
from relgui.plots.sweep import answers_chart, errors_chart

__all__ = ["answers", "convergence", "errors", "half_widths"]


def convergence(results: Iterable[Result], exact: float | None = None) -> Any:
    """Each method's estimate and 95% band against its samples, beside the `exact` value if it is known."""
    traces = _by_method(results, "samples")
    return _elements(estimates_chart(traces, exact=exact))


def half_widths(results: Iterable[Result]) -> Any:
    """The half-width of each method's 95% interval against its samples."""
    return _elements(widths_chart(_by_method(results, "samples")))


def errors(results: Iterable[Result]) -> Any:
    """Each method's relative error of one sample against ε."""
    return _elements(errors_chart(_sweeps(results)))


def answers(results: Iterable[Result]) -> Any:
    """Each method's estimate against ε."""
    return _elements(answers_chart(_sweeps(results)))


def _elements(chart: Chart) -> Any:
    from relgui.plots.layers import elements  # HoloViews takes seconds to import

    return elements(chart, bare=False)


def _by_method(results: Iterable[Result], order: str) -> dict[str, list[Result]]:
    groups: dict[str, list[Result]] = {}
    for result in sorted(_named_apart(vouched(results)), key=lambda result: getattr(result, order)):
        groups.setdefault(result.method, []).append(result)
    return groups


def _named_apart(results: Iterable[Result]) -> Iterator[Result]:
    """Users' functions that share a name are numbered."""
    functions: dict[str, list[int]] = {}
    for result in results:
        namesakes = functions.setdefault(result.method, [])
        if result.function_key not in namesakes:
            namesakes.append(result.function_key)
        number = 1 + namesakes.index(result.function_key)
        yield result if number == 1 else replace(result, method=f"{result.method} ({number})")


def _sweeps(results: Iterable[Result]) -> dict[str, list[tuple[float, Result]]]:
    groups = _by_method(results, "epsilon")
    return {name: [(result.epsilon, result) for result in group[::-1]] for name, group in groups.items()}
