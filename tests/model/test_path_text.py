from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relcore import InputError
from relcore.model import Circuit, Link, Node, Scenario
from relcore.model.path_text import parse_path, path_text, read_path

NORTH = Scenario(
    nodes=[
        Node("osl", "Oslo"),
        Node("ham", "Hamar"),
        Node("trd", "Trondheim"),
        Node("mo", "Mo-i-Rana"),
        Node("ber", "Bergen, Vest"),
        Node("ale", "Ålesund"),
    ],
    links=[
        Link("L1", "osl", "ham"),
        Link("L2", "trd", "ham"),
        Link("L3", "osl", "ber"),
        Link("L4", "ber", "ale"),
        Link("L5", "ber", "ale"),
        Link("L6", "ale", "trd"),
        Link("L7", "trd", "mo"),
    ],
)
TO_MO = Circuit("c", "osl", "mo")


@pytest.mark.parametrize(
    "text",
    [
        "Oslo > Hamar > Trondheim > Mo-i-Rana",
        "Oslo>Hamar>Trondheim>Mo-i-Rana",
        "Oslo - Hamar - Trondheim - Mo-i-Rana",
        "Oslo-Hamar-Trondheim-Mo-i-Rana",
        "oslo, HAMAR, trondheim, mo i rana",
        "osl -> ham -> trd -> mo",
        "osl ham trd mo",
        "Mo-i-Rana → Trondheim → Hamar → Oslo",
        "Hamar; Trondheim",
        "via Trondheim and Hamar",
        "Oslo to Hamar to Trondheim to Mo-i-Rana",
        "L1, L2, L7",
        "l7 l2 l1",
        "links L1+L2+L7",
        "Oslo-Hamar, Trondheim-Hamar, Trondheim-Mo-i-Rana",
        "Oslo – Hamar; L2; L7 (Trondheim – Mo-i-Rana)",
        "Oslo > L1 > Hamar > Trondheim > link L7 > Mo-i-Rana",
    ],
)
def test_a_path_is_read_as_people_type_it(text):
    assert parse_path(text, NORTH, TO_MO) == ("L1", "L2", "L7")


@pytest.mark.parametrize(
    "text",
    [
        "Oslo > Bergen, Vest > [L5] > Ålesund > Trondheim > Mo-i-Rana",
        "Oslo, Bergen, Vest, L5, Alesund, Trondheim, Mo-i-Rana",
        "Oslo - Bergen, Vest - Ålesund (link L5) - Trondheim - Mo-i-Rana",
        "ber -[L5]-> ale -> trd",
        "L3; ber – ale (link L5); L6; L7",
    ],
)
def test_one_of_parallel_links_can_be_named(text):
    assert parse_path(text, NORTH, TO_MO) == ("L3", "L5", "L6", "L7")


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("osl > ber > ale > trd > mo", "hop 2, from Bergen, Vest to Ålesund, could be the link 'L4' or 'L5'"),
        ("Oslo > Hamar > Mo-i-Rana", "hop 2 is broken: no link joins 'Hamar' and 'Mo-i-Rana'"),
        ("Oslo > Hamar > Trondhiem > Mo-i-Rana", "hop 2 names 'Trondhiem'"),
        ("Oslo > Hamar > Trondheim", "ends after hop 2 at 'Trondheim'"),
        ("Hamar > Trondheim > Mo-i-Rana", "starts at 'Hamar'"),
        ("L1, L6, L7", "hop 2, the link 'L6', does not go on from 'Hamar'"),
        ("Oslo > L1 > Trondheim > Mo-i-Rana", "hop 1, the link 'L1', leads to 'Hamar'"),
        (" ", "is empty"),
        (">", "no site or link"),
    ],
)
def test_a_fault_is_named_by_circuit_and_hop(text, fault):
    with pytest.raises(InputError, match=f"^Circuit 'c': .*{fault}"):
        parse_path(text, NORTH, TO_MO)


def test_numbers_that_are_both_sites_and_links_are_never_guessed():
    ends = {"1": "14", "2": "45", "3": "53", "4": "12", "5": "23"}
    scenario = Scenario([Node(name) for name in "12345"], [Link(name, *pair) for name, pair in ends.items()])
    circuit = Circuit("c", "1", "3")
    assert parse_path("1 > 2 > 3", scenario, circuit) == parse_path("1-2-3", scenario, circuit) == ("4", "5")
    assert parse_path("links 1, 2, 3", scenario, circuit) == ("1", "2", "3")
    assert parse_path("via 4, 5", scenario, circuit) == ("1", "2", "3")
    for text in ("1, 2, 3", "4, 5"):
        with pytest.raises(InputError, match="could be '1 > 2 > 3' or '1 > 4 > 5 > 3'"):
            parse_path(text, scenario, circuit)


def test_a_path_gives_its_own_ends():
    for text in ("Oslo-Hamar-Trondheim", "L1, L2", "Hamar-Oslo, Trondheim-Hamar"):
        assert read_path(text, NORTH.path_names, None) == (("osl", "trd"), ("L1", "L2"))


def test_a_path_is_written_by_its_sites():
    text = path_text(("L3", "L5", "L6", "L7"), NORTH, TO_MO)
    assert text == "Oslo > Bergen, Vest > [L5] > Ålesund > Trondheim > Mo-i-Rana"


NAMES = st.one_of(
    st.sampled_from(["1", "2", "3", "01", "a", "A", "a > b", "[1]", "(1)", "link 1", "via", "a (1)", '"a"']),
    st.text('ab1 ->,[]"\\\n', min_size=1, max_size=5),
    st.text(min_size=1, max_size=3),
)


@pytest.mark.slow
@settings(max_examples=200)
@given(st.data())
def test_what_is_written_is_read_back_as_the_same_path(data):
    ids = data.draw(st.lists(NAMES, min_size=2, max_size=5, unique=True))
    nodes = [Node(name, data.draw(st.none() | NAMES)) for name in ids]
    sites = [ids[0], *data.draw(st.lists(st.sampled_from(ids), max_size=4)), ids[1]]
    others = data.draw(st.lists(st.tuples(st.sampled_from(ids), st.sampled_from(ids)), max_size=4))
    pairs = [*pairwise(sites), *others]
    names = data.draw(st.lists(NAMES, min_size=len(pairs), max_size=len(pairs), unique=True))
    scenario = Scenario(nodes, [Link(name, *pair) for name, pair in zip(names, pairs, strict=True)])
    circuit, path = Circuit("c", ids[0], ids[1]), tuple(names[: len(sites) - 1])
    assert parse_path(path_text(path, scenario, circuit), scenario, circuit) == path
