"""A scenario as a picture, for a notebook."""

import re
from importlib.resources import files

import jinja2

from relcore.model import Scenario
from relcore.reporting.pictures import network_figure

_MOST_DRAWN = 10_000
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def scenario_svg(scenario: Scenario) -> str | None:
    """None if there is nothing to draw, or too much."""
    if not scenario.nodes or max(len(scenario.nodes), len(scenario.links)) > _MOST_DRAWN:
        return None
    template = jinja2.Template((files(__package__) / "drawing.svg").read_text("utf-8"), autoescape=True)
    size = f"{len(scenario.nodes):,} nodes, {len(scenario.links):,} links"
    caption = f"{scenario.name[:60] or 'Network'}: {size}. Squares are terminals."
    return _NOT_XML.sub(
        " ", template.render(network_figure(scenario, scenario.terminal_ids), caption=caption)
    )
