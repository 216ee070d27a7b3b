"""Why the answer card gives no outages."""

from relcore.front.answers import Names, without_repair_time
from relcore.front.scenarios import Scenario, repair_hours


def why_no_outages(scenario: Scenario) -> str:
    """Return a sentence where only some parts lack a repair time. Where all do, nobody expects outages."""
    lacking = without_repair_time(scenario)
    if not lacking or not any(repair_hours(scenario.law(part)) for part in scenario.parts):
        return ""
    who, verb = Names(scenario).some_elements(lacking, 1), "has" if len(lacking) == 1 else "have"
    return f"Outages are unknown: {who} {verb} no repair time. See Outages, under Risks."
