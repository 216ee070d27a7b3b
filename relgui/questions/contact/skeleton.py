"""The skeleton as it grows on the canvas, and the certain bounds as they close."""

from collections.abc import Sequence
from dataclasses import replace

from relcore.front.analyses import Round, grow_skeleton
from relcore.front.runs import interval_text, number_text, percent_text
from relcore.front.scenarios import Element, Scenario
from relgui.plots.chart import Axis, Chart, Mark, Series
from relgui.questions.contact.inside import InsideView
from relgui.state.edits import taken_down
from relgui.state.overlay import Highlight, Legend, Overlay
from relgui.state.results import Solved
from relgui.state.workspace import Workspace
from relgui.theme import GOOD, MARKED, NEUTRAL, method_colour
from relgui.widgets.basic import paragraph, text
from relgui.widgets.plot import Plot
from relgui.widgets.stepper import Stepper

_COLOUR = method_colour("skeleton")


class SkeletonView(InsideView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(
            workspace,
            ["skeleton"],
            "skeleton",
            "Grow again",
            lambda scenario, _method, seed, control, _options: grow_skeleton(scenario, seed, control),
        )
        self._rounds: Sequence[Round] = ()
        self._shared: Round | None = None
        self._stepper = Stepper(
            pause_ms=1400, sizing_mode="stretch_width", min_width=300, margin=(4, 8, 4, 2)
        )
        self._words = text(margin=(0, 14))
        self.plot = Plot(workspace)
        self.leading = [self._stepper]
        self.body.objects = [self._words, self.plot]
        self.follow(self._stepper, "position")

    def refresh(self) -> None:
        super().refresh()
        self._stepper.visible = self.body.visible

    def present(self, rounds: Sequence[Round]) -> None:
        if rounds is not self._rounds:
            self._rounds = rounds
            self._stepper.start(len(rounds), playing=True)
        scenario, so_far = self.workspace.posed, rounds[: self._stepper.position]
        self._words.object = f'<div class="step">{paragraph(_sentence(scenario, so_far), "sentence")}</div>'
        self.plot.show(bounds_chart(rounds, len(so_far), self.exact_value))
        self.overlay = _overlay(scenario, so_far)
        self._share_bounds(rounds[-1])

    def _share_bounds(self, last: Round) -> None:
        """The card's own bounds may be wider, and its number must not lie outside those on show."""
        answer = self.workspace.answer
        if answer and not answer.result.exact and last is not self._shared:
            self._shared = last
            bounds = max(last.low, answer.result.bounds[0]), min(last.high, answer.result.bounds[1])
            bounded = replace(answer, result=replace(answer.result, bounds=bounds))
            self.workspace.keep(Solved(self.workspace.document.problem, bounded))


def bounds_chart(rounds: Sequence[Round], reach: int, exact: float | None) -> Chart:
    def series(name: str, colour: str, values: list[float]) -> Series:
        marks = [
            Mark(at, value, f"{name}: {number_text(value)}") for at, value in enumerate(values, 1) if value
        ]
        return Series(name, colour, marks, remark=number_text(values[reach - 1]) if reach else "")

    lines = [
        series("upper bound", _COLOUR, [each.high for each in rounds]),
        series("lower bound", MARKED, [each.low for each in rounds]),
    ]
    if exact:
        lines.append(Series("exact value", NEUTRAL, [Mark(0, exact)], "level", number_text(exact)))
    across = Axis("Round", extent=(0.6, len(rounds) + 0.4), ticks=tuple(map(str, range(len(rounds) + 1))))
    return Chart(
        "Certain bounds as the skeleton grows", across, Axis("Unreliability", True), lines, reach=reach
    )


def _sentence(scenario: Scenario, rounds: Sequence[Round]) -> str:
    if not rounds:
        return "A skeleton is a part of the network that is narrow enough to solve exactly."
    links, _, low, high = rounds[-1]
    size = f"{len(links):,} of the {len(scenario.links):,} links"
    if not low:
        return (
            f"With only {size}, contact is lost with a chance of {number_text(high, 3)}. More can only help."
        )
    gap = f", a gap of {percent_text(high / low - 1)}" if low < high < 2 * low else ""
    return f"With {size}, the certain bounds are {interval_text((low, high))}{gap}."


def _overlay(scenario: Scenario, rounds: Sequence[Round]) -> Overlay | None:
    if not rounds:
        return None
    earlier = set(rounds[-2].links) if len(rounds) > 1 else set()
    colours = {Element("link", name): _COLOUR if name in earlier else GOOD for name in rounds[-1].links}
    core = taken_down(scenario, rounds[-1].core)
    return Overlay(
        colours,
        highlights=[Highlight(core, MARKED, "can fail in the lower bound")] if core else [],
        legend=Legend("", [("skeleton", _COLOUR), ("just added", GOOD)]),
        fade_others=True,
    )
