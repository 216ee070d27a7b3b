"""The levels of a splitting method, and the states that survive to each."""

import panel as pn

from relcore.front.analyses import SPLITTING_METHODS, Splitting, count_survivors
from relcore.front.runs import SMALLEST, number_text
from relgui.plots.chart import Axis, Chart, Mark, Series, log_extent
from relgui.questions.contact.inside import InsideView
from relgui.state.workspace import Workspace
from relgui.theme import method_colour
from relgui.widgets.basic import TabStrip, paragraph, row, text
from relgui.widgets.plot import Plot

_BAR_SHARE, _WIDEST_BAR = 0.8, 0.1


class LevelsView(InsideView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, SPLITTING_METHODS, "gs", "Draw levels", count_survivors)
        self._words = text(margin=(4, 14))
        self._plotted = TabStrip("switch", "Plotted", [("survivors", "Survivors"), ("chance", "Chance")])
        self.plot = Plot(workspace)
        self.body.objects = [self._words, self.plot, row(pn.HSpacer(), self._plotted, margin=(0, 10, 8, 10))]
        self.keep_looks(plotted=self._plotted)
        self.follow(self._plotted, "value")

    def present(self, found: Splitting) -> None:
        self._words.object = f'<div class="step">{paragraph(self._explanation(found))}</div>'
        survivors, chances = levels_charts(found)
        self.plot.show(survivors if self._plotted.value == "survivors" else chances)

    def _explanation(self, found: Splitting) -> str:
        last = found.levels[-1]
        if not last.survivors:
            outcome = "No state reached the last level this time."
        elif last.probability < SMALLEST:
            outcome = "The last level's chance is too small to compute."
        else:
            rough = number_text(last.probability, 2)
            outcome = f"Level {len(found.levels):,}, at time 1, gives {rough}, which may be a few times off."
        exact = "" if self.exact_value is None else f" The exact answer is {number_text(self.exact_value)}."
        return (
            f"{found.starts:,} states start with everything down, and are repaired over time. One that is "
            f"still apart at a level splits in {found.factor}, so the survivors hold up while their chance "
            f"falls. {outcome}{exact}"
        )


def levels_charts(found: Splitting) -> tuple[Chart, Chart]:
    times = [level.time for level in found.levels]
    gaps = [late - early for early, late in zip([0.0, *times], times, strict=False)]
    bars, points = [], []
    for at, (time, survivors, chance) in enumerate(found.levels):
        half = _BAR_SHARE / 2 * min(_WIDEST_BAR, *gaps[at : at + 2])
        about = f"Level {at + 1}, time {time:.3g}: {survivors:,} survive, chance {number_text(chance, 3)}"
        bars.append(Mark(time, survivors, about, span=(time - half, time + half)))
        points += [Mark(time, chance, about)] * (chance >= SMALLEST)
    across, colour = Axis("Level, as a time in the repairs", extent=(0, 1.05)), method_colour(found.method)
    counts = Axis("Survivors", extent=(0, 1.1 * max(1, *(bar.y for bar in bars))))
    chances = Axis("Chance still apart", True, log_extent([1.0, *(point.y for point in points)]))
    return (
        Chart(
            "States that survive to each level",
            across,
            counts,
            [Series("states still apart", colour, bars, "bars")],
        ),
        Chart(
            "The chance of each level",
            across,
            chances,
            [Series("chance of being apart", colour, points, "points")],
        ),
    )
