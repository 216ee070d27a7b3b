"""What a heading or a remark suggests when it is not understood, and which are known to be harmless."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from typing import Literal

from relcore.formats.columns.statuses import hints_not_live
from relcore.formats.columns.vocabulary import tokens, words_of
from relcore.formats.notes import Notes, listed

# These three search a heading's words, in lower case and with spaces between.
SURELY_FAILURE = re.compile(
    r"prob(?!e|lem)|unavail|avail(?!able)|reliab|mt[tb]f|uptime|downtime|nines|dispon|verfu|wahrsch|chance"
    r"|likelihood|\b(?:sla|slo|fits?|afr)\b"
)
PERHAPS_FAILURE = re.compile(
    r"fail|outage|fault|repair|restor|mttr|ausf|panne|fall[oa]|falha|guast|interrup|incident|hazard|survi"
    r"|\b(?:cuts?|breaks?|bursts?|down|up|out ?rate|lambda|λ|mu|dpm)\b|^(?:for|duration)\b"
)
RISK = re.compile(r"srl?g|risk ?group|\bduct|conduit|trench|shar(?:ed|es|ing)|corridor|right of way|trasse")

Topic = Literal["remark", "look", "sort", "harmless", "name"]
_TOPICS: dict[Topic, str] = {  # of two in one heading, the earlier counts
    "remark": "note remark comment description descr desc",
    "look": "style color colour stroke fill fillcolor opacity penwidth",
    "harmless": "capacity bandwidth speed cost price delay latency width size metric traffic index interface "
    "vlan address country countries region city loss attenuation contact diameter roughness voltage kv "
    "resistance reactance impedance ohm rating updated created modified utilisation utilization length leng "
    "device router host hostname rack slot website port ip mac pmd core strand rtt mtu asn font fontname "
    "fontsize fontcolor arrowhead arrowtail arrowsize shape height marker icon pos position lon lat "
    "longitude latitude x y z url selected ecmp fwd bwd org uni",
    "sort": "type category class kind tag folder subgraph layer interaction network owner carrier provider "
    "vendor operator supplier manufacturer model customer contract medium technology protocol material",
    "name": "label name key id uid uuid fid objectid no ref reference number",
}
_TOPIC_OF = {word + s: topic for topic, words in _TOPICS.items() for word in words.split() for s in ("", "s")}
_FILLERS = re.compile(
    "[abr]|end|from|to|source|target|src|dst|local|remote|near|far|max|last|count|dat[ae]|ms|db|usd|eur|gbp|mm|pu"
)
_FILLING_SENSES = re.compile("link|line|node|per|unit|share|hours|period|km|gigabits|number")
_CHANCE = re.compile(r"(?<![\d.,])(?:9\d(?:[.,]\d+)? ?%|99[.,]\d|0[.,](?:0\d|99)|\d(?:\.\d+)?[eE]-\d)")
_DATING = re.compile(
    r"(?i)\b(?:\d\d?[-/. ](?:\d\d?|[a-z]{3,9})[-/. ])?(?:19|20)\d\d(?:[-/.]\d\d?){0,2}\b"
    r"|\b(?:q|v|rev|revision|version|issue|table)\.? ?\d+(?:\.\d+)*"
)
_WORD = re.compile(r"[^\W\d_]+")
_ASIDE = re.compile(r"[(\[*?†]|(?i:\b(?:n/a|tb[acd])\b)")
_UNITS = re.compile(r"(?i)\b(?:in|per) (?:%|percent|ppm|miles|feet|met(?:re|er)s|minutes|days|months|years)")


def looks_like_failure_data(heading: str) -> bool:
    return bool(SURELY_FAILURE.search(words := " ".join(tokens(heading))) or PERHAPS_FAILURE.search(words))


def topic_of(heading: str) -> Topic | None:
    """None unless every word is known: "Loss of supply" is no more a loss in dB than it is a supply.

    >>> [topic_of(heading) for heading in ("Loss (dB)", "Loss of supply", "Link type", "Port type")]
    ['harmless', None, 'sort', 'harmless']
    """
    words = re.sub("fib(?:re|er)(?:s| count)", "cores", " ".join(tokens(heading))).split()
    if not all(word in _TOPIC_OF or _is_filler(word) for word in words):
        return None
    return next((topic for topic in _TOPICS if topic in map(_TOPIC_OF.get, words)), None)


def _is_filler(word: str) -> bool:
    known = words_of(word)
    is_measure = known is not None and all(_FILLING_SENSES.fullmatch(one.sense) for one in known)
    return is_measure or bool(_FILLERS.fullmatch(word))


def quotes_a_chance(text: str) -> bool:
    """
    >>> [quotes_a_chance(text) for text in ("Gold (99.95)", "about 1e-4", "10.0.0.1", "40% full")]
    [True, True, False, False]
    """
    return bool(_CHANCE.search(text, 0, 500))


def could_matter(remark: str) -> bool:
    """Whether it speaks of failures, shared risks, units or what is in service."""
    words = " ".join(tokens(remark))
    has_figure = any(map(str.isdigit, re.sub(r"(?:19|20)\d\d", "", words)))
    return bool(
        quotes_a_chance(remark)
        or hints_not_live(remark)
        or _UNITS.search(remark, 0, 500)
        or RISK.search(words)
        or (has_figure and looks_like_failure_data(remark))
    )


def is_mere_title(text: str) -> bool:
    """Whether it is too short for a sentence, and has no figure but a date or a version."""
    return (
        len(text.split()) <= 6
        and not re.search(r"\d|[.!]$", _DATING.sub("", text))
        and not could_matter(text)
    )


def doubt_remarks(where: str, remarks: Iterable[str], notes: Notes) -> None:
    """For text beside the data, in whatever language."""
    if found := [text for text in remarks if not is_mere_title(text)]:
        notes.caution(f"The text {where} may bear on the answer, but was not used: {listed(found, 3, 100)}.")


def odd_ones(texts: Collection[str], sites: Collection[str] | None = None) -> set[str]:
    """The few that carry a remark, as "North (2030)" does, or are words among figures.

    With the `sites`, the texts are ids or names, and most may be alike but for sites and numbers.

    >>> odd_ones(["Oslo-Rome", "Rome-Bern", "Bern-Oslo", "Bern-Oslo alt"], ["Bern", "Oslo", "Rome"])
    {'Bern-Oslo alt'}
    """
    odd = set(filter(_ASIDE.search, texts))
    worded = {text for text in texts if not re.search(r"\d", text)}
    odd |= worded if 3 * len(worded) < len(texts) else set()
    if sites is not None and not odd and len(texts) > 3:
        known = set(_WORD.findall(" ".join(sites)))
        shapes = {text: tuple(word for word in _WORD.findall(text) if word not in known) for text in texts}
        usual = Counter(shapes.values()).most_common(1)[0][0]
        odd = {text for text, shape in shapes.items() if shape != usual}
    return odd if 2 * len(odd) <= len(texts) else set()
