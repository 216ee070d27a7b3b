from dataclasses import replace

import pytest

from relcore import Demand, InputError, Link, Node, Scenario
from relcore.formats.tables.pasted import pasted_block
from relcore.planning.improvement.candidates import parse_candidates
from relcore.questions.traffic.pasting import pasted_capacities, pasted_demands
from tests.support import bridge

NUMBERED = Scenario(
    nodes=[Node("1", "Oslo"), Node("2", "New York"), Node("3", "Bergen"), Node("4", "Bergen")],
    links=[Link("1", "1", "2", capacity=5), Link("2", "2", "3"), Link("3", "2", "3")],
)


def demands(scenario, text):
    return [
        (one.source, one.target, one.volume)
        for one in pasted_demands(scenario, text).offers[0].scenario.demands
    ]


@pytest.mark.parametrize(
    "text",
    [
        "s,t,1.5\nu,s,1200",
        "s, t, 1.5\nu, s, 1,200",
        "\ufeffFrom\tTo\tGbit/s\r\ns\tt\t1,5\t\r\n\r\nu\ts\t1.200\r\n",
        "1;s;t;1,5\n2;u;s;1200",
        "s t 1.5\nu  s 1,200",
        "\ts\tt\ns\t-\t1.5\nu\t1,200\t0",
        "from/to,s,t\ns,,1.5\nu,1200",
        "to, from, volume\nt, s, 1.5\ns, u, 1200",
        "Gbps, from, to\n1.5, s, t\n1,200, u, s",
        "Nach;Bemerkung;Von;Verkehr\nt;neu;s;1,5\ns;;u;1.200",
        "Site A,Site Z,Busy hour\ns,t,1.5\nu,s,1200",
        "s,t,1500 Mbps\nu,s,1.2T",
        "| from | to | volume |\n|---|---|---|\n| s | t | 1.5 |\n| u | s | 1,200 |",
    ],
)
def test_pasted_demands(text):
    assert demands(bridge(), text) == [("s", "t", 1.5), ("u", "s", 1200)]


def test_numbered_nodes_and_the_names_that_the_page_gives():
    assert demands(NUMBERED, "1, 3, 1,200") == [("1", "3", 1200)]
    assert demands(NUMBERED, "1, 3, 1, 200") == [("3", "1", 200)]
    assert demands(NUMBERED, "1,3,1,200\n2,1,2,40") == [("3", "1", 200), ("1", "2", 40)]
    assert demands(NUMBERED, "New York   Bergen (4)   7") == [("2", "4", 7)]
    assert pasted_demands(NUMBERED, "1\t3\t1,200").notes == ["'1,200' was read as 1200."]


def test_demands_replace_the_old_or_join_them_and_the_preview_says_so():
    scenario = replace(bridge(), demands=[Demand("1", "s", "u", 9), Demand("2", "u", "s", 9)])
    pasted = pasted_demands(scenario, "s,t,1")
    assert "replace the network's 2 demands" in pasted.listing.about
    assert [[one.volume for one in offer.scenario.demands] for offer in pasted.offers] == [[1], [9, 9, 1]]


@pytest.mark.parametrize(
    ("text", "capacities", "metrics"),
    [
        ("link,capacity\n1,10\n3,40", [10, None, 40], [None] * 3),
        ("from, to, metric\nOslo, New York, 20", [5, None, None], [20, None, None]),
        ("Gbps, from, to\n10, 2, 1", [10, None, None], [None] * 3),
        ("Id,Link,Capacity,Metric\n2,New York – Bergen (3),40,7\n3,x,,1", [5, 40, None], [None, 7, 1]),
        ("id,from,to,capacity\n3,3,2,8\n77,1,2,9", [9, None, 8], [None] * 3),
        ("Oslo – New York\t1,200", [1200, None, None], [None] * 3),
    ],
)
def test_pasted_capacities_go_by_their_headings(text, capacities, metrics):
    (offer,) = pasted_capacities(NUMBERED, text).offers
    assert [link.capacity for link in offer.scenario.links] == capacities
    assert [link.metric for link in offer.scenario.links] == metrics


@pytest.mark.parametrize(
    ("paste", "text", "message"),
    [
        (pasted_demands, "s,t,1\ns,x,2", "Line 2: No node .* 'x'"),
        (pasted_demands, "s,t,ten\ns,u,2", "Line 1: .*'ten'"),
        (pasted_demands, "u,v,ten\ns,u,2", "Line 1: .*'ten'"),
        (pasted_demands, "Olso,Bregen,4O\ns,u,2", "Line 1"),
        (pasted_demands, "s,t,-1", "Line 1: Demand '1'"),
        (pasted_demands, "s,s,1", "starts and ends"),
        (pasted_demands, "s;t;1,000", "could be 1000 or 1.000"),
        (pasted_demands, "s,t,1,000", "could be one number or two cells"),
        (pasted_demands, "from,to,volume\ns,t,1,000", "Line 2: it has more cells"),
        (pasted_demands, "from,to,km\ns,t,1", "Line 2: it has no volume"),
        (pasted_demands, "", "No demand was found"),
        (pasted_capacities, "s,t,5", "no link joins 's' and 't'"),
        (pasted_capacities, "s,u,5\ns,u,6", "Line 2: link '1' has another capacity"),
        (pasted_capacities, "9,5", "no link with the id '9'"),
        (pasted_capacities, "from,to,km\ns,u,5", "No capacity was found"),
        (pasted_capacities, "id,metric\n1,0", "Line 2: .*above 0"),
    ],
)
def test_bad_rows_are_refused_by_line(paste, text, message):
    with pytest.raises(InputError, match=message):
        paste(bridge(), text)


@pytest.mark.parametrize(
    "text",
    [
        "a, b, 1,200,000\nNew York, b",
        "price\tkm\tto\tfrom\n1,200,000\t5\tb\ta\n\t6\tb\tNew York",
        "a;b;1 200 000 km\nNew York;b;",
    ],
)
def test_candidates_are_read_in_the_same_way(text):
    assert parse_candidates(text) == [("a", "b", 1_200_000), ("New York", "b")]


@pytest.mark.parametrize(
    ("text", "capacities"),
    [
        ("2, 1, 4", (4, 4)),
        ("1, 2, 10\n2, 1, 4", (10, 4)),
        ("from, to, capacity, capacity back\n2, 1, 10, 4", (4, 10)),
        ("id, capacity back\n1, 4", (5, 4)),
    ],
)
def test_a_paste_may_tell_a_links_ways_apart(text, capacities):
    assert pasted_capacities(NUMBERED, text).offers[0].scenario.links[0].capacities == capacities


def test_a_copied_block_keeps_its_blanks_and_its_decimal_mark():
    assert pasted_block("1,5\r\n\r\n1,200\r\n") == [["1,5"], [""], ["1.2"]]
    assert pasted_block("7\ta\n1,200\t") == [["7", "a"], ["1,200", ""]]
