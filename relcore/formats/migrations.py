"""What versions 1 and 2 of the scenario file held in another form."""

import re
from dataclasses import replace

from relcore.model import Scenario
from relcore.model.assumptions import Assumption, assume

# They wrote each assumption as a sentence of the description. These are those sentences, to the letter.
_LENGTHS = r"The lengths of (?P<count>[\d,]+) of the links are estimates from their neighbours: (?P<ids>.+?)"
_CAPACITIES = r"The capacities of (?P<sized>[\d,]+) links? are assumed: (?P<how>.{1,200}?)"
_DEMANDS = r"The demands are assumed: (?P<basis>.{1,200}?)"
_SENTENCE = re.compile(rf" ?(?:{_LENGTHS}|{_CAPACITIES}|{_DEMANDS})\.(?= |$)")


def with_described_assumptions(scenario: Scenario) -> Scenario:
    """Move the assumptions from the description to `assumptions`. One that fits no part stays as text."""
    description, notes, assumptions = scenario.description, scenario.import_notes, []
    for sentence in _SENTENCE.finditer(description):
        assumption = _assumption(scenario, sentence)
        if assumption.values:
            assumptions.append(assumption)
            description = description.replace(sentence[0], "", 1).strip()
            notes = tuple(note for note in notes if note != sentence[0].strip())
    if not assumptions:
        return scenario
    return replace(
        scenario,
        description=description,
        import_notes=notes,
        assumptions=(*scenario.assumptions, *assumptions),
    )


def _assumption(scenario: Scenario, sentence: re.Match[str]) -> Assumption:
    """The sentences named ten links at most. Where they leave it open, every link that could be meant is."""
    if sentence["basis"]:
        volumes = {demand.id: demand.volume for demand in scenario.demands}
        return assume("demand", "volume", volumes, sentence[0].strip())
    if sentence["sized"]:
        capacities = {link.id: link.capacity for link in scenario.links if link.capacity is not None}
        is_all = sentence["sized"] == f"{len(capacities):,}"
        which = "{links}" if is_all else f"up to {sentence['sized']} of the links"
        return assume(
            "link", "capacity", capacities, f"The capacities of {which} are assumed: {sentence['how']}."
        )
    lengths = {link.id: link.length_km for link in scenario.links if link.length_km is not None}
    named = sentence["ids"].split(", ")
    if lengths.keys() >= set(named):
        wording = "The lengths of {links} are estimates from their neighbours: {ids}."
        return assume("link", "length_km", {name: lengths[name] for name in named}, wording)
    return assume(
        "link", "length_km", lengths, sentence[0].strip().replace("lengths of", "lengths of up to", 1)
    )
