"""Telling a log of outages from a table of links, which has dates too."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from statistics import median

from relcore.errors import InputError
from relcore.formats.columns.vocabulary import squashed
from relcore.formats.notes import Doubt, Notes, Remedy
from relcore.formats.options import ImportOptions
from relcore.formats.tables.end_headings import heading_pairs
from relcore.formats.tables.link_table import Sheet
from relcore.formats.tables.table_header import Row
from relcore.formats.tickets.table import LogTable
from relcore.formats.tickets.timing import DURATION, days_between, find_timing, has_clock, side_of

_ROWS_JUDGED = 60
_LONGEST_USUAL_DAYS = 3
_LONGEST_DAYS_OF_TICKETS = 30
_HAS_DATE = re.compile(
    r"\b1\d{9}|\d[-/.]\d\d?[-/.]\d{1,4}(?![.\d])|\d[- ][^\W\d]{3,9}\.?[- ]\d\d|\d, \d{4}|\d:\d\d"
)
_OF_TICKETS = re.compile(
    r"^(?:ticket|incident)$|^(?:ticket|incident|outage|fault) (?:id|no|number|ref|start)$"
)
_OF_LINKS = re.compile(r"mt[tb]|mean|average|year|annual")
_OF_A_FAILURE = re.compile(r"^(?:down|failed|occurred|start|started|began)\b")


def is_log(rows: Sequence[Row], options: ImportOptions) -> bool:
    """Return whether its rows start and end within days, or have a duration and some sign of being events."""
    rows = rows[:_ROWS_JUDGED]
    is_told = not {"repeated", "all"}.isdisjoint(map(squashed, (*options.keep, *options.drop)))
    if is_told or not any(_HAS_DATE.search(row.text, 0, 2000) for row in rows):
        return False
    table = LogTable(Sheet(), rows, dict.fromkeys(options.columns, "ignore"), Notes())
    with suppress(InputError):  # what is unclear is for `fit` to ask
        find_timing(table)
    start, end = table.meaning("start"), table.meaning("end")
    if start is None:
        return False
    has_clocks = table.meaning("start_time") is not None or table.share(start, has_clock) > 0.5
    has_ends = bool(heading_pairs([table.names[column] for column in table.free()], {}))
    is_paperwork = "creat" in table.words[start]
    are_events = any(map(_OF_TICKETS.search, table.words)) or (
        has_clocks and not has_ends and not is_paperwork
    )
    if end is not None:
        days = median(map(abs, days_between(table, start, end) or [math.inf]))
        is_named = all(side_of(table.words[column])[0] for column in (start, end))
        return (are_events and days <= _LONGEST_DAYS_OF_TICKETS) or (is_named and days <= _LONGEST_USUAL_DAYS)
    has_duration = any(DURATION.search(words) and not _OF_LINKS.search(words) for words in table.words)
    return has_duration and (are_events or (has_clocks and bool(_OF_A_FAILURE.search(table.words[start]))))


def log_doubt(notes: Notes) -> Doubt:
    notes.is_log = True
    return Doubt(
        "This looks like a log of outages, and not a network. Open the network, and fit its rates to the "
        "log: relcore fit NETWORK LOG. Or else its rows can be read as links.",
        [
            Remedy("One link for each pair of ends", "drop", ["repeated"]),
            Remedy("A link for each row", "keep", ["repeated"]),
        ],
    )
