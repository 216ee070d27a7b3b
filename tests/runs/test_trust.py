from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom, poisson

from relcore.messages import as_checks
from relcore.methods.limits import binomial_limits, proof_limits
from relcore.methods.tally import Tally
from relcore.runs.combining import best_known
from relcore.runs.result import Result
from relcore.runs.trust import NOT_CHECKED, judge
from relcore.runs.wording import estimate_text
from tests.support import close

NO_LIMITS = (0.0, np.inf)
PLENTY = Tally.of(np.random.default_rng(0).normal(1, 0.1, 1000))


@given(st.lists(st.lists(st.integers(0, 1000), min_size=1, max_size=6), min_size=2, max_size=4))
def test_tallies_add_up_to_that_of_all_values_even_near_underflow(batches):
    values = np.concatenate(batches).astype(float)
    total = sum((Tally.of(np.array(batch) * 1e-200) for batch in batches), Tally())
    deviations = values - values.mean()
    assert total.mean == close(values.mean() * 1e-200)
    if deviations.any():
        assert total.std_error == close(values.std(ddof=1) / len(values) ** 0.5 * 1e-200, rel=1e-9)
        assert total.carrying_mean == close(values.sum() ** 2 / (values**2).sum())
        assert total.carrying_variance == close((deviations**2).sum() ** 2 / (deviations**4).sum(), rel=1e-7)


@pytest.mark.parametrize(
    ("estimate", "std_error", "trusted", "warning"),
    [
        (1.0, 0.01, True, None),
        (0.97, 0.01, True, None),
        (0.95, 0.01, False, "below the certain lower bound"),
        (1.05, 0.01, False, "above the certain upper bound"),
        (0.9995, 1e-9, True, "too narrow"),
        (0.998, 1e-9, False, "below"),
    ],
)
def test_an_estimate_is_held_to_the_bounds(estimate, std_error, trusted, warning):
    verdict = judge(estimate, std_error, PLENTY, (1.0, 1.0), NO_LIMITS)
    assert verdict.trusted == trusted
    assert warning in verdict.warnings[0] if warning else not verdict.warnings


def test_one_sample_that_carries_the_estimate_is_a_handful():
    tally = Tally.of([1e-9, 1.0], [10**6, 1])
    assert "handful" in judge(tally.mean, tally.std_error, tally, (0, 1), NO_LIMITS).warnings[0]


def test_samples_that_agree_prove_nothing():
    for tally in (Tally.of([0.5], [100]), Tally.of([0.5], [10**9])):
        assert judge(0.5, 0, tally, (0.1, 1), NO_LIMITS)[:3] == (False, False, (NOT_CHECKED,))
    assert judge(0.5, 0, tally, (0.5, 0.5001), NO_LIMITS).proven
    assert judge(0.5, 0, tally, (0.1, 1), (0.4999, 0.5001)).proven


def test_a_few_outliers_that_carry_a_large_variance_need_the_bounds_to_confirm_them():
    tally = Tally.of([1.0, 500.0], [10**5, 5])
    assert "Too few" in judge(tally.mean, tally.std_error, tally, (0.1, 2), NO_LIMITS).warnings[0]
    assert judge(tally.mean, tally.std_error, tally, (1.02, 1.03), NO_LIMITS).proven


@pytest.mark.parametrize(("count", "share"), [(40, 0.3), (1000, 0.002), (10**6, 1e-5), (10**15, 3e-15)])
def test_binomial_limits_miss_no_more_often_than_they_say(count, share):
    hits = np.arange(min(count, 60) + 1)
    limits = np.array([binomial_limits(seen, count, 0.025) for seen in hits])
    chances = binom.pmf(hits, count, share) if count < 10**9 else poisson.pmf(hits, count * share)
    assert 0 < chances[limits[:, 0] > share].sum() <= 0.025
    assert chances[limits[:, 1] < share].sum() <= 0.025


def test_proof_limits_allow_for_a_rare_value_that_no_sample_met():
    sampler = SimpleNamespace(ceiling=1e6, answer=lambda mean: mean)
    low, high = proof_limits(sampler, Tally.of([0.9, 1.1], [5000, 5000]))
    # One observation in 1,200 could be the ceiling, and 10,000 would all miss it once in 4,000 runs.
    assert low < 1 < 1e6 / 1200 < high
    assert proof_limits(SimpleNamespace(ceiling=None), PLENTY) == NO_LIMITS


def results(*rows):
    fields = {"method": "x", "epsilon": 0.1, "seed": 0, "seconds": 0, "relative_error": None, "wnrv": None}
    return [
        Result(estimate=mid, std_error=error, interval=(mid - 2 * error, mid + 2 * error), bounds=bounds,
               trusted=trusted, samples=9, exact=False, **fields)
        for mid, error, bounds, trusted in rows
    ]  # fmt: skip


def test_the_best_known_is_never_outside_any_bounds():
    refuted, rough = (0.1, 0.001, (1.0, 100.0), False), (3.0, 2.0, (0.5, 10.0), False)
    only_bounds = best_known(results(refuted))
    assert (estimate_text(only_bounds), only_bounds.standing) == ("1 to 100", "not trusted")
    held = best_known(results(refuted, rough))
    assert (held.estimate, held.interval, held.bounds) == (3, (1, 7), (1, 10))
    pinned = best_known(results(refuted, (5.0, 1.0, (0.9, 1.002), False)))
    assert (pinned.estimate, pinned.standing) == (close(1.001), "proven")
    assert best_known(results(rough, (4.0, 0.1, (1.0, 9.0), True))).standing == "checked but not proven"


@pytest.mark.parametrize("bounds", [(1.0, 100.0), (1.0, 1.002)])
def test_the_checks_on_a_file_stay_when_the_bounds_replace_an_estimate(bounds):
    refuted = replace(
        *results((0.1, 0.001, bounds, False)), warnings=("Too low.", *as_checks(["a row is hidden."]))
    )
    warnings = best_known([refuted]).warnings
    assert ("Check: a row is hidden." in warnings, "Too low." in warnings) == (True, False)
