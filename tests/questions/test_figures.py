import copy
import pickle

from hypothesis import given
from hypothesis import strategies as st

from relcore.figures import Figure, between_bounds, exactly, maximum, weighted_sum
from relcore.messages import as_checks, kind_of, of_kind
from tests.support import close

SAMPLED = Figure(
    estimate=1.0, std_error=0.01, bounds=(0.1, 9.0), limits=(0.96, 1.04), trusted=True, proven=True
)


def test_the_proven_range_takes_in_the_samples_limits():
    assert SAMPLED.proven_range == (0.96, 1.04)
    assert [SAMPLED.grade(target) for target in (1.045, 1.0, 0.955)] == ["pass", "undecided", "fail"]
    checked = Figure(estimate=1.0, std_error=0.01, bounds=(0.1, 9.0), trusted=True)
    assert checked.proven_range == (0.1, 9.0)


def test_a_maximum_is_in_doubt_only_through_rows_that_could_be_the_largest():
    assert maximum([exactly(0.5), between_bounds(0.0, 0.4)]) == exactly(0.5)
    open_to_doubt = maximum([exactly(0.5), between_bounds(0.0, 0.6)])
    assert (open_to_doubt.trusted, open_to_doubt.bounds) == (False, (0.5, 0.6))


def test_a_sum_has_the_weakest_standing_of_the_rows_that_count():
    total = weighted_sum([exactly(2.0), SAMPLED, between_bounds(0.0, 1.0)], [1, 10, 0])
    assert (total.standing, total.estimate) == ("proven", 12)
    assert total.proven_range == close((11.6, 12.4))


@given(st.lists(st.lists(st.floats(0, 1), min_size=3, max_size=3).map(sorted), min_size=1, max_size=5))
def test_bounds_on_a_sum_and_a_maximum_hold_the_truth(rows):
    figures, truths = [between_bounds(low, high) for low, _, high in rows], [truth for _, truth, _ in rows]
    low, high = maximum(figures).proven_range
    assert low <= max(truths) <= high
    low, high = weighted_sum(figures, [1] * len(rows)).proven_range
    assert low * (1 - 1e-12) <= sum(truths) <= high * (1 + 1e-12)


def test_a_message_is_a_string_whose_kind_survives_copying_and_does_not_come_from_its_words():
    [check] = as_checks(["miles."])
    assert check == "Check: miles."
    for twin in (pickle.loads(pickle.dumps(check)), copy.deepcopy(check)):
        assert (kind_of(twin), twin.subject) == ("check", "miles.")
    assert not of_kind(["Check: a label that only looks like one."], "check")
