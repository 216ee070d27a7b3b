"""The answer: a sentence, a number, and how far to believe it."""

from decimal import Decimal
from html import escape

import panel as pn

from relcore.model import Scenario
from relcore.runs.result import SMALLEST, Result
from relcore.runs.wording import downtime_text, estimate_text, half_width, interval_text, nines, number_text
from relgui.parts.job_status import progress_markup
from relgui.parts.widgets import column, paragraph, text
from relgui.state.answering import best_of
from relgui.state.workspace import Workspace

_CONTAINED = {"contain": "inline-size"}  # or a long line of text would widen its card


def scientific(number: str) -> str:
    """Markup for a number's text, with its power of ten raised."""
    mantissa, _, exponent = number.partition("e")
    return escape(mantissa) + (f" × 10<sup>{exponent.replace('-', '−')}</sup>" if exponent else "")


def precision_text(result: Result) -> str:
    width = half_width(result)
    if result.exact or width is None:
        return "exact" if result.exact else ""
    if width < 1e-7:
        return "± under 0.00001%"
    return f"± {Decimal(number_text(100 * width, 2 if width < 1 else 4)):f}%"


def chance_text(chance: float | None, digits: int = 4) -> str:
    """A probability that is nearly 1 must not read as certain."""
    if chance is not None and 1 - 10**-digits < chance < 1:
        return f"1 − {number_text(1 - chance, 2)}"
    return number_text(chance, digits)


def question(scenario: Scenario) -> str:
    terminals = scenario.terminal_ids
    if len(terminals) > 4 or scenario.terminals == "all":
        who = f"any of the {len(terminals):,} {'sites' if scenario.terminals == 'all' else 'terminals'}"
    else:
        *others, last = (f"<b>{escape(scenario.find_node(name).name)}</b>" for name in terminals)
        who = f"{', '.join(others)} and {last}"
    if scenario.tiers:
        return f"The expected cost of the route between {who} is"
    return f"The chance that {who} lose contact is"


def answer_markup(
    sentence: str, result: Result, is_cost: bool, stale: bool, exact_value: float | None
) -> str:
    if stale:
        badge = '<span class="badge warn">Out of date</span>'
    elif result.trusted:
        badge = f'<span class="badge good">{precision_text(result) or "trusted"}</span>'
    else:
        badge = '<span class="badge warn">Not trusted</span>'
    units = ""
    if not is_cost and result.trusted and result.estimate >= SMALLEST:
        units = (
            f'<span class="units"><span><b>{nines(result.estimate):.1f}</b>nines</span>'
            f"<span><b>{downtime_text(result.estimate)}</b>apart a year</span></span>"
        )
    warnings = "".join(paragraph(warning, "detail warn") for warning in result.warnings)
    classes = "answer" + (" stale" if stale else "") + ("" if result.trusted else " untrusted")
    return (
        f'<div class="{classes}"><p>{sentence}</p><div class="figure">'
        f'<span class="number" data-value="{result.estimate!r}">{scientific(estimate_text(result))}</span>'
        f"{badge}{units}</div>{warnings}{paragraph(_figures(result, exact_value), 'detail')}"
        f"{_provenance(result)}</div>"
    )


def _figures(result: Result, exact_value: float | None) -> str:
    if result.exact:
        return ""
    parts = [f"95% interval {interval_text(result.interval)}."] if result.samples else []
    if exact_value is not None:
        return " ".join([*parts, f"The exact value is {number_text(exact_value, 7)}."])
    return " ".join([*parts, f"For certain, {interval_text(result.bounds)}."])


def _provenance(result: Result) -> str:
    samples = f", {result.samples:,} samples" if result.samples else ""
    words = escape(
        " ".join([f"By {result.method}{samples}, in {seconds_text(result.seconds)}.", *result.notes])
    )
    # One line, so that long notes do not squeeze the plot. The tooltip and the table have them whole.
    return f'<p class="detail line" title="{words}">{words}</p>'


def seconds_text(seconds: float) -> str:
    return f"{max(1, round(seconds * 1000))} ms" if seconds < 0.9995 else f"{seconds:.1f} s"


class Answer(pn.viewable.Viewer):
    """Shows the best of what Run found or, with nothing newer from Run, what followed the last edit."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._last: tuple[str, Result, bool] | None = None  # what to show as out of date
        self._body = text(margin=(0, 16), styles=_CONTAINED)
        self._status = text(margin=(0, 16, 5, 16), height=17)
        workspace.param.watch(self._refresh, ["study", "ready"])
        workspace.document.param.watch(self._forget, "opening")
        workspace.document.param.watch(self._refresh, "scenario", precedence=2)
        for job in (workspace.runner, workspace.follower, workspace.opener):
            job.param.watch(self._refresh, ["running", "progress"])
        self._refresh()

    def __panel__(self) -> pn.Column:
        # Room for the usual lines, so that the plot below seldom jumps as the words change.
        room = {"min-height": "94px", "max-height": "22vh"}
        body = column(self._body, scroll=True, sizing_mode="stretch_width", styles=room)
        return column(body, self._status, sizing_mode="stretch_width")

    def _forget(self, _event: object) -> None:
        self._last = None

    def _refresh(self, *_events: object) -> None:
        self._body.object = self._markup()
        self._status.object = self._status_markup()

    def _markup(self) -> str:
        workspace = self._workspace
        if workspace.obstacle:
            advice = "Pick them with the Terminals tool." if len(workspace.scenario.nodes) > 1 else ""
            return _prompt(workspace.obstacle, advice)
        study = None if workspace.study_is_stale else workspace.study
        results = list(study.results) if study else []
        followed = None if workspace.follower.stale else workspace.follower.value
        if followed and (not results or (study and "auto" in study.methods)):
            results.append(followed)
        if best := best_of(results):
            self._last = (question(workspace.scenario), best, workspace.scenario.tiers is not None)
            return answer_markup(*self._last, False, study.exact_value if study else None)
        if self._last:
            return answer_markup(*self._last, True, None)
        if workspace.runner.running or workspace.follower.running or not workspace.ready:
            sentence = question(workspace.scenario)
            return f'<div class="answer"><p>{sentence}</p><p class="number quiet">…</p></div>'
        return _prompt("Press Run for the answer.", "On a small network it follows each edit by itself.")

    def _status_markup(self) -> str:
        workspace = self._workspace
        if workspace.opener.running:
            return paragraph("Opening the network…", "progress")
        if workspace.runner.running:
            return progress_markup(workspace.runner.progress)
        if workspace.follower.running and workspace.follower.progress.stage != "working":
            return progress_markup(workspace.follower.progress)
        errors = workspace.study.errors if workspace.study and not workspace.study_is_stale else {}
        failed = ", ".join(name for name, error in errors.items() if error)
        if error := workspace.runner.error or workspace.follower.error:
            return paragraph(error, "line bad")
        if failed:
            return paragraph(f"No result from {failed}. The table under Results says why.", "line bad")
        return paragraph(
            "Stopped." if workspace.runner.stopped and not workspace.runner.stale else "", "progress"
        )


def _prompt(words: str, advice: str) -> str:
    return f'<div class="answer">{paragraph(words, "prompt")}{paragraph(advice, "quiet")}</div>'
