"""Figures that are printed beside an answer rest on evidence of their own."""

import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

import relcore
from relcore.figures import Figure
from relcore.methods.limits import PROOF_RISK, Looks, binomial_limits
from relcore.model import Demand, Fixed, Shock, Tiers
from relcore.runs.result import result_of
from relcore.runs.wording import estimate_text, interval_text, proven_share
from tests.support import close, from_edges, reference_scenario


def risk_of_stopping_wrongly(counts, risk, truth=0.02):
    """Return the exact chance that an upper limit is below the truth at any of these numbers of samples."""
    alive, wrong, drawn = np.ones(1), 0.0, 0
    for count in counts:
        alive = np.convolve(alive, binom.pmf(np.arange(400), count - drawn, truth))[:1200]
        drawn = count
        hits = 0
        while binomial_limits(hits, count, risk)[1] < truth:
            wrong, alive[hits] = wrong + alive[hits], 0.0
            hits += 1
    return wrong


def test_looks_share_their_risk():
    batches, looks = range(100, 30_001, 100), Looks(PROOF_RISK)
    assert risk_of_stopping_wrongly(batches[:100], PROOF_RISK) > 2 * PROOF_RISK
    assert 0 < risk_of_stopping_wrongly(filter(looks.take, batches), looks.risk_each) < PROOF_RISK


def test_a_cheap_tier_that_no_sample_met_is_not_trusted():
    # A shock forces a detour that costs next to nothing, so the cost is proven without it.
    edges = [*nx.grid_2d_graph(2, 2).edges, ((0, 0), (1, 1))]
    scenario = from_edges(edges, [(0, 0), (1, 1)], tiers=Tiers((1, 2), (0, 1e-9, 1)), epsilon=0.1)
    exact = relcore.estimate(scenario, "exact")
    assert all(tier.exact for tier in exact.tiers)
    rare = scenario.with_probabilities({("link", "5"): 1e-9})
    for truth, tier in zip(
        relcore.estimate(rare, "exact").tiers,
        relcore.estimate(rare, "crude", samples=999, seed=1).tiers,
        strict=True,
    ):
        assert tier.bounds[0] * (1 - 1e-9) <= truth.probability <= tier.bounds[1] * (1 + 1e-9)
        assert tier.trusted == (not 0 < truth.probability < 0.5)


@pytest.mark.parametrize("epsilon", [0.2, 0.02, 1e-4])
def test_trusted_tiers_keep_their_promise(epsilon):
    scenario = from_edges(
        nx.grid_2d_graph(4, 5).edges,
        [(0, 0), (3, 4)],
        tiers=Tiers((7, 9, 11), (0, 1e-6, 1e-6, 1e3)),
        epsilon=epsilon,
    )
    exact, found = relcore.estimate(scenario, "exact"), relcore.estimate(scenario, precision=0.05, seed=1)
    assert any(tier.trusted for tier in found.tiers)
    for truth, tier in zip(exact.tiers, found.tiers, strict=True):
        assert tier.bounds[0] <= truth.bounds[1] * (1 + 1e-9)
        assert truth.bounds[0] <= tier.bounds[1] * (1 + 1e-9)
        if tier.trusted:
            reach = 2.6 * max(abs(end - tier.probability) for end in tier.interval) + 1e-3 * tier.probability
            assert truth.bounds[0] - reach <= tier.probability <= truth.bounds[1] + reach


def ring_with_a_rare_shock():
    """Three ways from s to t. Only the shock, which takes two, puts all the traffic on the third."""
    scenario = from_edges(["st"] * 3, "st", shocks=[Shock("duct", Fixed(1e-30), ["1", "2"])], epsilon=1e-20)
    links = [replace(link, capacity=10) for link in scenario.links]
    return replace(scenario, links=links, demands=[Demand("d", "s", "t", 6)])


def test_the_worst_load_counts_a_failure_too_rare_to_be_met_otherwise():
    (row,) = (row for row in relcore.traffic(ring_with_a_rare_shock()).links if row.id == "3")
    assert (row.worst_load, row.worst_failure) == (6, ("shock", "duct"))


def test_growth_stops_at_a_failure_too_rare_to_be_sampled():
    # Single failures alone would allow 20 / 6, and the shock allows 10 / 6.
    assert relcore.traffic(ring_with_a_rare_shock(), target=1e-31).sizing.growth == close(1.66)


@pytest.mark.slow
def test_ample_capacity_gets_an_upper_limit():
    found = relcore.traffic(reference_scenario("wide/traffic-grid23"), seconds=6, seed=1).shortfall
    assert found.samples
    assert (
        found.proven_range[1]
        <= 1.01 * found.bounds[1] * (20 + 20 * found.estimate * found.samples) / found.samples
    )


def test_the_share_beside_proven_holds_where_the_interval_misses():
    scenario = relcore.load("dodecahedron").at(1e-3)
    truth = relcore.estimate(scenario, "exact").estimate
    results = [relcore.estimate(scenario, "rvr", samples=2000, seed=seed) for seed in range(6)]
    proven = [result for result in results if result.proven]
    assert any(not result.interval[0] <= truth <= result.interval[1] for result in proven)
    assert all(abs(result.estimate - truth) <= proven_share(result) * result.estimate for result in proven)


@given(st.floats(-30, 0), st.floats(-12, 0), st.floats(0, 1))
def test_a_printed_estimate_lies_within_its_printed_bounds(size, gap, place):
    low = 10**size
    high = low * (1 + 10**gap)
    figure = Figure(estimate=low + place * (high - low), std_error=high, bounds=(low, high), trusted=True)
    ends = [float(end) for end in interval_text((low, high)).split(" to ")]
    assert ends[0] <= float(estimate_text(result_of(figure, "auto", 0.1, 0))) <= ends[-1]
    assert math.isclose(ends[0], low, rel_tol=0.011)
