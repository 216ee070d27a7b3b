"""One set of tickets, as different operators would keep it, gives one fit."""

import csv
import io
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from openpyxl.styles import Font

from relcore import Link, Node, Scenario
from relcore.formats.tickets.options import LogOptions
from relcore.planning.fitting.fit import examine_log
from tests.formats.helpers import says, workbook
from tests.support import REFERENCE, close, reference_scenario

TOWNS = ["Münster", "Aix-en-Provence", "St. Gallen", "Oslo", "São Paulo", "New York", "Łódź"]
PLAIN = reference_scenario("decisions/tickets-1")
NETWORK = replace(PLAIN, nodes=[replace(node, label=TOWNS[int(node.id)]) for node in PLAIN.nodes])
with (REFERENCE / "decisions/tickets-1.csv").open() as file:
    TICKETS = [
        (NETWORK.links[NETWORK.link_index[span]], datetime.fromisoformat(start), datetime.fromisoformat(end))
        for _, span, start, end in list(csv.reader(file))[1:]
    ]
PERIOD = "2023-01-01", "2026-01-01"


def table(headings, row, separator=",", encoding="utf-8", above=""):
    text = io.StringIO()
    rows = (row(number, *ticket) for number, ticket in enumerate(TICKETS, 1))
    csv.writer(text, delimiter=separator).writerows([headings, *rows])
    return (above + text.getvalue()).encode(encoding)


def ends(link):
    return TOWNS[int(link.source)], TOWNS[int(link.target)]


def minutes(start, end):
    return round((end - start).total_seconds() / 60)


def there(moment, zone):
    return moment.replace(tzinfo=UTC).astimezone(ZoneInfo(zone))


def help_desk(number, link, start, end):
    times = (start + timedelta(minutes=9), start, end, end + timedelta(days=3))
    written = (f"{one.month}/{one.day}/{one:%Y %I:%M %p}" for one in times)
    return (
        f"INC{number:07}",
        "2 - High",
        f"Span {link.id}",
        "Cut, by a digger\nSpliced",
        "Maintenance",
        *written,
    )


def german(number, link, start, end):
    return (
        number,
        link.id,
        *ends(link),
        f"{start:%d.%m.%y}",
        f"{start:%H:%M}",
        f"{end:%d.%m.%y}",
        f"{end:%H:%M}",
    )


def yearly_sheets():
    sheets = {"Read me": [["Kept by the NOC", "ask Ops"]]}
    for link, start, end in TICKETS:
        rows = sheets.setdefault(
            str(start.year), [["Fibre faults"], [], ["Link", "Date", "Time", "Duration"]]
        )
        rows.append([int(link.id), start.date(), start.time(), end - start])
    return workbook(sheets)


LOGS = {
    "help desk": lambda: table(
        [
            "Number",
            "Priority",
            "Configuration item",
            "Notes",
            "Team",
            "Opened",
            "Outage start",
            "Restored",
            "Closed",
        ],
        help_desk,
    ),
    "German": lambda: table(
        ["Nr", "Strecke", "Von", "Nach", "Störungsbeginn", "Uhrzeit", "Störungsende", "Uhrzeit"],
        german,
        ";",
        "utf-16",
        "Störungen 2023 bis 2025\r\n\r\n",
    ),
    "French": lambda: table(
        ["Liaison", "Début", "Durée (h)"],
        lambda _, link, start, end: (
            link.id,
            f"{start:%d/%m/%Y %Hh%M}",
            str(minutes(start, end) / 60).replace(".", ","),
        ),
        ";",
        "cp1252",
    ),
    "monitoring": lambda: table(
        ["id", "object", "object_type", "down_at", "duration_s"],
        lambda number, link, start, end: (
            number,
            link.id,
            "link",
            int(there(start, "UTC").timestamp()),
            60 * minutes(start, end),
        ),
    ),
    "two offices": lambda: table(
        ["Circuit ID", "Failed", "Cleared"],
        lambda _, link, start, end: (
            link.id.zfill(3),
            there(start, "Asia/Kolkata").isoformat(),
            f"{there(end, 'America/Chicago'):%a %b %d %H:%M:%S %Z %Y}",
        ),
        "\t",
    ),
    "zones in the headings": lambda: table(
        ["Span", "Start (UTC)", "End (Asia/Tokyo)"],
        lambda _, link, start, end: (link.id, start, there(end, "Asia/Tokyo").replace(tzinfo=None)),
    ),
    "a column of zones": lambda: table(
        ["Span", "From", "To", "TZ"],
        lambda number, link, start, end: (
            link.id,
            *(one + timedelta(hours=number % 3) for one in (start, end)),
            f"+0{number % 3}:00",
        ),
    ),
    "field crew": lambda: table(
        ["Where", "When", "Time to repair"],
        lambda _, link, start, end: (
            f"{link.id} ({' - '.join(reversed(ends(link))).upper()})",
            f"{start:%d %b %Y %H%M}"[:-2] + f":{start:%M}",
            "{}h {}m".format(*divmod(minutes(start, end), 60)),
        ),
        "|",
    ),
    "Finnish": lambda: table(
        ["Päättyi", "Alkoi", "Kohde"],
        lambda _, link, start, end: (f"{end:%d.%m.%Y %H.%M}", f"{start:%d.%m.%Y %H.%M}", f"link {link.id}"),
    ),
    "a sheet for each year": yearly_sheets,
}


@pytest.mark.parametrize("operator", LOGS)
def test_every_operators_log_gives_the_reference(operator):
    found = examine_log(NETWORK, LOGS[operator](), "log", *PERIOD).settled()
    buried, aerial, _ = found.classes
    assert (buried.outages, aerial.outages, found.tickets, found.left_out) == (12, 58, 78, ())
    assert buried.failure.cuts_per_1000km_year == close(6.430169533328244)
    assert aerial.failure.cuts_per_1000km_year == close(48.048988633474956)
    assert (buried.failure.mttr_hours, aerial.failure.mttr_hours) == close(
        (16.509722222222223, 5.949425287356319)
    )


def examined(text, scenario=NETWORK, period=PERIOD, **options):
    data = text if isinstance(text, bytes) else text.encode()
    return examine_log(scenario, data, "log.csv", *period, LogOptions(**options))


def counts(found):
    return [row.outages for row in found.classes]


def answers(reading):
    (question,) = reading.notes.at("question")
    assert reading.fit is None
    return [remedy.value for remedy in question.remedies]


def test_every_row_that_is_not_counted_is_listed_with_its_reason():
    log = """Ticket,Span,Type,Opened,Closed
        a,2,Unplanned,2024-01-01 10:00,2024-01-01 12:00
        b,2,Fault,2025-12-31 10:00,
        c,2,Planned maintenance,2024-03-01 10:00,2024-03-01 16:00
        d,99,Fault,2024-04-01 10:00,2024-04-01 12:00
        e,2,Fault,2024-05-01 10:00,2024-05-01 09:00
        f,2,Fault,last May,2024-05-01 09:00
        g,2,Fault,2022-12-31 23:00,2023-01-01 09:00
        h,2,False alarm,2024-06-01 10:00,2024-06-01 12:00
        i,2,Emergency maintenance,2024-07-01 10:00,2024-07-01 14:00
        j,3,Fault,2026-01-01 00:00,2026-01-01 09:00
        k,,Fault,2024-08-01 10:00,2024-08-01 12:00
        l,2,Cut, by a digger,2024-09-01 10:00,2024-09-01 12:00
    """
    found = examined(log).settled()
    assert [(row.row, row.ticket, row.reason) for row in found.left_out] == [
        (3, "b", "open"),
        (4, "c", "planned"),
        (5, "d", "unknown"),
        (6, "e", "backwards"),
        (7, "f", "unreadable"),
        (8, "g", "outside"),
        (9, "h", "cancelled"),
        (11, "j", "outside"),
        (12, "k", "unknown"),
        (13, "l", "unreadable"),
    ]
    assert (found.outages, found.classes[0].failure.mttr_hours) == (2, 3)
    assert says(
        found.notes, "Check: 1 ticket not counted (planned work): row 4. To change this, give --count"
    )
    more = examined(log, count=("open", "planned")).settled()
    assert (more.outages, more.classes[0].failure.mttr_hours) == (4, (2 + 14 + 6 + 4) / 4)
    assert says(more.notes, "Planned works were counted as failures: row 4.")


@pytest.mark.parametrize(
    ("heading", "planned", "forced"),
    [
        ("Planned?", "Y", "N"),
        ("Forced", "no", "yes"),
        ("Art", "Wartung", "ungeplant"),
        ("Nature", "Travaux programmés", "Non programmé"),
        ("Cause", "PW", "Maintenance error"),
        ("Category", "Scheduled", "Un-scheduled"),
        ("Remarks", "Planned work on the bridge", "Digger"),
        ("Planned/Unplanned", "P", "U"),
    ],
)
def test_planned_works_are_told_from_failures(heading, planned, forced):
    log = f"Span,Start,Hours,{heading}\n2,2024-01-01,1,{planned}\n2,2024-02-01,1,{forced}"
    assert [(row.row, row.reason) for row in examined(log).fit.left_out] == [(2, "planned")]


def test_a_mention_of_planned_work_is_counted_and_pointed_out():
    found = examined("Span,Start,Hours,Notes\n2,2024-01-01,1,Cut during the city's planned works").settled()
    assert found.outages == 1
    assert says(found.notes, "speak of planned work, and were counted as failures: row 2")


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("A End,Z End", "st gallen,AIX-EN-PROVENCE", [1, 0, 0]),
        ("id,from,to", "5,Oslo,Sao Paulo", [1, 0, 0]),
        ("Device,Remote device", "Oslo,São Paulo", [1, 0, 0]),
        ("Mistä,Mihin", "Oslo,São Paulo", [1, 0, 0]),
        ("Route", "Aix-en-Provence-St. Gallen", [1, 0, 0]),
        ("Site", "Oslo <-> São Paulo", [1, 0, 0]),
        ("Span", "1-2", [1, 0, 0]),
        ("Span", "2; 5", [1, 1, 0]),
        ("Span,Site", "2,New York", [1, 0, 0]),
        ("Span,Site", ",New York", [0, 0, 1]),
        ("Circuit,Site A,Site B", "DF/0815,Oslo,São Paulo", [1, 0, 0]),
        ("Element", "node 5", [0, 0, 1]),
        ("Node", "5", [0, 0, 1]),
        ("from,to", "Aix-en-Provence,Münster", [0, 1, 0]),
    ],
)
def test_an_element_goes_by_id_name_or_ends(headings, cells, expected):
    assert counts(examined(f"{headings},Start,Hours\n{cells},2024-01-01,1").settled()) == expected


def test_an_element_in_doubt_is_not_guessed():
    assert answers(examined("Element,Start,Hours\n5,2024-01-01,1")) == [
        {"Element": "link"},
        {"Element": "node"},
    ]
    assert {"id": "link"} in answers(examined("id,Start,Hours\n1,2024-01-01,1\n2,2024-02-01,1"))
    unlike = NETWORK.with_laws({("link", "11"): None})
    log = "Span,A,B,Start,Hours\n,0,1,2024-01-01,1\n2,3,4,2024-02-01,1\n11,0,1,2024-03-01,1\n0,,,2024-04-01,1"
    found = examined(log, unlike).fit
    assert [(row.row, row.reason) for row in found.left_out] == [
        (2, "ambiguous"),
        (3, "ambiguous"),
        (5, "unknown"),
    ]
    assert counts(found) == [1, 0, 0]


def test_an_unknown_link_is_not_blamed_on_its_site():
    assert "unknown element" in examined("Span,Site,Start,Hours\nX9,New York,2024-01-01,1").error


def test_each_question_is_settled_by_its_own_remedy():
    log = b"Element,Down,Duration\n5,03/04/2024 10:00,90\n2,05/06/2024 10:00 UTC,30"
    options, asked = LogOptions(), []
    while (reading := examine_log(NETWORK, log, "log", *PERIOD, options)).fit is None:
        remedies = reading.notes.at("question")[0].remedies
        remedy = remedies[1] if len(remedies) == 4 else remedies[0]
        options = options.given(remedy.option, remedy.value)
        asked.append(remedy.value)
    assert asked == [{"Duration": "minutes"}, "day-first", "UTC", {"Element": "link"}]
    assert [row.failure.mttr_hours for row in reading.fit.classes[:2]] == [0.5, 1.5]


@pytest.mark.parametrize(
    "log",
    [
        "Link,Date,Time down,Time up\n2,2024-02-14,1000,1500\n3,2024-03-14,930,1030",
        "Span,Start,,End,\n,Date,Time,Date,Time\n2,14.02.2024,10:00,14.02.2024,13:00",
        "Span,Start,End,Duration (h)\n2,2024-02-14,2024-02-14 05:00,\n3,2024-03-14,,1\n4,2024-04-14,,",
        "Span,Start,End,Duration\n2,2024-02-14 10:00,2024-02-14 13:00,3h\n3,2024-03-14 10:00,,200 d",
        "Key,Created,Resolved,Custom field (Circuit)\nN-1,14/Feb/24 10:00 AM,14/Feb/24 1:00 PM,2",
        "id,start,hours\n7,2024-02-14,5\n7,2024-03-14,1",
        "element,start,hours\n7,2024-02-14,5\n2,2024-03-14,1",
        "A,B,Date Out,Time Out,Date In,Time In,Customer Minutes\n1,2,2/14/2024,23:00,2/15/2024,2:00,9000",
    ],
)
def test_further_layouts(log):
    buried, *others = examined(log).settled().classes
    assert (buried.fitted, buried.failure.mttr_hours) == (True, 3)
    assert not any(row.outages for row in others)


def test_clocks_with_one_date_run_past_midnight():
    found = examined("Date,Span,Start time,End time\n2024-01-05,2,23:00,01:30").settled()
    assert found.classes[0].failure.mttr_hours == 2.5
    assert says(found.notes, "taken for the next day: row 2")


def test_a_duration_that_disagrees_with_the_end_can_replace_it():
    log = "Span,Opened,Closed,Outage (min)\n2,2024-01-05 10:00,2024-01-08 10:00,120"
    reading = examined(log)
    (remedy,) = next(note for note in reading.notes.at("check") if "durations" in note.text).remedies
    assert reading.fit.classes[0].failure.mttr_hours == 72
    assert examined(log, **{remedy.option: remedy.value}).fit.classes[0].failure.mttr_hours == 2


def test_the_period_is_asked_for_and_doubted():
    log = LOGS["French"]()
    assert examined(log, period=(None, "")).period == PERIOD
    assert not says(examined(log).settled().notes, "No outage began")
    assert says(
        examined(log, period=("2020-01-01", "2026-01-01")).settled().notes, "period's first 3.01 years"
    )
    assert examined(log, period=("01/02/2023", "1 Jan 2026")).fit.start == "2023-02-01"
    assert answers(examined(log, period=("2023-01-01T00:00Z", "2026-01-01T00:00Z"))) == ["UTC"]
    assert "must end after it starts" in examined(log, period=PERIOD[::-1]).error
    assert "'2025', is not a whole date" in examined(log, period=("2023-01-01", "2025")).error


@pytest.mark.parametrize(
    ("log", "words"),
    [
        ("", "empty"),
        ("Span,Opened,Closed", "no tickets"),
        ("from,to,km\na,b,3", "when each outage began"),
        ("Span,Opened\nL2,2024-01-01", "when each outage ended"),
        ("Span,Opened,Closed\nX,2024-01-01,2024-01-02", "No column names this network's"),
        ("Span,Opened,Closed\n2,2024-01-01,", "still open"),
        ("Span,Opened,Hours\n2,2024-01-01,1e30", "too long"),
        ("Span,Opened,Hours\n2,2019-01-01,1", "outside the period"),
        ('Span,Opened,Hours\n2,"2024-01-01,1', "quotation mark"),
        (b"%PDF-1.4", "PDF"),
    ],
)
def test_a_bad_log_is_refused_with_its_cause(log, words):
    assert words in examined(log).error


def test_a_sheet_of_planned_works_is_not_counted():
    rows = [["Span", "Start", "Hours"], [2, datetime(2024, 1, 1), 1]]
    found = examined(workbook({"Unplanned": rows, "Planned works": rows})).fit
    assert [(row.sheet, row.row, row.reason) for row in found.left_out] == [("Planned works", 2, "planned")]


def test_a_struck_row_is_cancelled():
    def strike(book):
        for cell in book["Log"][3]:
            cell.font = Font(strike=True)

    rows = [["Span", "Start", "Hours"], [2, datetime(2024, 1, 1), 1], [2, datetime(2024, 2, 1), 1]]
    assert [(row.row, row.reason) for row in examined(workbook({"Log": rows}, strike)).fit.left_out] == [
        (3, "cancelled")
    ]


def test_ids_that_differ_only_in_punctuation_or_case_stay_apart():
    links = [Link(name, "a", "b", failure=f"class {name}") for name in ("12", "1.2", "x", "X")]
    classes = [{"id": link.id, "failure": 0.1} for link in links]
    scenario = Scenario([Node("a"), Node("b")], links, classes=classes)
    assert counts(examined("Link,Start,Hours\n1-2,2024-01-01,1\nX,2024-02-01,1", scenario).fit) == [
        0,
        1,
        0,
        1,
    ]
