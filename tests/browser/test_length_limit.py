"""A planner limits the length of the routes that serve the sites."""

import json

from playwright.sync_api import expect

from relcore.formats.scenario_file import to_document
from tests.support import close, from_edges, with_lengths


def ring_file(name, lengths):
    ring = with_lengths(from_edges(["ab", "ac", "cb"], sources=("a",), epsilon=0.1, name=name), lengths)
    return f"{name}.json", json.dumps(to_document(ring)).encode()


def test_a_limit_belongs_to_its_network(tab):
    for name, typed, said in (
        ("near", "2 ms", "200 km (2 ms)"),
        ("far", "1.5x", "1.5 times its usual distance"),
    ):
        tab.upload(ring_file(name, [100, 150, 150]))
        expect(tab.answer).to_contain_text("is cut off from a")
        expect(tab.field("Served only within")).to_be_hidden()
        tab.press("Limit the length")
        tab.type("Served only within", typed)
        expect(tab.answer).to_contain_text(f"no route to a within {said}")
        assert tab.value() == close(0.1)
