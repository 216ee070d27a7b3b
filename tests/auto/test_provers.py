"""Every prover's bounds at every step, and its samplers, against enumeration and exact sweeps."""

import math
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import relcore
from benchmarks.generated import generated_scenario
from relcore.auto.provers.clusters import Clusters
from relcore.auto.provers.conditioning import ConditioningProver
from relcore.auto.provers.dense import DenseProver
from relcore.auto.provers.likely_cuts import LikelyCuts
from relcore.auto.provers.remainder import Remainder
from relcore.auto.provers.skeleton import SkeletonProver
from relcore.graph.components import cut_off
from relcore.jit import new_flag
from relcore.methods.conditioning.clusters import merge_clusters
from relcore.methods.conditioning.connectivity import Conditioning, FirstCutOff
from relcore.methods.frontier.sweeper import swept_bounds
from relcore.methods.skeleton import growth
from relcore.methods.skeleton.skeleton import SkeletonFailures
from relcore.model import Fixed
from relcore.model.network import network_of
from tests import naive
from tests.support import close, from_edges, small_scenarios

PROVERS = [SkeletonProver, ConditioningProver, LikelyCuts, Clusters, DenseProver]
ROUNDING = 1 + 1e-12


def steps(kind, scenario, truth, count):
    prover = kind(Remainder(0.0, network_of(scenario), 0.1, np.random.SeedSequence(1)), 1.0)
    for _ in range(count):
        if prover.next_work < math.inf:
            prover.step((truth / 2, 1.0), new_flag())
            assert prover.bounds[0] / ROUNDING <= truth <= prover.bounds[1] * ROUNDING
    return prover.bounds


@pytest.mark.parametrize("kind", PROVERS)
def test_bounds_hold_on_untidy_networks(kind):
    @settings(max_examples=60)
    @given(small_scenarios())
    def check(scenario):
        network = network_of(scenario)
        if not len(cut_off(network, network.element_failure == 1)):
            steps(kind, scenario, naive.unreliability(scenario), 3)

    check()


@pytest.mark.parametrize("kind", PROVERS[:4])
@pytest.mark.parametrize("seed", range(12))
def test_bounds_hold_and_close_in_with_shocks_and_failing_nodes(kind, seed):
    scenario = generated_scenario(seed)
    truth = relcore.estimate(scenario, "exact").estimate
    low, high = steps(kind, scenario, truth, {SkeletonProver: 14, ConditioningProver: 7}.get(kind, 2))
    if kind is not Clusters and truth < 1e-4:
        assert low > 0.5 * truth
        assert kind is LikelyCuts or high < 1.5 * truth


@pytest.mark.parametrize("seed", range(12))
def test_the_sum_over_cuts_holds_for_unequal_links_and_any_terminals(seed):
    rng = random.Random(seed)
    edges = rng.sample(list(nx.complete_graph(9).edges), 33)
    scenario = from_edges(edges + edges[:2], rng.sample(range(9), rng.choice([2, 4, 9])))
    worst = rng.choice([0.5, 0.1, 1e-3])
    links = [replace(link, failure=Fixed(worst * rng.uniform(0.3, 1))) for link in scenario.links]
    scenario = replace(scenario, links=links)
    low, high = steps(DenseProver, scenario, relcore.estimate(scenario, "exact").estimate, 1)
    assert high < 1
    assert worst > 1e-3 or high == close(low, 0.01)


@pytest.mark.parametrize("most_loss", [0.3, 1e-2, 1e-4])
@pytest.mark.parametrize("seed", range(12))
def test_merging_clusters_takes_off_no_more_than_it_says(seed, most_loss):
    scenario = generated_scenario(seed)
    merged, loss, _ = merge_clusters(network_of(scenario), most_loss, 1.0, new_flag())
    smaller = merged.network
    low = swept_bounds(smaller, 1.0, 1.0, new_flag()).low if len(smaller.terminals) > 1 else 0.0
    assert low / ROUNDING <= relcore.estimate(scenario, "exact").estimate <= (low + loss) * ROUNDING


def assert_unbiased(sampler, truth):
    count = max(40_000, int(1000 * sampler.ceiling / truth))
    batch = sampler.draw(count, np.random.default_rng(2), new_flag())
    estimate, error = sampler.figures(batch)
    assert error < 0.05 * truth
    assert abs(estimate - truth) <= 4 * error + 1e-12 * truth


def common_failures(seed):
    scenario = generated_scenario(seed, size=30)
    scenario = scenario.scaled(0.4 / max(scenario.probabilities))
    return network_of(scenario), relcore.estimate(scenario, "exact").estimate


@pytest.mark.parametrize("dropping", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_the_skeletons_samples_are_unbiased_even_when_its_sweep_drops_states(seed, dropping, monkeypatch):
    if dropping:
        monkeypatch.setattr(growth, "_ROUND_WORK", 1e-9)
        monkeypatch.setattr(growth.Skeleton, "_least_for", lambda *_: 1e-3)
    network, truth = common_failures(seed)
    skeleton = growth.Skeleton(network, np.random.default_rng(seed), 0.1)
    for _ in range(2):
        skeleton.grow(new_flag())
    assert skeleton.low / ROUNDING <= truth <= skeleton.high * ROUNDING
    assert_unbiased(SkeletonFailures(skeleton), truth)


@pytest.mark.parametrize("seed", range(8))
def test_the_samples_of_conditioning_are_unbiased(seed):
    network, truth = common_failures(seed)
    conditioning = Conditioning(network, 1e8)
    conditioning.grow(3e-4, new_flag())
    assert_unbiased(FirstCutOff(conditioning), truth)
