"""The best further path, and the best pair, against trying every path."""

import itertools
from dataclasses import replace

import pytest

import relcore
from relcore import Link, Node, Scenario, Shock
from relcore.methods.circuits import protecting
from relcore.model import Circuit, Element
from relcore.questions.circuits.picking import extended_path
from tests.circuits.enumerated import Truth, all_paths, carrier, is_short
from tests.support import close


@pytest.mark.parametrize(("seed", "scale"), [(seed, [3, 1e-2, 1e-10][seed % 3]) for seed in range(12)])
def test_no_path_or_pair_does_better(seed, scale):
    scenario = carrier(seed, scale)
    truth, found = Truth(scenario), relcore.circuits(scenario, "all")
    for circuit, row in zip(scenario.circuits, found.protection, strict=True):
        paths = [path for path in all_paths(scenario, circuit) if is_short(scenario, circuit, path)]
        choices = itertools.combinations_with_replacement(paths, 1 if circuit.paths else 2)
        best = min(
            (truth.chance(replace(circuit, paths=(*circuit.paths, *added))) for added in choices), default=1
        )
        assert row.optimal
        assert row.estimate == close(best, 1e-9)
        assert row.estimate == close(truth.chance(replace(circuit, paths=row.paths)), 1e-9)


def trap(ladder=1):
    """The shortest route, s a b t, leaves no route that is disjoint from it. A `ladder` makes many such."""
    spans = [("s", "a", 1), ("b", "t", 1), ("s", "b", 50), ("a", "t", 50)]
    middle = ["a", *(f"m{at}" for at in range(1, ladder)), "b"]
    spans += [(one, other, 1 + twin / 7) for one, other in itertools.pairwise(middle) for twin in range(2)]
    links = [Link(str(at), one, other, km, 1e-5 * km) for at, (one, other, km) in enumerate(spans)]
    return Scenario(
        [Node("s"), Node("t"), *(Node(name, failure=1e-5) for name in middle)],
        links,
        circuits=[Circuit("new", "s", "t")],
    )


@pytest.mark.parametrize("ladder", [1, 9])
def test_a_new_circuit_is_not_caught_by_the_shortest_route(ladder):
    [row] = relcore.circuits(trap(ladder), "all").protection
    assert set(row.paths) == {("0", "3"), ("2", "1")}
    assert row.estimate == close((1 - (1 - 1e-5) ** 2 * (1 - 5e-4)) ** 2, 1e-9)


def test_a_shock_counts_once_however_many_links_of_the_path_it_covers():
    spans = {"work": "s t", "a1": "s a", "a2": "a b", "a3": "b t", "spare": "s t"}
    chances = {"work": 0.01, "spare": 0.02}
    links = [Link(name, *ends.split(), failure=chances.get(name, 0)) for name, ends in spans.items()]
    scenario = Scenario(
        list(map(Node, "stab")),
        links,
        shocks=[Shock("trench", 0.015, ["a1", "a2", "a3"])],
        circuits=[Circuit("c", "s", "t", [["work"]])],
    )
    [row] = relcore.circuits(scenario, "all").protection
    assert (row.path, row.estimate) == (("a1", "a2", "a3"), close(1.5e-4))


def test_a_search_that_runs_out_of_room_says_so(monkeypatch):
    monkeypatch.setattr(protecting, "_MOST_LABELS", 1)
    monkeypatch.setattr(protecting.Protector, "_first_guess", lambda *_: None)
    found = relcore.circuits("kestrel", ["Bank"])
    assert not found.protection[0].optimal
    assert found.protection[0].estimate < found.protection[0].before / 10
    assert any("a better path may exist: Bank" in note for note in found.notes)


def test_the_new_path_gives_the_figure_that_was_promised():
    scenario = relcore.load("kestrel")
    found = relcore.circuits(scenario, "all")
    after = {row.id: row.estimate for row in relcore.circuits(found.applied_to(scenario)).circuits}
    assert after == close({row.id: row.estimate for row in found.protection}, 1e-9)


def test_a_path_is_picked_by_clicks_and_taken_back():
    scenario = trap()
    circuit, path = scenario.circuits[0], ()
    for kind, name, wanted in [
        ("node", "b", ("0", "4")),
        ("link", "4", ("0",)),
        ("link", "5", ("0", "5")),
        ("node", "s", ()),
        ("link", "3", ("0", "3")),
    ]:
        path = extended_path(path, Element(kind, name), scenario, circuit)
        assert path == wanted
    with pytest.raises(relcore.InputError, match="No way leads on from b to s – a"):
        extended_path(("2",), Element("link", "0"), scenario, circuit)
