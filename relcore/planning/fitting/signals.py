"""What a class's one rate hides: members that fail far more than the rest, and links that fail together."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, ClassVar

from scipy.special import bdtrc, pdtrc

from relcore.formats.scenario_file import plain_data
from relcore.model import Element, Kind, Repairable, Scenario
from relcore.model.connected import parts_of
from relcore.model.pricing import unused_name
from relcore.planning.fitting.outages import HOUR, TOGETHER_HOURS, Outage, are_together, as_one
from relcore.planning.fitting.rates import size_of, spread_of

FALSE_ALARMS = 0.01  # the most that chance alone gives of either kind, in a whole log
_FAR_MORE = 2.0  # times the rest of the class
_MOST_AT_ONCE = 50  # later outages that one is compared with, since a storm pairs all with all

Pair = tuple[Outage, Outage]


@dataclass(frozen=True)
class Outlier:
    kind: Kind
    id: str
    plant_class: str
    outages: int
    expected: float  # as its share of its class's
    chance: float  # of so many or more


@dataclass(frozen=True)
class SuggestedShock:
    PUBLIC: ClassVar[str] = "id links outages failure spread chance rows accepted"
    id: str
    links: tuple[str, ...]
    outages: int
    failure: Repairable
    spread: float
    chance: float  # that its least likely two links would meet so often on their own
    rows: tuple[int, ...]
    events: tuple[tuple[Outage, ...], ...] = field(repr=False, compare=False)
    accepted: bool = False

    def record(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.PUBLIC.split()} | {
            "failure": plain_data(self.failure)
        }


def find_outliers(
    scenario: Scenario, members: Mapping[str, Sequence[Element]], outages: Sequence[Outage]
) -> list[Outlier]:
    """Given its class's count, an element's own is binomial. The risk is shared among all that are tested."""
    counts = Counter(outage.element for outage in outages)
    sure = Counter(outage.element for outage in outages if outage.is_sure)
    totals = {name: sum(counts[member] for member in own) for name, own in members.items()}
    tested = {name: own for name, own in members.items() if totals[name] and len(own) > 1}
    limit = FALSE_ALARMS / max(1, sum(map(len, tested.values())))
    found = []
    for name, own in tested.items():
        total, whole = totals[name], math.fsum(size_of(scenario, member) for member in own)
        for member in (member for member in own if whole and sure[member] > 1):
            count, share = sure[member], size_of(scenario, member) / whole
            chance = float(bdtrc(count - 1, total, share))
            if chance < limit and count * (1 - share) >= _FAR_MORE * (total - count) * share:
                found.append(Outlier(*member, name, count, total * share, chance))
    return sorted(found, key=lambda one: one.chance)


def find_shocks(
    scenario: Scenario, outages: Sequence[Outage], start: datetime, hours: float
) -> list[SuggestedShock]:
    """Return a shock for each set of links that goes down together too often for chance."""
    of_links = [outage for outage in outages if outage.element.kind == "link" and outage.is_sure]
    meetings: dict[frozenset[str], list[Pair]] = defaultdict(list)
    for pair in _pairs(of_links):
        meetings[frozenset(outage.element.id for outage in pair)].append(pair)
    chances = _unlikely(scenario, of_links, meetings, _crowding(of_links, start) * 2 * TOGETHER_HOURS / hours)
    events: dict[tuple[str, ...], list[tuple[Outage, ...]]] = defaultdict(list)
    for event in _joined([pair for links in chances for pair in meetings[links]]):
        members = sorted({outage.element.id for outage in event}, key=scenario.link_index.__getitem__)
        events[tuple(members)].append(event)
    shocks: list[SuggestedShock] = []
    taken = {*scenario.shock_index, *scenario.class_index}
    for links, own in sorted(events.items(), key=lambda entry: -len(entry[1])):
        repairs = [as_one("", event).hours for event in own]
        if any(repairs):
            name = unused_name(f"together {len(shocks) + 1}", taken)
            taken.add(name)
            law = Repairable(hours / len(own), math.fsum(repairs) / len(own))
            pairs = (frozenset((one, other)) for one in links for other in links)
            chance = min(chances[pair] for pair in pairs if pair in chances)
            rows = tuple(line.row for event in own for line in as_one("", event).lines)
            shocks.append(
                SuggestedShock(name, links, len(own), law, spread_of(repairs), chance, rows, tuple(own))
            )
    return shocks


def _pairs(outages: Sequence[Outage]) -> Iterator[Pair]:
    for at, outage in enumerate(outages):
        for later in outages[at + 1 : at + 1 + _MOST_AT_ONCE]:
            if later.start > outage.start + TOGETHER_HOURS:
                break
            if are_together(outage, later):
                yield outage, later


def _crowding(outages: Sequence[Outage], start: datetime) -> float:
    """Return how much likelier two outages are to meet because diggers work by day, or a log has no clock."""
    by_hour = Counter((start + outage.start * HOUR).hour for outage in outages)
    alike = sum(count * (count - 1) for count in by_hour.values())
    return max(1.0, 24 * alike / max(1, len(outages) * (len(outages) - 1)))


def _unlikely(
    scenario: Scenario,
    outages: Sequence[Outage],
    meetings: Mapping[frozenset[str], list[Pair]],
    meeting: float,
) -> dict[frozenset[str], float]:
    """Return the chance for each pair of links that met too often, where two outages have that of `meeting`.

    Half the risk goes to the few pairs that share a site, as those in one duct mostly do.
    """
    counts = Counter(outage.element.id for outage in outages)
    ends = {link.id: {link.source, link.target} for link in scenario.links if link.id in counts}
    degrees = Counter(end for own in ends.values() for end in own)
    neighbours = sum(math.comb(degree, 2) for degree in degrees.values())
    found = {}
    for links, pairs in meetings.items():
        if len(pairs) > 1:
            one, other = links
            chance = float(pdtrc(len(pairs) - 1, counts[one] * counts[other] * meeting))
            tested = neighbours if ends[one] & ends[other] else math.comb(len(counts), 2)
            if chance < FALSE_ALARMS / 2 / tested:
                found[links] = chance
    return found


def _joined(pairs: Sequence[Pair]) -> list[tuple[Outage, ...]]:
    outages = sorted(
        dict.fromkeys(outage for pair in pairs for outage in pair), key=lambda outage: outage.start
    )
    events, roots = defaultdict(list), parts_of(outages, pairs)
    for outage in outages:
        events[roots[outage]].append(outage)
    return [tuple(event) for event in events.values()]
