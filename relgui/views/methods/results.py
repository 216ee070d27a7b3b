"""Every result of the last run, as a table."""

from collections.abc import Collection
from html import escape
from typing import Any

import panel as pn

from relcore.front.answers import still_open
from relcore.front.runs import Result, best_known, estimate_text, interval_text, number_text
from relgui.state.answering import doubts
from relgui.state.study import Study
from relgui.state.workspace import Workspace
from relgui.theme import NEUTRAL, method_colour
from relgui.views.methods.study_view import STALE
from relgui.views.view import View
from relgui.widgets.basic import column, dot, paragraph, text
from relgui.wording import precision_text, quantity, seconds_text, standing_markup, unbroken


class ResultsView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._table = text(margin=(8, 10))
        self.follow(workspace, "study")
        self.follow(workspace.document, "scenario", "problem")

    def __panel__(self) -> pn.Column:
        return column(self._table, scroll=True)

    def rows(self) -> list[dict[str, Any]]:
        return self.workspace.study.rows() if self.workspace.study else []

    def refresh(self) -> None:
        study = self.workspace.study
        if study is None:
            self._table.object = paragraph("Press Run to compare the chosen methods here.", "empty")
        else:
            self._table.object = (STALE if self.workspace.study_is_stale else "") + _table(
                study, self.workspace.checks
            )


def _table(study: Study, checks: Collection[str]) -> str:
    titles = ("Method", quantity(study.results), "Evidence", "RE", "WNRV", "Samples", "Time")
    rows = ["<tr>" + "".join(f"<th>{title}</th>" for title in titles) + "</tr>"]
    for name, result in study.latest.items():
        if result:
            interval = f"95%: {interval_text(result.interval)}." * bool(result.samples and not result.exact)
            rows += [
                _row(result),
                _remark(" ".join(still_open(result.warnings, checks)), "warn"),
                _remark(" ".join([interval, *result.notes])),
            ]
        else:
            rows.append(f'<tr><td colspan="7">{_name(name)}</td></tr>')
        rows.append(_remark(study.errors[name], "bad"))
    for name, reason in study.skipped.items():
        rows += [
            f'<tr><td colspan="7">{dot(NEUTRAL)}{escape(name)}</td></tr>',
            _remark(f"Skipped: {reason[0].lower()}{reason[1:]}", "warn"),
        ]
    if study.results:
        best = best_known(study.results)
        certain = "" if best.exact else f"For certain: {interval_text(best.bounds)}. "
        rows.append(f'<tr class="heading quiet"><td colspan="7">{certain}Seed {study.seed}.</td></tr>')
    points = [point for sweep in study.swept().values() for point in sweep]
    for value in study.sweep_values:
        if found := [result for x, result in points if x == value]:
            heading = f"Every probability × {value:g}" if study.scales else f"At ε = {number_text(value)}"
            rows.append(f'<tr class="heading"><td colspan="7">{heading}</td></tr>')
            for result in found:
                rows += [_row(result), _remark("" if result.trusted else " ".join(doubts(result)), "warn")]
    rows += [_remark(note, "warn") for note in study.sweep_notes]
    return f'<div class="wide"><table>{"".join(rows)}</table></div>'


def _row(result: Result) -> str:
    cells = (
        estimate_text(result),
        number_text(result.relative_error, 3),
        number_text(result.wnrv if result.samples else None, 2),
        f"{result.samples:,}" if 0 < result.samples < 1e8 else number_text(result.samples or None, 2),
        seconds_text(result.seconds),
    )
    estimate, *others = (f"<td>{escape(cell)}</td>" for cell in cells)
    evidence = standing_markup(result, precision_text(result) if result.trusted and not result.exact else "")
    figures = f"{estimate}<td>{evidence}</td>{''.join(others)}"
    return f'<tr class="{"" if result.trusted else "warn"}"><td>{_name(result.method)}</td>{figures}</tr>'


def _name(method: str) -> str:
    return dot(method_colour(method)) + escape(method)


def _remark(words: str, classes: str = "quiet") -> str:
    return (
        f'<tr class="remark {classes}"><td colspan="7"><div>{unbroken(words)}</div></td></tr>'
        if words.strip()
        else ""
    )
