"""One sample, decision by decision, on the canvas."""

import time
from collections.abc import Iterable
from html import escape

from relcore.front.analyses import TRACED_METHODS, Step, Trace, trace_sample
from relcore.front.answers import Names
from relcore.front.runs import METHODS, Control, chance_text, number_text
from relcore.front.scenarios import Element, Scenario
from relgui.questions.contact.histogram import histogram_chart
from relgui.questions.contact.inside import InsideView
from relgui.state.edits import taken_down
from relgui.state.overlay import Highlight, Legend, Overlay
from relgui.state.workspace import Workspace
from relgui.theme import BAD, FOCUS_COLOURS, GOOD, NEUTRAL
from relgui.widgets.basic import column, paragraph, text
from relgui.widgets.job_status import RunButton
from relgui.widgets.plot import Plot
from relgui.widgets.stepper import Stepper

_MOST_ROWS = 30
_MANY, _MOST_SECONDS = 100, 5.0
_TITLES = ("True probability", "Drawn with", "Weight", "Value")
_LEGEND = Legend("", [("works", GOOD), ("failed", BAD), ("not drawn yet", NEUTRAL)])
_HOW_TO_READ = "The weight is multiplied by the true probability over the one drawn with."


class StepsView(InsideView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, TRACED_METHODS, "zva", "New sample", trace_sample)
        self._trace: Trace | None = None
        self._values: list[float] = []  # of the samples that were seen to their end
        self._counted: Trace | None = None
        self._sampled: object = None  # the problem and the method that they are from
        self._sampler = workspace.job(announce_errors=True)
        self._stepper = Stepper(self.draw, sizing_mode="stretch_width", margin=(4, 14, 6, 14))
        self.buttons.append(RunButton(self._sampler, f"Add {_MANY}", self._draw_many, width=70, margin=2))
        self._words, self._earlier = text(margin=(0, 14)), text(margin=(0, 14, 8, 14))
        self.plot = Plot(workspace)
        chart = column(self.plot, styles={"min-height": "170px"})
        self.body.objects = [
            self._stepper,
            column(self._words, chart, self._earlier, scroll=True),
        ]
        self.follow(self._stepper, "position")

    def present(self, trace: Trace) -> None:
        if trace is not self._trace:
            first = self.recall("position", 0) if self._trace is None else 0
            self._trace = trace
            self._stepper.start(len(trace.steps))
            self._stepper.position = min(max(first, 0), len(trace.steps))
        position = self._stepper.position
        self.remember("position", position, 0)
        self._count(trace, position)
        opening = Step("Nothing is drawn yet. Press Play or Next, or use the arrow keys.", (), ())
        step = trace.steps[position - 1] if position else opening
        tiles = "".join(
            f"<span>{title}<b>{figure}</b></span>"
            for title, figure in zip(_TITLES, _figures(step), strict=True)
        )
        advice = paragraph(self._advice(trace, position), "quiet advice")
        self._words.object = (
            f'<div class="step">{paragraph(_sentence(trace.scenario, step), "sentence")}'
            f'<div class="tiles">{tiles}</div>{advice}</div>'
        )
        self._earlier.object = f'<div class="step">{_history(trace, position)}</div>'
        self.overlay = _overlay(trace, step)

    def _count(self, trace: Trace, position: int) -> None:
        if self._sampled != (sampled := (self.workspace.document.problem, trace.method)):
            self._sampled, self._values = sampled, []
            self._sampler.discard()
        if position == len(trace.steps) and trace is not self._counted:
            self._counted = trace
            self._values.append(_value(trace))
        if self._values:
            self.plot.show(histogram_chart(trace.method, self._values, self.exact_value))
        else:
            self.plot.clear("The value of each sample that ends joins a histogram here.")

    def _draw_many(self) -> None:
        def draw(control: Control) -> list[float]:
            until = time.monotonic() + _MOST_SECONDS
            in_time = (seed for seed in seeds if time.monotonic() < until)
            return [_value(trace_sample(scenario, method, seed, control, options)) for seed in in_time]

        def add(values: list[float]) -> None:
            self._values += values
            self.refresh()

        scenario, method, seeds = (
            self.workspace.posed,
            self.method.value,
            [self.next_seed() for _ in range(_MANY)],
        )
        options = self.workspace.run_settings.options.get(method, {})
        self._sampler.start(draw, add)

    def _advice(self, trace: Trace, position: int) -> str:
        if position == 0:
            return f"{trace.method}: {METHODS[trace.method].summary}"
        if position < len(trace.steps):
            return _HOW_TO_READ if trace.steps[position - 1].changed else ""
        exact = "" if self.exact_value is None else f", which is exactly {number_text(self.exact_value)}"
        return f"That is one sample. The mean of many tends to the answer{exact}."


def _value(trace: Trace) -> float:
    return trace.steps[-1].value or 0.0


def _figures(step: Step) -> list[str]:
    return [
        chance_text(step.original),
        chance_text(step.changed),
        *map(number_text, (step.weight, step.value)),
    ]


def _sentence(scenario: Scenario, step: Step) -> str:
    words = (
        step.text
        if step.element is None
        else step.text.replace(
            "{element}", Names(scenario, with_ids=True).with_kind(scenario.elements[step.element])
        )
    )
    return words[0].upper() + words[1:]


def _history(trace: Trace, position: int) -> str:
    """The steps before this one, latest first."""
    rows = [
        f"<tr><td>{number}. {escape(_sentence(trace.scenario, trace.steps[number - 1]))}</td>"
        + "".join(f"<td>{figure}</td>" for figure in _figures(trace.steps[number - 1]))
        + "</tr>"
        for number in range(position - 1, 0, -1)[:_MOST_ROWS]
    ]
    titles = "".join(f"<th>{title}</th>" for title in ("Earlier steps", "True", *_TITLES[1:]))
    return f"<table><tr>{titles}</tr>{''.join(rows)}</table>" if rows else ""


def _drawn(scenario: Scenario, positions: Iterable[int]) -> list[Element]:
    """The links and nodes at these positions. A shock stands for all that it takes down."""
    return taken_down(scenario, (scenario.elements[at] for at in positions))


def _overlay(trace: Trace, step: Step) -> Overlay:
    scenario = trace.scenario
    down = _drawn(scenario, step.down)
    up = [scenario.elements[at] for at in step.up if scenario.elements[at].kind != "shock"]
    colours = {Element("link", link.id): f"{NEUTRAL}88" for link in scenario.links}
    colours |= dict.fromkeys(up, GOOD) | dict.fromkeys(down, BAD)
    focus, focus_name, labels = step.focus, step.focus_name, {}
    if step.element is not None:
        name = " ".join(scenario.elements[step.element])
        labels = dict.fromkeys(_drawn(scenario, [step.element])[:1], name)
        if not focus:
            focus, focus_name = ((step.element,),), "just drawn"
    highlights = [
        Highlight(_drawn(scenario, members), FOCUS_COLOURS[at % len(FOCUS_COLOURS)], "" if at else focus_name)
        for at, members in enumerate(focus)
    ]
    # Dots alone are lost on a projector, so what has failed glows too: orange within the cut, else red.
    return Overlay(colours, labels, down, [*highlights, Highlight(down, BAD)], legend=_LEGEND)
