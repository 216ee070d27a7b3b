"""Limits on the length of the route that serves a site."""

from relcore.model import Element, Scenario
from relcore.presenting.names import Names

_MOST_NAMED = 3


def missing_lengths(scenario: Scenario) -> str:
    """Return which links have no length, or "" if all have one."""
    missing = [Element("link", link.id) for link in scenario.links if link.length_km is None]
    if not missing:
        return ""
    names = Names.for_messages(scenario).some_elements(missing, _MOST_NAMED)
    return f"A limit on length needs every link's length, and none is given for {names}."
