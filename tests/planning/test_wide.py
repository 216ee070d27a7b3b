"""Frequencies, importances and sites on networks that are too wide to sweep."""

import random
from dataclasses import replace

import networkx as nx
import pytest

import relcore
from benchmarks.row_traps import ANALYSES
from benchmarks.traps import plant
from relcore.model import Fixed, Repairable, Shock
from relcore.model.laws import at_probability
from relcore.presenting.names import Names
from relcore.questions.contact import swept
from relcore.questions.contact.listings import outages_facts
from relcore.questions.sites import evidence
from relcore.questions.sites.question import SitesQuestion
from relcore.questions.sites.sweeps import Sweeps
from relcore.runs.budget import Budget
from tests.support import close, from_edges, keeps_promise, reference_scenario


def uneven_mesh(seed):
    """Narrow enough to sweep, with failing nodes, shocks, and repair times a thousand times apart."""
    rng = random.Random(seed)
    graph = nx.random_regular_graph(rng.choice([3, 4]), rng.choice([14, 18, 22]), seed)
    scenario = from_edges(graph.edges, rng.sample(list(graph), rng.choice([2, 2, 5])))
    scale, names = 10 ** -rng.uniform(0.5, 4), list(scenario.node_index)
    shocks = [
        Shock(f"s{n}", scale**2, rng.sample(list(scenario.link_index), 3), rng.sample(names, n % 2))
        for n in range(rng.choice([0, 3]))
    ]
    scenario = replace(scenario, shocks=shocks, sources=rng.sample(names, rng.choice([1, 2])))
    chances = {"link": scale, "node": rng.choice([0, scale**2]), "shock": scale**2}
    return scenario.with_laws(
        {
            element: at_probability(chances[element.kind] * rng.uniform(0.2, 1), 10 ** rng.uniform(-1, 2))
            for element in scenario.elements
        }
    )


@pytest.mark.parametrize("seed", range(8))
def test_a_trusted_frequency_or_importance_matches_the_exact_sweep(seed, monkeypatch):
    scenario = uneven_mesh(seed)
    truth, slopes = relcore.outages(scenario), {row.element: row for row in relcore.importance(scenario)}
    monkeypatch.setattr(swept, "LONGEST_EXACT_WORK", 0)
    found, rows = relcore.outages(scenario, seed=seed), relcore.importance(scenario, seed=seed)
    assert (truth.exact, found.exact, found.trusted, rows[0].trusted) == (True, False, True, True)
    assert (found.per_year, found.mean_hours) == close((truth.per_year, truth.mean_hours), 0.02)
    for row in (row for row in rows if row.trusted):
        slope = slopes[row.element].birnbaum
        assert abs(row.birnbaum - slope) <= max(5 * row.std_error, 1e-3 * slope)


@pytest.mark.parametrize("seed", range(8))
def test_islands_alone_match_the_exact_sweep(seed, monkeypatch):
    scenario = uneven_mesh(seed)
    truth = {row.id: row for row in relcore.sites(scenario).sites}
    monkeypatch.setattr(Sweeps, "exactly", lambda *_: None)
    monkeypatch.setattr(evidence, "WORK_BY_ROUND", ())
    monkeypatch.setattr(evidence.SiteEvidence, "_one_by_one", lambda *_: None)
    rows = relcore.sites(scenario, precision=0.01, seed=seed).sites
    assert sum(row.proven for row in rows) > 0.8 * len(rows)
    for row in rows:
        exact = truth[row.id]
        assert row.bounds[0] * (1 - 1e-9) <= exact.estimate <= row.bounds[1] * (1 + 1e-9)
        assert keeps_promise(row, exact.estimate) or not row.trusted
        if row.mean_hours:
            assert (row.per_year, row.mean_hours) == close((exact.per_year, exact.mean_hours), 0.02)


@pytest.mark.slow
@pytest.mark.parametrize("quicker", [1, 20])
def test_a_rare_cut_with_quick_repairs_makes_most_of_a_sites_outages(quicker):
    scenario = reference_scenario("wide/sites-short-repairs")
    laws = {element: scenario.part(element).failure for element in scenario.elements}
    quick = {
        element: Repairable(law.mttf_hours / quicker, law.mttr_hours / quicker)
        for element, law in laws.items()
        if isinstance(law, Repairable) and law.mttr_hours < 1
    }
    assert quick
    found = relcore.sites(scenario.with_laws(quick), precision=0.01, seed=1)
    (row,) = (row for row in found.sites if row.id == "X")
    slow = 1 / 1.36  # the outages a year of the likely cut, to three digits
    assert (row.per_year, found.saifi) == close([slow + quicker * (9.9776 - slow)] * 2, 0.02)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_the_frequency_among_relays_is_the_same_on_any_seed(seed):
    found = relcore.outages(reference_scenario("wide/outages-relays"), seconds=60, seed=seed)
    assert (found.proven, found.per_year) == (True, close(1.0868, 0.02))


@pytest.mark.slow
def test_a_perfect_node_borrows_no_trust_from_other_rows():
    rows = relcore.importance(reference_scenario("wide/importance-perfect-node"), seed=1)
    (row,) = (row for row in rows if row.element == ("node", "b1"))
    assert rows[0].trusted
    assert not row.trusted or abs(row.birnbaum - 2.0986e-7) <= max(5 * row.std_error, 2.1e-10)


def test_shocks_over_the_same_links_merge():
    scenario = reference_scenario("wide/circuit-as-shocks")
    found = relcore.outages(scenario)
    assert (found.exact, found.unreliability) == (True, close(relcore.estimate(scenario).estimate))
    # The answer is linear in each probability, so forcing an element gives its derivative.
    hourly = 0.0
    for element, chance in zip(scenario.elements, scenario.probabilities, strict=True):
        if chance:
            up, down = (relcore.estimate(scenario.with_probabilities({element: end})) for end in (0, 1))
            hours = getattr(scenario.part(element).failure, "mttr_hours", scenario.mttr_hours)
            hourly += (down.estimate - up.estimate) * chance / hours
    assert found.per_year == close(8760 * hourly, 1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize("seed", range(300, 304))
def test_no_planted_frequency_or_row_is_trusted_and_wrong(analysis, seed):
    claims, _ = analysis(plant(seed, largest=5), seed, seconds=20)
    assert claims
    assert [claim for claim in claims if claim.is_wrong] == []


def test_a_breach_is_doubted_where_long_outages_come_from_cuts_too_many_to_list():
    # Twelve relays make 4,096 cuts. They are down for 2% of the time that the feeder is, but for far longer.
    relays = [edge for relay in range(12) for edge in (("m", f"r{relay}"), (f"r{relay}", "t"))]
    scenario = from_edges([("s", "m"), *relays], "st")
    laws = {element: at_probability(0.2, 1e5) for element in scenario.elements if element.kind == "link"}
    scenario = scenario.with_laws(laws | {scenario.elements[0]: at_probability(2.4e-4, 0.5)})
    found = relcore.outages(scenario, 100, 24)
    at_least = 0.36**12 * 0.99  # they are down at the start, and none is repaired within a day
    assert found.breach >= 0.95 * at_least or any("may be off" in warning for warning in found.warnings)


def test_a_site_with_no_route_is_not_said_to_have_no_outages():
    scenario = from_edges(["ab", "cd"], "ac", sources=["a"], mttr_hours=4)

    (listing,) = SitesQuestion().solve(scenario, Budget()).listings(Names(scenario))
    columns, cells = listing.table()
    assert "never" not in [
        column.text(cell) for column, cell in zip(columns, cells["node", "c"], strict=True)
    ]
    assert outages_facts(relcore.outages(scenario))[0].text == "always down"


def test_a_target_that_a_shock_uses_up_buys_no_links():
    flood = Shock("flood", Fixed(1e-5), nodes=["0"])
    scenario = from_edges(nx.cycle_graph(6).edges, [0, 3], shocks=[flood], epsilon=1e-4)
    found = relcore.improve(scenario, target="99.999%")
    assert (found.met, found.links, found.closest) == (False, (), None)
    assert "No links can meet the target" in found.notes[0]


def test_improve_gives_the_best_that_falls_short():
    scenario = from_edges(nx.path_graph(4).edges, [0, 3], epsilon=0.01)
    found = relcore.improve(scenario, 1, target=1e-9)
    assert (found.met, found.links) == (False, ())
    assert [(link.source, link.target) for link in found.closest.links] == [("0", "3")]
    assert found.closest.unreliability == close(0.01 * (1 - 0.99**3))
