"""How likely each tier is, and how much of the expected cost it brings."""

from dataclasses import asdict
from html import escape
from typing import Any

import panel as pn

from relcore.front.answers import Listing, Names
from relcore.front.runs import SMALLEST, Result, chance_text
from relcore.questions.hops.question import cost_shares
from relgui.plots.chart import Axis, Chart, Mark, Series, log_extent
from relgui.state.workspace import Workspace
from relgui.theme import RAMP
from relgui.views.view import View
from relgui.widgets.basic import TabStrip, column, row, text
from relgui.widgets.plot import Plot


class SharesView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._table = text(margin=(8, 14, 0, 14))
        self._plotted = TabStrip("switch", "Plotted", [("share", "Share of cost"), ("chance", "Probability")])
        self.plot = Plot(workspace)
        self.keep_looks(plotted=self._plotted)
        self.follow(workspace, "answers")
        self.follow(workspace.follower, "running")
        self.follow(self._plotted, "value")

    def __panel__(self) -> pn.Column:
        return column(
            self._table, self.plot, row(pn.HSpacer(), self._plotted, margin=(0, 10, 8, 10)), scroll=True
        )

    def rows(self) -> list[dict[str, Any]]:
        result = self.workspace.answer and self.workspace.answer.result
        pairs = zip(result.tiers, cost_shares(result), strict=True) if result else ()
        return [asdict(tier) | {"share_of_cost": share} for tier, share in pairs]

    def refresh(self) -> None:
        workspace, answer = self.workspace, self.workspace.answer
        result = answer and answer.result
        if result and result.tiers:
            self._table.object = _table(*answer.listings(Names(workspace.scenario)))
            self.plot.show((_shares_chart if self._plotted.value == "share" else _chances_chart)(result))
        elif not (workspace.follower.running and self.plot.chart):  # or each edit would flicker
            self._table.object = ""
            self.plot.clear(workspace.obstacle or "Each tier's chance comes here with the answer above.")


def _table(listing: Listing) -> str:
    columns, cells = listing.table()
    titles = "".join(f"<th>{column.title}</th>" for column in columns)
    rows = (
        "".join(f"<td>{escape(column.text(value))}</td>" for column, value in zip(columns, row, strict=True))
        for row in cells.values()
    )
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<div class="wide"><table><tr>{titles}</tr>{body}</table></div>'


def _shares_chart(result: Result) -> Chart:
    heights = Axis("Share of the cost", extent=(0, 1), ticks="percent")
    return _bars("Each tier's share of the expected cost", result, cost_shares(result), heights, RAMP[-1])


def _chances_chart(result: Result) -> Chart:
    chances = [tier.probability for tier in result.tiers]
    heights = Axis("Probability", True, (log_extent(chances)[0] / 5, 1.5))
    return _bars("Each tier's probability", result, chances, heights, RAMP[0])


def _bars(title: str, result: Result, values: list[float], heights: Axis, colour: str) -> Chart:
    names = tuple(tier.name for tier in result.tiers)
    marks = [
        Mark(at, value, f"{tier.name}: {chance_text(value)}, {tier.standing}", span=(at - 0.3, at + 0.3))
        for at, (tier, value) in enumerate(zip(result.tiers, values, strict=True))
        if value >= SMALLEST
    ]
    doubted = [tier.name for tier in result.tiers if not tier.trusted and tier.probability >= SMALLEST]
    doubt = f"not trusted: {', '.join(doubted)}" if doubted else ""
    series = Series(heights.title.lower(), colour, marks, "bars", doubt, in_doubt=True)
    return Chart(title, Axis("Tier", extent=(-0.6, len(names) - 0.4), ticks=names), heights, [series])
