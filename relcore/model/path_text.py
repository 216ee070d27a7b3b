"""A circuit's paths as people type and read them: by sites, by links, or by both."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product

from relcore.errors import InputError, quoted
from relcore.model.circuits import Circuit, Path
from relcore.model.parts import place
from relcore.model.path_steps import ARROW, PathNames, Step, StepKind, Steps, is_list
from relcore.model.scenario import Scenario

Ends = tuple[str, str]
_Hops = tuple[tuple[str, ...], ...]  # for each hop, the parallel links that it could take

_MOST_LETTERS = 200_000
_MOST_NAMESAKES = 256
_SAYS_KIND = re.compile(r"(?i)(?:(links|spans)|sites|nodes|via|through)[ :]+(.+)", re.DOTALL)


class _BrokenError(Exception):
    def __init__(self, hop: int, text: str) -> None:
        self.hop, self.text = hop, text


def path_text(path: Sequence[str], scenario: Scenario, circuit: Circuit) -> str:
    """Return it as "Oslo > Hamar > [7] > Trondheim", which names a link only where others run beside it."""
    names, site = scenario.path_names, circuit.source
    parts = [names.site_text(site)]
    for link in (names.links[name] for name in path):
        if len(names.between(link.source, link.target)) > 1 or link.source == link.target:
            parts.append(names.link_text(link.id))
        site = link.target if site == link.source else link.source
        parts.append(names.site_text(site))
    return ARROW.join(parts)


def parse_path(text: str, scenario: Scenario, circuit: Circuit) -> Path:
    """Return the link ids from the circuit's source to its target. It reads all that `path_text` writes."""
    try:
        return read_path(text, scenario.path_names, (circuit.source, circuit.target))[1]
    except InputError as error:
        raise InputError(f"{place(circuit)}: {error}.") from None


def read_path(
    text: str, names: PathNames, ends: Ends | None, kind: StepKind | None = None
) -> tuple[Ends, Path]:
    """With no `ends`, the text must give them. `kind` says whether it lists sites or links, if that is known.

    An error is a clause, for the caller to say whose path it is.
    """
    text = text.strip()
    if not text or len(text) > _MOST_LETTERS:
        raise InputError(
            "the path is too long" if text else "the path is empty. Type its sites, as in A > B > C"
        )
    readings = _readings(text, names, ends, kind)
    if not readings and (said := _SAYS_KIND.fullmatch(text)):
        text = said[2]
        readings = _readings(text, names, ends, "link" if said[1] else "node")
    if not readings and ends and text.lower() == "direct":
        readings = [[Step("node", (end,), end) for end in ends]]
    if not readings:
        raise InputError(names.first_unknown(text))
    return follow(readings, names, ends)


def follow(readings: Iterable[Steps], names: PathNames, ends: Ends | None) -> tuple[Ends, Path]:
    """Return the one path that these readings give."""
    found: dict[_Hops, Ends] = {}
    faults: list[_BrokenError] = []
    for steps in (one for reading in readings for one in _each_namesake(reading)):
        try:
            own_ends = ends or _own_ends(steps, names)
            found.setdefault(_hops_either_way(_with_asides_first(steps, names), names, own_ends), own_ends)
        except _BrokenError as fault:
            faults.append(fault)
    if not found:
        raise InputError(max(faults, key=lambda fault: fault.hop).text)
    if len(found) > 1:
        one, other = (quoted(_sites_text(*entry, names), 120) for entry in islice(found.items(), 2))
        raise InputError(
            f"the path could be {one} or {other}. Write it as one of those, or put “links” before link ids"
        )
    ((hops, own_ends),) = found.items()
    for hop, links in enumerate(hops, 1):
        if len(links) > 1:
            before, after = (
                names.site_text(site) for site in _sites(hops, own_ends, names)[hop - 1 : hop + 1]
            )
            either = " or ".join(map(quoted, links[:4]))
            raise InputError(
                f"hop {hop}, from {before} to {after}, could be the link {either}. "
                f"Name one, as in {ARROW.join((before, names.link_text(links[0]), after))}"
            )
    return own_ends, tuple(links[0] for links in hops)


def _readings(text: str, names: PathNames, ends: Ends | None, kind: StepKind | None) -> list[Steps]:
    """Sites that run from end to end are meant as sites, even where links have the same ids."""
    if kind is not None and (of_kind := names.readings(text, kind)):
        return of_kind
    by_sites = names.readings(text, "node")
    whole = [steps for steps in by_sites if _has_both_ends(steps, ends)]
    if whole and (ARROW in text or (ends and not is_list(text))):
        return whole
    by_links = names.readings(text, "link")
    if by_links and is_list(text):
        # "A-B, C-B" are two spans, and no trip from A to C and back to B.
        by_sites = [steps for steps in by_sites if len(steps) <= max(map(len, by_links))]
    return [*by_sites, *by_links] if whole else [*by_links, *by_sites]


def _has_both_ends(steps: Steps, ends: Ends | None) -> bool:
    first, last = steps[0], steps[-1]
    if first.kind != "node" or last.kind != "node" or len(steps) < 2:
        return False
    return ends is None or any(one in first.ids and other in last.ids for one, other in (ends, ends[::-1]))


def _each_namesake(steps: Steps) -> Iterator[Steps]:
    """Of sites with one name, the path itself may show which is meant."""
    shared = [step for step in steps if step.kind == "node" and len(step.ids) > 1]
    if not shared:
        yield steps
        return
    choices = (
        [step._replace(ids=(one,)) for one in step.ids] if step in shared else [step] for step in steps
    )
    each = list(islice(product(*choices), _MOST_NAMESAKES + 1))
    if len(each) > _MOST_NAMESAKES:
        raise InputError(f"{len(shared[0].ids)} sites are called {quoted(shared[0].written)}. Give an id")
    yield from each


def _with_asides_first(steps: Steps, names: PathNames) -> Steps:
    """In "Oslo - Hamar (link 3)", the link comes before the site that it follows."""
    ordered = list(steps)
    for at, step in enumerate(steps):
        if step.written[0] == "(" and step.kind == "link" and at > 1 and ordered[at - 1].kind == "node":
            before = next((one for one in reversed(ordered[: at - 1]) if one.kind == "node"), None)
            if before and step.ids[0] in names.between(before.ids[0], ordered[at - 1].ids[0]):
                ordered[at - 1 : at + 1] = step, ordered[at - 1]
    return ordered


def _own_ends(steps: Steps, names: PathNames) -> Ends:
    first, link = steps[0], names.links.get(steps[0].ids[0])
    starts = (link.source, link.target) if first.kind == "link" and link else first.ids
    faults = []
    for start in starts:
        try:
            end = _walk(steps, names, start)[1]
            if end == start:
                raise _BrokenError(len(steps), f"the path starts and ends at {quoted(names.site_text(end))}")
        except _BrokenError as fault:
            faults.append(fault)
        else:
            return start, end
    raise max(faults, key=lambda fault: fault.hop)


def _hops_either_way(steps: Steps, names: PathNames, ends: Ends) -> _Hops:
    """As it is written, or else from the target back."""
    first, last = (step.ids[0] if step.kind == "node" else None for step in (steps[0], steps[-1]))
    faults = []
    for start, end in (ends, ends[::-1]):
        try:
            if first in ends or last in ends:
                if first not in (None, start):
                    where = f"{quoted(steps[0].written)}, and not at {quoted(names.site_text(start))}"
                    raise _BrokenError(0 if last == end else -1, f"the path starts at {where}")
                hops, reached = _walk(steps, names, start)
            else:
                closing = [] if last is None else [Step("node", (end,), end)]
                hops, reached = _walk([*steps, *closing], names, start)
            if reached != end:
                where = f"{quoted(names.site_text(reached))}, and not at {quoted(names.site_text(end))}"
                raise _BrokenError(len(hops) + 1, f"the path ends after hop {len(hops)} at {where}")
        except _BrokenError as fault:
            faults.append(fault)
        else:
            return hops if start == ends[0] else hops[::-1]
    raise max(faults, key=lambda fault: fault.hop)


def _walk(steps: Steps, names: PathNames, site: str) -> tuple[_Hops, str]:
    """Return the hops, and the site that they reach."""
    hops: list[tuple[str, ...]] = []
    by_link: Step | None = None
    for step in steps:
        if step.kind == "link":
            links = tuple(name for name in step.ids if _far_end(name, site, names) is not None)
            if not links:
                fault = (
                    f"the link {quoted(step.written)}, does not go on from {quoted(names.site_text(site))}"
                )
                raise _BrokenError(len(hops) + 1, f"hop {len(hops) + 1}, {fault}")
            hops.append(links)
            site = _far_end(links[0], site, names) or site
        elif step.ids[0] != site:
            links = () if by_link else names.between(site, step.ids[0])
            if not links:
                raise _gap(len(hops), by_link, *map(names.site_text, (site, step.ids[0])))
            hops.append(links)
            site = step.ids[0]
        by_link = step if step.kind == "link" else None
    return tuple(hops), site


def _gap(hops: int, by_link: Step | None, reached: str, wanted: str) -> _BrokenError:
    if by_link:
        fault = f"leads to {quoted(reached)}, and not to {quoted(wanted)}"
        return _BrokenError(hops, f"hop {hops}, the link {quoted(by_link.written)}, {fault}")
    return _BrokenError(
        hops + 1, f"hop {hops + 1} is broken: no link joins {quoted(reached)} and {quoted(wanted)}"
    )


def _far_end(link_id: str, site: str, names: PathNames) -> str | None:
    link = names.links[link_id]
    return link.target if site == link.source else link.source if site == link.target else None


def _sites(hops: _Hops, ends: Ends, names: PathNames) -> list[str]:
    sites = [ends[0]]
    for links in hops:
        sites.append(_far_end(links[0], sites[-1], names) or sites[-1])
    return sites


def _sites_text(hops: _Hops, ends: Ends, names: PathNames) -> str:
    return ARROW.join(map(names.site_text, _sites(hops, ends, names)))
