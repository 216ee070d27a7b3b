"""Tickets as outages, and outages of several links as one."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from statistics import fmean

from relcore.formats.tickets.tickets import Line, Log
from relcore.model import Element, Scenario

TOGETHER_HOURS = 0.5  # people open the tickets of one cut some minutes apart
HOUR = timedelta(hours=1)


@dataclass(frozen=True, eq=False)
class Outage:
    element: Element
    start: float  # in hours from the period's start
    hours: float
    lines: tuple[Line, ...]
    is_sure: bool = True  # of its element, and not only of its class

    @property
    def end(self) -> float:
        return self.start + self.hours


def outages_in(log: Log) -> list[Outage]:
    """Return them by their start. Tickets that overlap on one element are one outage."""
    outages: list[Outage] = []
    tickets = sorted(log.tickets, key=lambda ticket: (ticket.element, ticket.start))
    first = 0
    while first < len(tickets):
        element, start, end = tickets[first].element, tickets[first].start, tickets[first].end
        after = first + 1
        while after < len(tickets) and tickets[after].element == element and tickets[after].start <= end:
            end = max(end, tickets[after].end)
            after += 1
        lines = tuple(ticket.line for ticket in tickets[first:after])
        is_sure = any(ticket.is_sure for ticket in tickets[first:after])
        outages.append(Outage(element, (start - log.start) / HOUR, (end - start) / HOUR, lines, is_sure))
        first = after
    return sorted(outages, key=_start)


def are_together(one: Outage, other: Outage) -> bool:
    return abs(one.start - other.start) <= TOGETHER_HOURS and max(one.start, other.start) <= min(
        one.end, other.end
    )


def as_one(shock: str, together: Sequence[Outage]) -> Outage:
    """It lasts as long as they do on average, which keeps the links' time down."""
    lines = tuple(dict.fromkeys(line for outage in together for line in outage.lines))
    return Outage(Element("shock", shock), together[0].start, fmean(one.hours for one in together), lines)


def with_events(outages: Iterable[Outage], events: Sequence[tuple[str, Sequence[Outage]]]) -> list[Outage]:
    """Return them with each event as one outage of its shock, unless the shock has a ticket for it."""
    taken = {outage for _, together in events for outage in together}
    kept = [outage for outage in outages if outage not in taken]
    of_shocks = _by_element(outage for outage in kept if outage.element.kind == "shock")
    for shock, together in events:
        joint = as_one(shock, together)
        if _beside(joint, of_shocks[joint.element]) is None:
            kept.append(joint)
    return sorted(kept, key=_start)


def known_events(scenario: Scenario, outages: Sequence[Outage]) -> list[tuple[str, list[Outage]]]:
    """Return each time that all the links of one of the scenario's shocks went down together."""
    of_links = _by_element(outage for outage in outages if outage.is_sure)
    ducts = [
        shock for shock in scenario.shocks if len(set(shock.links)) > 1 and not (shock.nodes or shock.region)
    ]
    events, taken = [], set[Outage]()
    for shock in sorted(ducts, key=lambda shock: -len(shock.links)):
        first, *others = (of_links[Element("link", name)] for name in dict.fromkeys(shock.links))
        for outage in first:
            together = [outage, *filter(None, (_beside(outage, other) for other in others))]
            if len(together) > len(others) and taken.isdisjoint(together):
                taken.update(together)
                events.append((shock.id, together))
    return events


def _beside(outage: Outage, others: Sequence[Outage]) -> Outage | None:
    first = bisect_left(others, outage.start - TOGETHER_HOURS, key=_start)
    last = bisect_left(others, outage.start + 2 * TOGETHER_HOURS, key=_start)
    return next((other for other in others[first:last] if are_together(outage, other)), None)


def _by_element(outages: Iterable[Outage]) -> dict[Element, list[Outage]]:
    found = defaultdict(list)
    for outage in outages:
        found[outage.element].append(outage)
    return found


def _start(outage: Outage) -> float:
    return outage.start
