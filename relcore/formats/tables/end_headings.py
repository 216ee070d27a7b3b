"""The headings that could name the two ends of a link, such as "Site A" and "Site Z"."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from relcore.formats.columns.headings import column_named, names_match
from relcore.formats.columns.vocabulary import squashed, tokens

ENDS = ("source", "target")
PLAINEST, _NEAR_AND_FAR, _WORDY, _LETTERS, _SHORT = range(5)

# The words for the two ends, by family, the plainest first.
_MARKERS = (
    ("source src from origin", "target tgt dst dest destination to"),
    ("local near", "remote far neighbor neighbour peer"),
    (
        "start tail first begin init parent upstream sending fbus von quelle anfang origen origine origem "
        "inicio début départ van fra från откуда начало 起点 始点",
        "end head second sink term child downstream receiving tbus nach bis ziel ende destino destinazione "
        "extrémité vers arrivée fin hasta para naar til till куда конец 终点 終点",
    ),
    ("a u 1", "z b v 2"),
    ("de da desde od", "a do"),  # which only go with each other
)
# What stands at an end. Where a table has several pairs, the earlier kind is the network's nodes.
_NOUNS = (
    "node site pop bus vertex location station substation exchange knoten standort noeud nodo sitio узел",
    "id name code clli endpoint end point side object termination extremo punto 端",
    "device router switch host hostname system ne equipment",
    "city town ville stadt ciudad",
)
_NOUN = re.compile(f"(?:{'|'.join(squashed(noun) for nouns in _NOUNS for noun in nouns.split())}){{0,3}}")
_NO_END = re.compile(
    r"port(?!f)|interface|intf|ifname|date|datum|fecha|time|year|country|region|state|rack|slot|type|addr|vlan"
    r"|^(?:ip|if|km|kv|mac|asn|column|option|phase|note|comment|vendor|carrier|contact|cost|price)$"
)
_MOST_CANDIDATES = 12


class Reading(NamedTuple):
    side: int  # 0 for the source, 1 for the target
    family: int
    noun: str  # the rest of the heading


class Pair(NamedTuple):
    source: int
    target: int
    family: int = 0
    is_mirrored: bool = True  # the headings differ only in which end they name
    kind: int = 0  # its place in _NOUNS, or past them for an unknown noun

    @property
    def columns(self) -> tuple[int, int]:
        return self.source, self.target

    @property
    def is_known(self) -> bool:
        return self.kind < len(_NOUNS)


@lru_cache(maxsize=4096)
def readings(heading: str) -> tuple[Reading, ...]:
    """
    >>> readings("Remote device")
    (Reading(side=1, family=1, noun='device'),)
    """
    key, words, found = squashed(heading), tokens(heading), []
    if key.isdigit() or len(key) > 40:
        return ()
    for family, sides in enumerate(_MARKERS):
        for side, markers in enumerate(sides):
            for marker in filter(key.__contains__, map(squashed, markers.split())):
                splits = [(key[: at.start()], key[at.end() :]) for at in re.finditer(marker, key)]
                nouns = [a + b for a, b in splits if _NOUN.fullmatch(a) and _NOUN.fullmatch(b)]
                if not nouns and marker in words:
                    nouns = ["".join(words[: words.index(marker)] + words[words.index(marker) + 1 :])]
                found += [Reading(side, family, noun) for noun in nouns[:1]]
    # In "A End", the A says which end it is.
    return tuple(one for one in found if len(found) == 1 or one.family != _WORDY or "end" in one.noun)


def heading_pairs(headings: Sequence[str], choices: Mapping[str, str]) -> list[Pair]:
    sides = [_candidates(headings, side, choices) for side in (0, 1)]
    is_chosen = any(end in choices.values() for end in ENDS)
    for _, far in sides[1]:
        if far.family == _NEAR_AND_FAR and not is_chosen:
            sides[0] += [
                (at, far._replace(side=0)) for at, name in enumerate(headings) if _is_near(name, far)
            ]
    pairs: dict[tuple[int, int], Pair] = {}
    for source, near in sides[0][:_MOST_CANDIDATES]:
        for target, far in sides[1][:_MOST_CANDIDATES]:
            family, kind = max(near.family, far.family), max(_kind(near.noun), _kind(far.noun))
            pair = Pair(source, target, family, near[1:] == far[1:], kind)
            if source != target and (pair.is_mirrored or (pair.is_known and family != _SHORT)):
                pairs[source, target] = max(
                    pairs.get((source, target), pair), pair, key=lambda one: one.is_mirrored
                )
    if not pairs and not is_chosen:  # "Node" and "Node"
        twins = [
            at
            for at, name in enumerate(headings[:20])
            if name and headings.count(name) == 2 and _kind(squashed(name)) == 0
        ]
        return [Pair(twins[0], twins[1], _LETTERS)] if len(twins) == 2 else []
    return list(pairs.values())


def named_end(heading: str) -> int | None:
    """The side that a heading names beyond doubt."""
    return next((one.side for one in readings(heading) if _NOUN.fullmatch(one.noun)), None)


def end_columns(names: Sequence[str]) -> dict[str, tuple[int, str]]:
    """Return the side and the meaning of the columns that describe an end, such as "Latitude A"."""
    found = {}
    for name in names:
        for one in readings(name)[:1]:
            meaning = _meaning_at_end(one.noun)
            if meaning in ("label", "lon", "lat", "x", "y"):
                found[name] = one.side, meaning
    return found


def _meaning_at_end(noun: str) -> str | None:
    """Return what the rest of a heading such as "A End Latitude" says of the node."""
    return column_named(re.sub("^end|end$", "", noun), {}, "node").meaning


def noun_rank(heading: str) -> int:
    """Return how fit its noun is to name the nodes: sites come before devices, and unknown words last."""
    return _kind(squashed(heading))


def _candidates(headings: Sequence[str], side: int, choices: Mapping[str, str]) -> list[tuple[int, Reading]]:
    if chosen := [name for name, meaning in choices.items() if meaning == ENDS[side]]:
        return [
            (at, Reading(side, PLAINEST, ""))
            for at, name in enumerate(headings)
            if names_match(chosen[0], name)
        ][:1]
    return [
        (at, one)
        for at, name in enumerate(headings)
        for one in readings(name)
        if one.side == side and _could_be_site(one.noun) and not column_named(name, choices).chosen
    ]


def _is_near(heading: str, far: Reading) -> bool:
    """ "Device" is the near end beside "Remote device" or "Neighbour"."""
    noun = squashed(heading)
    return bool(noun) and not readings(heading) and (noun == far.noun if far.noun else _kind(noun) in (0, 2))


def _could_be_site(noun: str) -> bool:
    if _NOUN.fullmatch(noun):
        return True
    return len(noun) > 2 and not _NO_END.search(noun) and _meaning_at_end(noun) in (None, "label")


def _kind(noun: str) -> int:
    if not _NOUN.fullmatch(noun):
        return len(_NOUNS)
    return next(
        (kind for kind in (3, 2, 0) if any(squashed(word) in noun for word in _NOUNS[kind].split())), 1
    )
