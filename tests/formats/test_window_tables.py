from dataclasses import replace

import pytest

from relcore import InputError
from relcore.formats.further_tables import read_window_table
from relcore.formats.notes import Doubt, Notes
from relcore.front.plant_tables import parse_moment, pasted_windows
from relcore.model import Window
from relcore.model.limits import MAX_COUNTS
from tests.formats.test_circuit_tables import NORTH

NIGHT = Window("W1", "2027-03-27T22:00", "2027-03-28T04:00", links=("L1",))


def read(text, **options):
    return read_window_table(text, NORTH, Notes(), **options)


@pytest.mark.parametrize(
    "text",
    [
        "Window,Start,End,Links\nW1,2027-03-27 22:00,2027-03-28 04:00,L1",
        "W1\t2027-03-27T22:00\t2027-03-28T04:00\tOslo - Hamar",
        "Change ref;Planned start;Planned end;Span\nW1;27.03.2027 22:00;28.03.2027 04:00;Hamar-Oslo",
        "ID,Date,Start,End,A end,Z end\nW1,27/03/2027,22:00,04:00,Oslo,Hamar",
        "ID,Start date,Start time,End date,End time,Asset\nW1,3/27/2027,10:00 PM,3/28/2027,4:00 AM,link L1",
        "Ticket,Raised,Scheduled start,Duration (h),Link\nW1,2027-01-01 09:00,27 March 2027 22:00,6,L1",
        "ID,Start,Expected duration,Affected link\nW1,Sat 27 Mar 2027 22:00,360 min,L1",
        "ID,Date,Start,End,Link\nW1,2027-03-27,10pm,4am,L1",
        "ID,Date,Start,End,Link\nW1,2027-03-27,2200,0400,L1",
        "W1,2027-03-27 22:00,6 h,L1",
        "ID,Date,Time,Link\nW1,2027-03-27,22:00-04:00,L1",
        "ID,Window,Link\nW1,2027-03-27 22:00 - 04:00,L1",
        "ID,When,Link\nW1,27 March 2027 22:00 to 28 March 2027 04:00,L1",
        "ID,Start,End,Link,Status\nW0,2027-03-01 01:00,2027-03-01 02:00,L2,Cancelled\n,,,L3,\n"
        "W1,2027-03-27 22:00,2027-03-28 04:00,L1,Approved",
    ],
)
def test_a_night_is_read_however_it_is_written(text):
    assert read(text) == [NIGHT]


def test_all_that_a_window_names_is_down():
    when = "2027-03-27 22:00,2027-03-28 04:00"
    text = f"ID,Start,End,Links,Sites,Duct\nW1,{when},L1; L4,,E6\nW1,{when},,Molde,\n,,,L6,,"
    assert read(text) == [replace(NIGHT, links=("L1", "L4", "L6"), nodes=("mol",), shocks=("E6",))]


def test_a_stretch_is_all_its_links_and_an_end_shares_the_zone_of_its_start():
    (window,) = read("ID,Start,End,Section\nW,2027-03-01 22:00 CET,04:00,Oslo - Hamar - Trondheim")
    assert (window.links, window.end) == (("L1", "L2"), "2027-03-02T04:00+01:00")


def test_one_id_on_two_nights_is_two_windows():
    text = "ID,Date,From,To,Link\nW,2027-03-01,01:00,02:00,L1\nW,2027-03-02,01:00,02:00,L1"
    assert [(one.id, one.start) for one in read(text)] == [
        ("W", "2027-03-01T01:00"),
        ("W (2)", "2027-03-02T01:00"),
    ]


def test_whole_days_include_the_last():
    (window,) = read("ID,Start,End,Link\nW,2027-03-01,2027-03-02,L1")
    assert (window.start, window.end) == ("2027-03-01T00:00", "2027-03-03T00:00")


@pytest.mark.parametrize("when", ["Date,Start,End\n2027-03-27,22:00,04:00", "Window\n2027-03-27 22:00-04:00"])
def test_summer_time_begins_during_a_window(when):
    (window,) = read(when.replace("\n", ",Link\n") + ",L1", zone="Europe/Oslo")
    assert (window.start, window.end) == ("2027-03-27T22:00+01:00", "2027-03-28T04:00+02:00")


def test_times_with_and_without_a_zone_are_never_mixed():
    text = "ID,Start,Hours,Link\nA,2027-03-01 01:00 UTC,1,L1\nB,2027-03-01 01:00,1,L2"
    with pytest.raises(Doubt, match="has a time zone"):
        read(text)
    assert [one.start for one in read(text, zone="CET")] == [
        "2027-03-01T01:00+00:00",
        "2027-03-01T01:00+01:00",
    ]
    with pytest.raises(InputError, match="Give all the windows a zone, or none"):
        pasted_windows(replace(NORTH, windows=(NIGHT,)), text.rpartition("\n")[0])


def test_a_paste_offers_both_orders_of_day_and_month():
    pasted = pasted_windows(NORTH, "ID,Start,Hours,Link\nA,02/03/2027 01:00,1,L1")
    assert {label: scenario.windows[0].start for label, scenario in pasted.offers} == {
        "Use these, day-first": "2027-03-02T01:00",
        "Use these, month-first": "2027-02-03T01:00",
    }
    assert pasted.listing.table()[1][0] == ["A", "2 Mar 2027 01:00", "2 Mar 2027 02:00", ["Oslo – Hamar"]]


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("2027-03-02 22:00,2027-03-02 04:00,L1", "not after its start"),
        ("2027-03-02 22:00,,L1", "no end"),
        ("soon,2027-03-02 04:00,L1", "'soon' is not a whole date"),
        ("2027-03-02 02:00,2027-03-02 04:00,L9", "no link 'L9'"),
        ("2027-03-02 02:00,2027-03-02 04:00,Bergen - Molde", "could be link L4 or link L5"),
        ("2027-03-02 02:00,2027-03-02 04:00,", "nothing that is down"),
    ],
)
def test_a_fault_is_named_with_its_row(row, fault):
    with pytest.raises(InputError, match=f"Row 3: .*{fault}"):
        read(f"ID,Start,End,Link\nA,2027-03-01 01:00,2027-03-01 02:00,L1\nB,{row}")


def test_too_many_are_refused(monkeypatch):
    monkeypatch.setitem(MAX_COUNTS, "windows", 1)
    with pytest.raises(InputError, match="Too many windows"):
        read("Start,Hours,Link\n2027-03-01 01:00,1,L1\n2027-03-02 01:00,1,L1")


def test_one_typed_time():
    assert parse_moment("27 mar 2027 10pm", NORTH) == "2027-03-27T22:00"
    with pytest.raises(InputError, match="2 March 2027 or 3 February 2027"):
        parse_moment("2/3/2027 22:00", NORTH)
    with pytest.raises(InputError, match="has a time zone, and the windows have none"):
        parse_moment("2027-03-27 22:00 UTC", replace(NORTH, windows=(NIGHT,)))
