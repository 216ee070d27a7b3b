from dataclasses import replace
from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import given, settings

import relcore
from relcore.jit import new_flag
from relcore.methods.states.enumeration import Enumeration, OpenStates
from relcore.model import Demand, Element, Link
from relcore.questions.traffic.assumptions import with_assumed_demands
from relcore.questions.traffic.loads import with_assumed_capacities
from relcore.questions.traffic.problem import problem_of
from relcore.questions.traffic.solving import solve_traffic
from relcore.runs.budget import Budget
from relcore.runs.control import Control
from relcore.runs.wording import half_width
from tests.support import close, keeps_promise, reference_json, reference_scenario
from tests.traffic import naive
from tests.traffic.naive import loaded_scenarios, network

ROUTINGS = ("shortest", "optimal")


def rows_of(found):
    return {("demand", row.id): row for row in found.demands} | {("link", row.id): row for row in found.links}


def loaded(name):
    return with_assumed_capacities(with_assumed_demands(relcore.load(name), "gravity"), None, Budget())


def failing(scenario):
    return {element: q for element, q in zip(scenario.elements, scenario.probabilities, strict=True) if q}


@pytest.mark.parametrize("routing", ROUTINGS)
@pytest.mark.parametrize("name", ["small-1", "small-2"])
def test_reference_answers_are_exact(name, routing):
    truth = reference_json("questions/answers")[name]["traffic"]
    found = relcore.traffic(reference_scenario(f"questions/{name}"), routing, precision=0.1)
    assert found.shortfall.exact
    assert found.shortfall.estimate == close(truth[routing])
    if routing == "shortest":
        for rows, values in ((found.demands, truth["demands"]), (found.links, truth["links"])):
            assert {row.id: row.estimate for row in rows} == close(values)
            assert all(row.exact and row.proven for row in rows)


def test_germany50_keeps_every_promise():
    truth = reference_json("questions/answers")["germany50"]["traffic"]
    found = relcore.traffic(reference_scenario("questions/germany50"), seed=1, precision=0.01)
    assert found.shortfall.proven
    assert half_width(found.shortfall) <= 0.01
    assert keeps_promise(found.shortfall, truth["shortest"], truth["shortest"] + truth["unseen"])
    for (kind, name), row in rows_of(found).items():
        low = truth[f"{kind}s"][name]
        assert row.bounds[0] <= low + truth["unseen"]
        assert low <= row.bounds[1]
        assert row.proven or not low
        assert not row.trusted or keeps_promise(row, low, low + truth["unseen"])


@settings(max_examples=120)
@given(loaded_scenarios())
def test_shortest_routing_matches_enumeration(scenario):
    truth, found = naive.chances(scenario), relcore.traffic(scenario)
    assert found.shortfall.exact
    assert found.shortfall.estimate == close(truth.pop("shortfall", 0))
    assert {key: row.estimate for key, row in rows_of(found).items() if row.estimate} == close(dict(truth))
    certain = {element for element, q in failing(scenario).items() if q == 1}

    def peaks(element):
        return naive.by_shortest(scenario, naive.links_up(scenario, certain | {element} - {None}))[2]

    loads = {element: peaks(element) for element in (None, *failing(scenario))}
    for row in found.links:
        own = {element: each.get(row.id, (0, 0)) for element, each in loads.items()}
        assert row.load == close(own[None][1])
        assert (row.worst_use or 0, row.worst_load) == close(max(own.values()))
        assert row.worst_load == close(own[row.worst_failure][1])


@settings(max_examples=50)
@given(loaded_scenarios(most_links=6))
def test_optimal_routing_matches_enumeration(scenario):
    found = relcore.traffic(scenario, "optimal").shortfall
    assert found.exact
    assert found.estimate == close(naive.chances(scenario, "optimal")["shortfall"])


def test_known_routings_and_cuts_spare_most_programs_and_change_no_verdict():
    scenario = loaded("dodecahedron")
    rng, stop = np.random.default_rng(0), new_flag()
    down = rng.random((400, len(scenario.links))) < 0.05
    router, plain = (problem_of(scenario, "optimal", stop).router for _ in range(2))
    verdicts = router.judge(down, stop).fails
    assert router.programs_solved < len(down) / 3
    assert 10 < verdicts.sum() < 390
    assert verdicts[-80:].tolist() == [plain.solve(state, stop).routing is None for state in down[-80:]]


@pytest.mark.parametrize("routing", ROUTINGS)
@pytest.mark.parametrize(("epsilon", "rounds"), [(0.6, 2), (0.05, 2), (1e-20, 7)])
def test_samples_of_the_open_states_are_unbiased(routing, epsilon, rounds):
    scenario = reference_scenario("questions/small-1")
    scenario = scenario.with_probabilities(
        {element: epsilon / (1 + place % 3) for place, element in enumerate(failing(scenario))}
    )
    truth, stop = relcore.traffic(scenario, routing), new_flag()
    problem = problem_of(scenario, routing, stop)
    enumeration = Enumeration(problem.elements, problem.router)
    enumeration.grow(1e-9, 1e9, stop)  # the state with nothing failed
    enumeration.tree.take = lambda _most, take=enumeration.tree.take: take(3)
    for _ in range(rounds):
        enumeration.grow(1e-9, 1e9, stop)
    sampler, count = OpenStates(enumeration), 20_000
    batch = sampler.draw(count, np.random.default_rng(1), stop)
    estimate, std_error = sampler.figures(batch)
    assert truth.shortfall.exact
    assert 0 < 4 * std_error < 0.05 * estimate
    assert abs(estimate - truth.shortfall.estimate) <= 4 * std_error
    parts = sampler.settled.parts + sampler.ceiling * batch.hits / count
    for row in truth.demands:
        assert abs(parts[scenario.demand_index[row.id]] - row.estimate) <= 2 * sampler.ceiling / count**0.5


def test_a_failure_can_relieve_an_overload():
    scenario = network([("a", "b", 1), ("a", "c", 9), ("c", "b", 9)], [("a", "b", 5)], epsilon=0.1)
    found = relcore.traffic(scenario)
    assert found.shortfall.estimate == close(1 - 0.1 * 0.9**2)
    assert found.shortfall.warnings[0] == found.already_short
    assert found.already_short == (
        "With nothing failed, there is an overload on link 1 (a – b) with 5 on a capacity of 1."
    )
    assert relcore.traffic(scenario, "optimal").already_short is None


def test_optimal_routing_names_the_links_that_are_short_together():
    scenario = network([("a", "b", 1), ("a", "c", 2), ("c", "b", 9)], [("a", "b", 2), ("a", "c", 2)])
    found = relcore.traffic(scenario, "optimal")
    assert (found.shortfall.estimate, found.shortfall.exact) == (1, True)
    assert found.already_short.endswith("too little capacity on links 1 (a – b), 2 (a – c).")


@pytest.mark.parametrize("routing", ROUTINGS)
@pytest.mark.parametrize("scale", [1e-9, 1, 1e12])
@pytest.mark.parametrize(("excess", "is_short"), [(5e-10, False), (2e-9, True)])
def test_one_part_in_a_billion_is_the_line(routing, scale, excess, is_short):
    demands = [("a", "b", scale * (1 + excess) / 4)] * 8
    found = relcore.traffic(network([("a", "b", scale)] * 2, demands, epsilon=0), routing)
    assert found.shortfall.estimate == is_short


@pytest.mark.parametrize("routing", ROUTINGS)
@pytest.mark.parametrize(("epsilon", "can_overload"), [(1e-2, False), (1e-5, True), (1e-40, True)])
def test_one_demand_on_a_large_grid_is_lost_as_often_as_contact(routing, epsilon, can_overload):
    grid = relcore.load("grid-10").at(epsilon)
    unused = Link("loop", grid.terminals[0], grid.terminals[0], capacity=0 if can_overload else 1)
    scenario = replace(grid, links=(*grid.links, unused), demands=[Demand("1", *grid.terminals, 1)])
    found, truth = relcore.traffic(scenario, routing, seed=1, precision=0.01), relcore.estimate(grid, seed=1)
    assert found.shortfall.proven
    assert keeps_promise(found.shortfall, *truth.bounds)
    assert half_width(found.shortfall) <= 0.01


def test_a_demand_that_the_solver_could_not_see_is_refused_rather_than_called_carried():
    def beside_a_billion(unit):
        links = [("a", "b", 2e9), ("b", "c", 10 * unit), ("b", "c", 10 * unit)]
        return network(links, [("a", "b", 1e9)] + [("a", "c", 3 * unit)] * 7, epsilon=0)

    assert relcore.traffic(beside_a_billion(1), "optimal").shortfall.estimate == 1
    with pytest.raises(relcore.InputError, match="would lose the smallest"):
        relcore.traffic(beside_a_billion(1e-5), "optimal")


def test_an_answer_that_underflows_is_not_zero():
    found = relcore.traffic(network([("a", "b", 9)] * 3, [("a", "b", 1)], epsilon=1e-200))
    for row in (found.shortfall, found.demands[0]):
        assert not row.trusted
        assert 0 < row.bounds[1] <= 1e-299


@pytest.mark.parametrize("routing", ROUTINGS)
def test_the_likeliest_failures_are_the_smallest_sets_that_lose_traffic(routing):
    scenario = reference_scenario("questions/small-1")
    chance, least = failing(scenario), []
    for failed in (set(some) for size in (1, 2, 3) for some in combinations(chance, size)):
        is_new = not any(other <= failed for other in least)
        if is_new and naive.is_short(scenario, naive.links_up(scenario, failed), routing):
            least.append(failed)
    found = relcore.traffic(scenario, routing).failures[:8]
    assert all(set(failure.members) in least for failure in found)
    expected = sorted((np.prod([chance[element] for element in failed]) for failed in least), reverse=True)
    assert [failure.probability for failure in found] == close(expected[:8])


def test_a_failure_says_whether_it_cuts_a_demand_off():
    found = relcore.traffic(network([("a", "b", 1), ("a", "b", 1), ("b", "c", 9)], [("a", "c", 2)]))
    assert {failure.members: failure.cuts_off for failure in found.failures} == {
        (Element("link", name),): name == "3" for name in "123"
    }


@pytest.mark.slow
@pytest.mark.parametrize("routing", ROUTINGS)
def test_a_seed_gives_one_answer_on_threads_or_a_cluster(routing):
    from distributed import Client

    from tests.runs.test_cluster import in_this_process

    scenario = loaded("dodecahedron").at(0.1)
    scenario = replace(scenario, demands=[replace(one, volume=10) for one in scenario.demands[::80]])

    def figures(**where):
        found = relcore.traffic(scenario, routing, seed=3, precision=0.05, **where)
        assert found.shortfall.samples
        return found.shortfall.estimate, found.demands

    with in_this_process(1) as cluster, Client(cluster, set_as_default=False) as client:
        assert figures(workers=1) == figures(workers=3) == figures(client=client)


def test_a_run_that_is_stopped_claims_nothing():
    control = Control()
    control.cancel()
    found = solve_traffic(loaded("dodecahedron"), "shortest", Budget(control=control))[0]
    assert (found.shortfall.trusted, found.shortfall.bounds, found.demands) == (False, (0, 1), ())


def test_a_shortfall_too_deep_to_reach_is_not_trusted():
    complete = relcore.load("complete-10").at(1e-6)
    links = [replace(link, capacity=40) for link in complete.links]
    demands = [Demand(f"{a}>{b}", a, b, 1) for a, b in permutations(complete.node_index, 2)]
    found = relcore.traffic(replace(complete, links=links, demands=demands), seconds=0.3)
    assert not found.shortfall.trusted
    assert found.shortfall.bounds[0] <= 10 * 1e-54 <= found.shortfall.bounds[1]
    assert not any(row.trusted for row in found.demands)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda s: relcore.traffic(replace(s, demands=())), "has no demands"),
        (lambda s: relcore.traffic(s, "best"), "shortest or optimal, not 'best'"),
        (lambda s: relcore.traffic(s, seconds=0), "seconds"),
        (lambda s: relcore.traffic(s, step=5), "needs a target"),
        (lambda s: relcore.traffic(s, target=0), "not a target"),
        (lambda s: relcore.traffic(s, target=1e-4, step=-1), "The step"),
        (lambda s: relcore.traffic(replace(s, demands=[Demand("x", "a", "b", 0)])), "volume of 0"),
        (lambda s: relcore.traffic(replace(s, demands=[Demand("x", "a", "b", 1e308)])), "too large"),
        (lambda s: replace(s, demands=[Demand("x", "a", "z", 1)]), "'x'.*'z'"),
        (lambda _: Demand("x", "a", "b", -1), "Demand 'x'"),
        (lambda _: Link("x", "a", "b", capacity=float("nan")), "Link 'x'"),
    ],
)
def test_bad_input_is_refused_by_name(ask, message):
    with pytest.raises(relcore.InputError, match=message):
        ask(network([("a", "b", 1)], [("a", "b", 1)]))
