"""All that belongs to an opened network and is no step of its history."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from relgui.state.question import Lesson
from relgui.state.remembered import Remembered
from relgui.state.results import Results

STARTED = "started"  # among the looks: the view on show, if its button was pressed and it should be again


@dataclass(eq=False)
class Desk:
    """It comes and goes with its network, on Open, Undo and Redo alike."""

    notes: tuple[str, ...] = ()  # all that reading its file assumed
    entries: Remembered = field(default_factory=Remembered)  # what was typed in its views: that is work
    looks: Remembered = field(default_factory=Remembered)  # their switches, hidden curves and the like
    results: Results = field(default_factory=Results)

    # The workspace holds these while the network is open, and puts them back when it is left.
    view: str = ""  # blank to stay on the one that is on show
    lesson: Lesson | None = None
    settings: Mapping[str, Any] | None = None  # of `RunSettings`; None for the visitor's own
    own_settings: Mapping[str, Any] = field(default_factory=dict)  # where those are a lesson's or a link's
