"""The building blocks, against enumeration."""

from itertools import product

import numba
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relcore
from relcore.methods.users.network import user_network
from relcore.model import Shock
from relcore.model.network import network_of
from tests import naive
from tests.support import bridge, close, keeps_promise, small_scenarios


def columns(scenario):
    pairs = zip(scenario.elements, scenario.probabilities, strict=True)
    return {element: chance for element, chance in pairs if chance or element.kind == "link"}


def every_state(size):
    return np.array(list(product((False, True), repeat=size)))


@given(small_scenarios(most_links=6), st.integers(0, 200))
@settings(max_examples=40)
def test_apart_agrees_with_a_naive_search(scenario, count):
    network, elements = user_network(network_of(scenario)), columns(scenario)
    assert network.failure.tolist() == list(elements.values())
    down = np.random.default_rng(count).random((count, len(elements))) < 0.3
    expected = [
        naive.apart(scenario, {e for e, is_down in zip(elements, row, strict=True) if is_down})
        for row in down
    ]
    assert network.apart(down).tolist() == network.apart(np.asfortranarray(down)).tolist() == expected
    assert [network.apart(row) for row in down[:3]] == expected[:3]


@pytest.mark.slow
@given(st.booleans().flatmap(lambda shared: small_scenarios(shared, most_links=7)), st.integers(0, 99))
@settings(max_examples=100)
def test_cuts_and_paths_are_real_are_found_if_any_exists_and_are_the_likeliest(scenario, seed):
    network = user_network(network_of(scenario))
    failure, states = network.failure, every_state(len(network.failure))
    decided = np.random.default_rng(seed).choice(3, (4, len(failure)), p=(0.7, 0.15, 0.15))
    downs, ups = decided == 1, decided == 2
    has_links_alone = len(failure) == len(scenario.links)
    is_tree_easy = len(network.terminals) in (2, network.node_count)
    cuts, paths = network.likeliest_cut(downs, ups), network.likeliest_path(downs, ups)
    for down, up, cut, path in zip(downs, ups, cuts, paths, strict=True):
        assert not ((cut | path) & (down | up)).any()
        sets = states[~(states & (down | up)).any(axis=1)]

        best = (network.apart(sets | down) * np.where(sets, failure, 1).prod(axis=1)).max()
        assert cut.any() == (best > 0 and not network.apart(down))
        if cut.any():
            assert network.apart(down | cut)
            assert not any(
                network.apart(down | cut & (np.arange(len(cut)) != one)) for one in cut.nonzero()[0]
            )
            assert failure[cut].prod() == close(best, 1e-7) if has_links_alone else failure[cut].all()

        best = (~network.apart(~(sets | up) | down) * np.where(sets, 1 - failure, 1).prod(axis=1)).max()
        if best == 0:
            assert not path.any()
        else:
            assert not network.apart(~(path | up))
            if has_links_alone and is_tree_easy:
                assert (1 - failure[path]).prod() == close(best)


@pytest.mark.parametrize(("chance", "expected"), [(1e-5, [5]), (1e-7, [0, 1])])
def test_a_shock_is_the_cut_where_it_is_likelier_than_its_links_together(chance, expected):
    scenario = bridge(epsilon=1e-3, shocks=[Shock("duct", chance, ["4", "5"])])
    network, nothing = user_network(network_of(scenario)), np.zeros(6, bool)
    cut = network.likeliest_cut(nothing, nothing)
    assert network.failure[cut].prod() == close(network.failure[expected].prod())


@pytest.mark.slow
def test_the_blocks_work_in_the_users_own_numba_code():
    @numba.njit(nogil=True)
    def by_recursion(network, count, rng):
        """A likeliest cut fails, or the sample goes on from the first of its elements that works."""
        values = np.zeros(count)
        for sample in range(count):
            down, up = np.zeros(len(network.failure), np.bool_), np.zeros(len(network.failure), np.bool_)
            weight = 1.0
            while not network.apart(down) and network.likeliest_path(down, up).any():
                cut = network.likeliest_cut(down, up).nonzero()[0]
                left = 1.0
                for element in cut:
                    left *= network.failure[element]
                values[sample] += weight * left
                weight *= 1 - left
                for element in cut:
                    chance = network.failure[element]
                    if rng.random() < (1 - chance) / (1 - left):
                        up[element] = True
                        break
                    down[element], left = True, left / chance
        return values

    scenario = bridge(epsilon=0.2, shocks=[Shock("duct", 0.05, ["1", "5"])])
    result = relcore.estimate(scenario, by_recursion, samples=20_000, seed=1)
    assert (result.method, result.trusted) == ("by_recursion", True)
    assert result.std_error < 0.01 * result.estimate
    assert keeps_promise(result, naive.unreliability(scenario))

    @numba.njit
    def mistaken(network, count, rng):
        return network.apart(np.zeros(5))

    with pytest.raises(
        relcore.InputError, match=r"`return network.apart\(np.zeros\(5\)\)`.*array of booleans"
    ):
        relcore.estimate(scenario, mistaken, samples=1)
