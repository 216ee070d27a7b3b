"""Dates and times as people and their systems write them."""

import pytest

from relcore import InputError
from relcore.formats.notes import Doubt, Notes
from relcore.formats.times.moments import MomentReader


def read(*texts, notes=None, **options):
    reader = MomentReader(texts, notes or Notes(), **options)
    return [reader(text).isoformat() for text in texts]


def remedies(*texts, **options):
    with pytest.raises(Doubt) as raised:
        read(*texts, **options)
    return [(remedy.option, remedy.value) for remedy in raised.value.remedies]


@pytest.mark.parametrize(
    "text",
    [
        "2025-03-25 14:30",
        "2025-03-25T14:30:00.000",
        "2025/3/25 14:30:00",
        "2025.03.25. 14:30",
        "25/03/2025 14:30",
        "25.03.2025, 14.30 Uhr",
        "25.3.2025 klo 14.30",
        "25. 3. 2025 14:30",
        "25-03-2025 14h30",
        "25/03/2025 1430",
        "3/25/2025 2:30 PM",
        "3/25/2025 2:30:00\u202fp.m.",
        "14:30 25-03-2025",
        "25-Mar-25 14:30",
        "25-MAR-25 02.30.00.000000 PM",
        "25MAR2025 14:30",
        "25/Mar/2025:14:30:00",
        "Tue Mar 25 14:30:00 2025",
        "Tuesday, March 25th, 2025 at 2:30pm",
        "2025-Mar-25 14:30",
        "Di., 25. März 2025 um 14:30",
        "mar. 25 mars 2025 à 14 h 30",
        "25 de marzo de 2025, 14:30",
        "25 marca 2025 14:30",
        "25 марта 2025 г. 14:30",
        "2025年3月25日 14:30",
        "202503251430",
        "20250325T143000",
        "45741.6041666667",
    ],
)
def test_spellings_of_one_moment(text):
    assert read(text) == ["2025-03-25T14:30:00"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2025-03-25", "2025-03-25T00:00:00"),
        ("2025-03-25 24:00", "2025-03-26T00:00:00"),
        ("3/25/2025 12:05 AM", "2025-03-25T00:05:00"),
        ("25 Mar 2025 2pm", "2025-03-25T14:00:00"),
        ("2025-03-25T14:30Z", "2025-03-25T14:30:00+00:00"),
        ("20250325T143000Z", "2025-03-25T14:30:00+00:00"),
        ("2025-03-25 14:30:00+05:30", "2025-03-25T14:30:00+05:30"),
        ("2025-03-25 14:30:00.5-03", "2025-03-25T14:30:00.500000-03:00"),
        ("Tue, 25 Mar 2025 14:30:00 -0400", "2025-03-25T14:30:00-04:00"),
        ("2025-03-25 14:30 UTC+2", "2025-03-25T14:30:00+02:00"),
        ("Tue Mar 25 2025 14:30:00 GMT+0100 (Central European Time)", "2025-03-25T14:30:00+01:00"),
        ("Tue Mar 25 14:30:00 EDT 2025", "2025-03-25T14:30:00-04:00"),
        ("2025-07-25 14:30 Europe/Oslo", "2025-07-25T14:30:00+02:00"),
        ("2025-07-25T14:30+02:00[Europe/Oslo]", "2025-07-25T14:30:00+02:00"),
        ("7/25/2025 2:30 PM PT", "2025-07-25T14:30:00-07:00"),
        ("1742913000", "2025-03-25T14:30:00+00:00"),
        ("1742913000000", "2025-03-25T14:30:00+00:00"),
    ],
)
def test_clocks_and_zones(text, expected):
    assert read(text) == [expected]


@pytest.mark.parametrize(
    "text",
    [
        *("14:30", "March 2025", "25 March", "2025", "12", "soon", "31/02/2025", "2025-13-01", "10.0.0.1"),
        *(
            "2025-03-25 25:10",
            "2025-03-25 14:30 XYZ",
            "2025-03-25 14:30 +25:00",
            "0000-00-00 00:00",
            "INC-1-2-3",
        ),
        *("9999-12-31", "2025-03-25 14:30 Europe/Atlantis", "9" * 99, "1/1/" + "9" * 50),
    ],
)
def test_what_is_no_whole_date_is_refused(text):
    with pytest.raises(InputError, match=r"not a whole date|no time zone"):
        read(text)


def test_day_and_month_are_settled_by_the_other_dates_or_asked_about():
    assert read("03/04/2025", "13/04/2025")[0] == "2025-04-03T00:00:00"
    assert read("03/04/2025", "04/13/2025")[0] == "2025-03-04T00:00:00"
    assert read("04/04/2025", "2025-01-02") == ["2025-04-04T00:00:00", "2025-01-02T00:00:00"]
    both = [("dates", "day-first"), ("dates", "month-first")]
    assert remedies("03/04/2025", "2025-04-13") == remedies("13/04/2025", "04/13/2025") == both
    assert read("03/04/2025", "2025-01-02", dates="day-first") == [
        "2025-04-03T00:00:00",
        "2025-01-02T00:00:00",
    ]
    with pytest.raises(InputError, match="is no date when it is read day-first"):
        read("04/13/2025", dates="day-first")


def test_a_short_year_goes_by_the_years_in_question():
    years = range(2023, 2027)
    assert read("25-04-03", years=years) == ["2025-04-03T00:00:00"]
    assert read("13-04-25", years=years) == ["2025-04-13T00:00:00"]
    assert remedies("24-04-25", years=years) == [("dates", "day-first"), ("dates", "year-first")]


def test_times_with_and_without_a_zone_are_not_mixed():
    texts = "2025-07-01 10:00", "2025-07-01 10:00Z"
    assert remedies(*texts) == [("zone", "UTC")]
    assert read(*texts, zone="europe/oslo") == ["2025-07-01T10:00:00+02:00", "2025-07-01T10:00:00+00:00"]


def test_a_night_of_changing_clocks_has_its_true_length():
    texts = "2025-03-30 01:00", "2025-03-30 04:00"
    start, end = map(MomentReader(texts, Notes(), zone="CET"), texts)
    assert (end - start).total_seconds() == 2 * 3600


def test_an_abbreviation_of_several_zones_is_asked_about():
    assert ("zone", "Asia/Kolkata") in remedies("2025-07-01 10:00 IST")
    assert read("2025-07-01 10:00 IST", zone="Europe/Dublin") == ["2025-07-01T10:00:00+01:00"]
    assert read("2025-01-01 10:00 CST", "2025-07-01 10:00 CDT")[0] == "2025-01-01T10:00:00-06:00"


def test_dates_that_a_spreadsheet_half_converted_are_pointed_out():
    notes = Notes()
    read("2025-01-03", "2025-05-03", "2025-09-04", "2025-11-04", "25/03/2025", notes=notes)
    assert "swapped day and month" in notes.at("check")[0].text
