"""What every view has in common."""

from collections.abc import Callable
from textwrap import shorten
from typing import Any, ClassVar

import panel as pn
import param

from relcore.front.runs import number_text
from relcore.front.scenarios import Scenario
from relgui.state.jobs import Job
from relgui.state.workspace import Workspace
from relgui.widgets.paste_box import PasteBox
from relgui.widgets.plot import Plot

_LONGEST_NAME = 60


class View(pn.viewable.Viewer):
    """A subclass builds its widgets, says what it `follow`s, and redraws in `refresh`.

    A view serves one opened network and one question. What should outlast it goes to the design's desk.
    """

    plot: Plot  # where it has one, which can then be saved as a picture
    sweeps_epsilon: ClassVar[bool] = False  # whether its plot has ε along an axis
    overlay = param.Parameter(None, doc="An `Overlay`, which lies on the canvas while this view is on show.")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.on_show = False
        self._desk, self._key = workspace.desk, workspace.view
        self._following: list[tuple[param.Parameterized, Any]] = []

    def __panel__(self) -> Any:
        raise NotImplementedError

    def refresh(self) -> None:
        """Called on coming into view, and then whenever something followed changes."""

    def rows(self) -> list[dict[str, Any]]:
        """Its table, for a CSV file. Unless it has one, that is the points of its plot."""
        return self.plot.chart.rows() if self.plot.chart else []

    @property
    def plotted_scenario(self) -> Scenario:
        """That of the plot, which an edit may have left behind."""
        return self.workspace.scenario

    def plot_subject(self) -> str:
        """Return the second line of a saved plot's title."""
        scenario = self.plotted_scenario
        name = shorten(scenario.name, _LONGEST_NAME, placeholder="…") or "Untitled network"
        is_at_epsilon = scenario.depends_on_epsilon and not self.sweeps_epsilon
        return f"{name}, ε = {number_text(scenario.epsilon)}" if is_at_epsilon else name

    def follow(self, owner: param.Parameterized, *names: str) -> None:
        # After the workspace's own watchers, which mark jobs as stale.
        self.watch(owner, self._notice_change, *names, precedence=2)

    def watch(
        self, owner: param.Parameterized, call: Callable[..., object], *names: str, precedence: int = 0
    ) -> None:
        """Watch until the view closes."""
        self._following.append((owner, owner.param.watch(call, list(names), precedence=precedence)))

    def keep_looks(self, **widgets: Any) -> None:
        """Have these switches kept and shared with the design. Their names are in links."""
        for name, widget in widgets.items():
            self._desk.looks.bind(f"{self._key}.{name}", widget)

    def recall(self, name: str, default: Any) -> Any:
        return self._desk.looks.recall(f"{self._key}.{name}", default)

    def remember(self, name: str, value: Any, default: Any) -> None:
        self._desk.looks.remember(f"{self._key}.{name}", value, default)

    def close(self) -> None:
        """Stop following, and let go of the jobs and the plot that are its attributes."""
        self.on_show = False
        for owner, watcher in self._following:
            owner.param.unwatch(watcher)
        for part in list(vars(self).values()):
            if isinstance(part, Job):
                self.workspace.release(part)
            elif isinstance(part, PasteBox):
                self.workspace.release(part.job)
            elif isinstance(part, Plot):
                part.close()

    def _notice_change(self, *_events: object) -> None:
        if self.on_show:
            # Panel may call back without the document's lock, and Bokeh's models then change only in a hold.
            with pn.io.hold():
                self.refresh()
