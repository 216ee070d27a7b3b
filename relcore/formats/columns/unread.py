"""The columns that nothing used: each is pointed out or asked about, unless it is known to be harmless."""

import re
from collections.abc import Collection, Mapping
from datetime import date
from itertools import islice
from typing import NamedTuple

from relcore.errors import InputError, quoted
from relcore.formats.columns.attributes import Attributes
from relcore.formats.columns.cells import PORT, is_date, is_number, read_number, split_unit, spreadsheet_fault
from relcore.formats.columns.headings import FAILURE_DATA, Column, names_repair
from relcore.formats.columns.signs import (
    PERHAPS_FAILURE,
    RISK,
    SURELY_FAILURE,
    could_matter,
    is_mere_title,
    looks_like_failure_data,
    odd_ones,
    quotes_a_chance,
    topic_of,
)
from relcore.formats.columns.statuses import hints_not_live, is_live
from relcore.formats.columns.vocabulary import tokens
from relcore.formats.notes import Level, Notes, Remedy, column_remedies, listed, placed
from relcore.model.quantities import spelt_nines

# All of these search a heading's words, in lower case and with spaces between.
_LETTER = re.compile("[pqru][fe]?|pr")
_RETIREMENT = re.compile("decom|retire|ceas|cancel|disconnect|remov|planned|status")
_OPENING = re.compile(r"\b(?:rfs|ready|service|commission\w*|install\w*|start|live|from|buil[dt]|due|year)\b")
_STAGE = re.compile(r"\b(?:phase|stage|state|condition|scenario|existing|build)\b")
_PIECE = re.compile(
    r"(?:(?:fib(?:re|er)|cable|route) )?(?:segment|span|section)s?"
    r"(?: (?:ids?|names?|refs?|no|number|list|\d))?"
)
_STRETCH = re.compile(r"\b(?:segment|span|section|cable|route|path|via)s?\b")
_IMPEDANCE = re.compile(r"(?:br )?[rxbg](?: pu)?")
_LIKELY = {
    "total": ["downtime_minutes_per_year", "downtime_hours_per_year"],
    "mttr|repair|restor|duration|per (?:outage|fault)": ["mttr_hours", "mttr_minutes"],
    "mt[tb]f": ["mttf_hours", "mttf_years"],
    r"\bfit": ["fit"],
    "[dp]pm": ["failure_ppm"],
    r"\bkm\b.*\by(?:ea)?r": ["failures_per_km_year", "cuts_per_1000km_year"],
    "annual|rate|freq|lambda|λ|cuts|bursts|breaks|failures|outages|faults|afr": [
        "failures_per_year",
        "failures_per_km_year",
        "cuts_per_1000km_year",
        "fit",
    ],
    r"down ?time|minutes|hours|\b(?:h|min)\b": [
        "downtime_minutes_per_year",
        "downtime_hours_per_year",
        "mttr_hours",
    ],
}
_OF_TYPES = re.compile(
    r"\b(?:types?|typ|tipo|class|category|kind|medium|technology|material|construction|deployment|placement)\b"
)
_PLANT = re.compile("(?i)buried|aerial|overhead|underground|submarine|subsea|microwave|opgw|adss")
_MOST_TYPES = 30
_SAMPLE = 200


class _Verdict(NamedTuple):
    level: Level
    reason: str = ""
    meanings: tuple[str, ...] = ()  # the likeliest


def judge_unread(attributes: Attributes, *, all_have_laws: bool, kept: Collection[int] = ()) -> None:
    """`kept` are the positions of the entries that became links."""
    notes, harmless, unknown = attributes.notes, [], {}
    for column in attributes.unused():
        unread = _Unread(attributes, column, kept)
        level, reason, meanings = (
            _Verdict("note")
            if attributes.kind == "demand"
            else unread.as_failure_data(all_have_laws)
            or unread.as_status()
            or unread.as_risk()
            or unread.as_other()
        )
        if level == "check" and not reason and unread.could_be_types():
            notes.caution(
                f"The {attributes.kind}s' {quoted(column.name)} was not used. If those are kinds of "
                "plant, read them as classes, so that each can have its own rates.",
                *column_remedies(column.name, "class", "ignore"),
            )
            continue
        doubt = f"It is not clear what the {attributes.kind}s' {quoted(column.name)} means"
        remedies = column_remedies(column.name, *meanings, "ignore")
        if level == "question":
            notes.ask(f"{doubt}. {reason}", *remedies)
        elif level == "note":
            harmless.append(column.name)
        elif reason:
            notes.caution(f"{doubt}, so it was not used. {reason}", *remedies)
        else:
            unknown[column.name] = remedies
    if unknown:
        ignoring = [Remedy("Ignore them", "columns", dict.fromkeys(unknown, "ignore"))]
        notes.caution(
            f"Nothing was taken from the {attributes.kind}s' {listed(unknown)}. "
            "If that leaves out failure data, a status or a shared risk, say what the column means.",
            *(ignoring if len(unknown) > 1 else next(iter(unknown.values()))),
        )
    if harmless:
        notes.add(f"Not used from the {attributes.kind}s: {listed(harmless)}.")


def judge_whole(about: Mapping[str, object], notes: Notes) -> None:
    """What a file says of the network as a whole, such as a list of its ducts."""
    if unread := [
        name
        for name, value in about.items()
        if (isinstance(value, list) and any(isinstance(one, dict | list) for one in value))
        or could_matter(f"{name} {str(value)[:500]}")
    ]:
        notes.caution(f"The file's {listed(unread)} may bear on the answer, but was not used.")


class _Unread:
    """Each `as_` method gives its verdict if the column looks like that kind, by its heading or its cells."""

    def __init__(self, attributes: Attributes, column: Column, kept: Collection[int]) -> None:
        self._kept = kept
        self._attributes, self._column, self._by_hand = attributes, column, attributes.topology.by_hand
        self._words = " ".join(tokens(column.name))
        self._cells = cells = list(islice(attributes.filled(column), _SAMPLE))
        self._kinds = set(cells)
        self._are_dates = all(is_date(cell) or re.fullmatch(r"20[0-4]\d", cell) for cell in cells)
        self._numbers = (
            [] if self._are_dates and not looks_like_failure_data(column.name) else _numbers(cells)
        )
        self._topic = "harmless" if self._is_impedance() else topic_of(column.name)
        self._is_irrelevant = self._topic == "harmless"
        self._has_blanks = len(cells) < min(_SAMPLE, len(attributes.records))

    def as_failure_data(self, all_have_laws: bool) -> _Verdict | None:
        words, numbers, column = self._words, self._numbers, self._column
        if self._is_irrelevant and column.meaning not in FAILURE_DATA:
            return None
        has_nines = any(map(spelt_nines, self._kinds))
        if not (
            numbers or has_nines or any(spreadsheet_fault(c) or re.match(r"\d+:", c) for c in self._cells)
        ):
            return None
        is_sure = SURELY_FAILURE.search(words) or (
            _LETTER.fullmatch(words) and 0 < max(numbers, default=0) <= 1
        )
        is_possible = column.meaning in FAILURE_DATA or PERHAPS_FAILURE.search(words)
        if not (is_sure or is_possible or has_nines or _are_shares(numbers)):
            return None
        could_wait = all_have_laws or not (is_possible or self._by_hand or self._attributes.kind == "link")
        level: Level = "check" if names_repair(column) or (could_wait and not is_sure) else "question"
        return _Verdict(
            level, "It looks like failure data.", ("nines",) if has_nines else _likely(words, numbers)
        )

    def as_status(self) -> _Verdict | None:
        if "status" in self._attributes.notes.uses.values() and not self._by_hand:
            return None
        places = [] if self._numbers else self._places_not_live()
        has_live = any(is_live(cell) for cell in self._kinds if len(cell) > 2)  # OK is also Oklahoma
        is_stage, is_varied = (
            _STAGE.search(self._words),
            len(self._kinds) > 1 and self._attributes.kind == "link",
        )
        if places:
            is_plain = self._by_hand and any(
                is_live(cell) is False for cell in self._attributes.filled(self._column)
            )
            reason = f"It suggests that some are not in service: {placed(places)}."
        elif self._by_hand and (_RETIREMENT.search(self._words) or (is_varied and (is_stage or has_live))):
            is_plain, reason = bool(is_stage) and has_live, "It may say that some are not in service."
        else:
            return None
        if self._are_dates and is_stage and not places:
            return None
        return _Verdict("question" if is_plain else "check", reason, ("status",))

    def as_risk(self) -> _Verdict | None:
        if shared := self._shared_stretch():
            reason = f"Several links name {quoted(shared)}, so they may fail together."
            return _Verdict("question", reason, ("shared_risk",))
        if not RISK.search(self._words) or self._is_irrelevant:
            return None
        is_plain = self._by_hand and (len(self._kinds) < len(self._cells) or self._has_blanks)
        return _Verdict("question" if is_plain else "check", "It looks like a shared risk.", ("shared_risk",))

    def as_other(self) -> _Verdict:
        attributes, topic = self._attributes, self._topic
        texts = set(attributes.filled(self._column))
        if attributes.topology.counts_plans:  # the Topology Zoo, whose attributes are all known
            return _Verdict("note")
        if self._column.meaning == "weight" and texts <= {"1", "1.0"}:  # as Gephi writes for none
            return _Verdict("note")
        if topic != "harmless" and any(quotes_a_chance(text) for text in texts if not is_number(text)):
            return _Verdict("check", "It seems to quote failure data.")
        if self._are_dates:
            return _Verdict("check" if self._dates_differ(texts) else "note", "", ("status",))
        known = "[A-Z]{2}" if self._column.meaning == "state" else PORT  # Texas is TX
        if topic is None and not all(re.fullmatch(known, text) for text in texts):
            likely = (
                _likely(self._words, self._numbers)
                if all(map(is_number, texts))
                else ("status", "shared_risk")
            )
            return _Verdict("check", "", likely)
        # A remark, a type or a colour that sets some rows apart may be a status or a group, in any language.
        count = sum(1 for _ in attributes.filled(self._column))
        sets_apart = count < len(attributes.records) or 1 < len(texts) < count + (topic != "name")
        sites = [node.id for node in attributes.topology.nodes] if topic == "name" else None
        is_telling = topic == "remark" and not all(map(is_mere_title, texts))
        if (
            is_telling
            or (topic not in (None, "harmless") and sets_apart)
            or (self._by_hand and odd_ones(texts, sites))
        ):
            return _Verdict("check", "", ("status", "shared_risk"))
        return _Verdict("note")

    def could_be_types(self) -> bool:
        attributes = self._attributes
        if (
            attributes.kind not in ("link", "node")
            or attributes.topology.types
            or attributes.meaning("class")
        ):
            return False
        are_of_plant = any(_PLANT.fullmatch(cell) for cell in self._kinds)
        return len(self._kinds) <= _MOST_TYPES and bool(are_of_plant or _OF_TYPES.search(self._words))

    def _shared_stretch(self) -> str | None:
        """A segment that two links ride. A cable or a route may be a type, so only parallel links count."""
        is_piece = _PIECE.fullmatch(self._words)
        is_stretch = _STRETCH.search(self._words) and self._topic in (None, "name") and not self._numbers
        is_measure = any(is_number(cell) and not cell.isdecimal() for cell in self._kinds)
        if (
            self._attributes.kind != "link"
            or self._is_irrelevant
            or is_measure
            or not (is_piece or is_stretch)
        ):
            return None
        riders: dict[tuple[str, object], int] = {}
        for position, cell in self._attributes.cells(self._column).items():
            if position not in self._kept:
                continue
            link = self._attributes.topology.links[position]
            among = None if is_piece else frozenset((link.source, link.target))
            for name in re.split(r"[;,|>+\n]|\s/\s|(?<=\d)[ /](?=\D+\d)", str(cell)):
                name = name.strip(" -[]()'\"")
                if name and riders.setdefault((name.casefold(), among), position) != position:
                    return name
        return None

    def _is_impedance(self) -> bool:
        """The r and b of a power line are as small as probabilities, but come with an x."""
        names = {" ".join(tokens(column.name)) for column in self._attributes.columns}
        has_x = self._attributes.kind == "link" and any(re.fullmatch("(?:br )?x(?: pu)?", n) for n in names)
        return has_x and bool(_IMPEDANCE.fullmatch(self._words))

    def _dates_differ(self, texts: set[str]) -> bool:
        """Whether some rows have passed a date that others have not, as with the end of a lease."""
        is_partial = self._has_blanks and self._topic != "harmless"
        return is_partial or len(set(map(_is_to_come, texts))) > 1

    def _places_not_live(self) -> list[str]:
        """Where a remark suggests it, or a date of opening is yet to come."""
        cells = {at: str(cell) for at, cell in self._attributes.raw(self._column).items()}
        hints = _is_to_come if self._are_dates and _OPENING.search(self._words) else hints_not_live
        hinting = set(filter(hints, set(cells.values())))
        return [self._attributes.records[at].place for at, cell in cells.items() if cell in hinting]


def _is_to_come(day: str) -> bool:
    """By the year alone, unless the order of day and month is beyond doubt."""
    if re.match(r"\d{4}-\d\d", day):
        return day[:10] > date.today().isoformat()
    year = re.search(r"(?:19|20)\d\d|(?<=[-/. ])[0-4]\d$", day)
    return year is not None and int(f"20{year[0]}"[-4:]) > date.today().year


def _numbers(cells: list[str]) -> list[float]:
    """Those of the cells that start with a number, if most do."""
    numbers = []
    for cell in cells:
        try:
            numbers.append(float(read_number(split_unit(cell.lstrip("<>≥≤~= "))[0], None, small=True)))
        except InputError:
            continue
    return numbers if 2 * len(numbers) >= len(cells) else []


def _are_shares(numbers: list[float]) -> bool:
    """Whether the numbers alone look like availabilities or failure probabilities."""
    if all(number.is_integer() for number in numbers):
        return False
    low, high = min(numbers), max(numbers)
    return (low >= 0 and high <= 0.05) or (low >= 0.9 and high <= 1) or (low >= 95 and high <= 100)


def _likely(words: str, numbers: list[float]) -> tuple[str, ...]:
    low, high = min(numbers, default=0), max(numbers, default=0)
    for pattern, meanings in _LIKELY.items():
        if re.search(pattern, words) and not (low >= 0.9 and re.search(r"\bavail", words)):
            return tuple(meanings)
    if high > 100:
        return ("mttf_hours", "fit", "downtime_minutes_per_year")
    if high > 1:
        return (
            ("availability_percent",) if low >= 50 else ("failure_percent", "failures_per_year", "mttr_hours")
        )
    return ("availability", "failure") if low >= 0.9 else ("failure", "failure_percent")
