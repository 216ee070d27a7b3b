"""What a limit on length needs of a scenario, and what it does to a comparison."""

from collections.abc import Sequence

from relcore.model import Element, Scenario
from relcore.model.length_limits import length_limit_text
from relcore.model.parts import place
from relcore.presenting.names import Names

_MOST_NAMED = 3


def missing_lengths_text(scenario: Scenario) -> str:
    """Return which links have no length, or "" if all have one."""
    missing = [Element("link", link.id) for link in scenario.links if link.length_km is None]
    if not missing:
        return ""
    names = Names.for_messages(scenario).some_elements(missing, _MOST_NAMED)
    return f"A limit on length needs every link's length, and none is given for {names}."


def obstacle_to_building(scenario: Scenario) -> str:
    """Return why an action that adds links cannot be weighed under the scenario's limit, or ""."""
    for action in (action for action in scenario.actions if action.add):
        if scenario.max_stretch is not None:
            return (
                f"{place(action)} adds a link, which may shorten the usual distances that the limit on "
                "stretch goes by. Give the limit in km or ms, or leave out the actions that add links."
            )
        if scenario.max_km is not None and any(link.length_km is None for link in action.add):
            return f"{place(action)} adds a link with no length, which a limit on length needs."
    return ""


def unlike_limits(designs: Sequence[Scenario]) -> list[str]:
    limits = dict.fromkeys(length_limit_text(design) or "none" for design in designs)
    if len(limits) > 1:
        return [f"The designs have different limits on length: {'; '.join(limits)}."]
    layouts = {
        frozenset((frozenset((one.source, one.target)), one.length_km) for one in design.links)
        for design in designs
    }
    if len(layouts) > 1 and designs[0].max_stretch is not None:
        return ["Each design is held to its own usual distances, so a shorter route tightens its limit."]
    return []
