"""Circuits' paths, and what they share, as the canvas shows them."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from relcore.front.scenarios import Circuit, Element, Scenario
from relgui.state import edits
from relgui.state.overlay import Highlight, Legend, Overlay
from relgui.state.workspace import Workspace
from relgui.theme import BAD, GOOD, MARKED, PATH_COLOURS

Path = Sequence[str]


def chosen_circuits(workspace: Workspace) -> list[Circuit]:
    scenario, chosen = workspace.scenario, edits.ids(workspace.document.selection, "circuit")
    return [scenario.circuits[at] for at in sorted(map(scenario.circuit_index.__getitem__, chosen))]


def path_title(number: int) -> str:
    return {1: "Working path", 2: "Protection path"}.get(number, f"Path {number}")


def paths_overlay(
    scenario: Scenario,
    circuits: Sequence[Circuit],
    shared: Collection[Element] = (),
    new: Iterable[Path] = (),
) -> Overlay:
    """One circuit's paths each get a colour, and so does each of two circuits."""
    named: Mapping[str, Iterable[Path]] = {one.id: one.paths for one in circuits}
    if len(circuits) == 1:
        named = {path_title(number): [path] for number, path in enumerate(circuits[0].paths, 1)}
    swatches = [(title, PATH_COLOURS[at % len(PATH_COLOURS)]) for at, title in enumerate(named)]
    colours = {
        Element("link", link): colour
        for title, colour in reversed(swatches)
        for path in named[title]
        for link in path
    }
    added = [Element("link", link) for path in new for link in path]
    colours = dict.fromkeys(added, GOOD) | colours | dict.fromkeys(shared, BAD)
    # A shock is red only where these circuits run.
    red = [one for one in edits.taken_down(scenario, shared) if one in colours or one.kind == "node"]
    ends = [Element("node", end) for one in circuits for end in (one.source, one.target)]
    glows = [Highlight(ends, MARKED), Highlight(added, GOOD, "New path"), Highlight(red, BAD, "Shared")]
    return Overlay(
        colours=colours,
        highlights=[glow for glow in glows if glow.elements],
        legend=Legend("", swatches),
        fade_others=bool(colours),
    )
