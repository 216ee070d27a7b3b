import threading

import pytest

from relcore import catalogue
from relcore.errors import InputError
from relcore.measures.inspection import SPLITTING_METHODS, TRACED_METHODS, count_survivors, trace_sample
from relcore.runs.control import Control
from relcore.runs.runner import Halted
from tests import naive
from tests.support import bridge, close, from_edges


@pytest.mark.parametrize("method", TRACED_METHODS)
def test_traced_samples_follow_their_seed_and_average_to_the_answer(method):
    scenario = bridge(epsilon=0.5)
    traces = [trace_sample(scenario, method, seed, Control(), {"reduce": True}) for seed in range(100)]
    assert trace_sample(scenario, method, 0, Control()) == traces[0]
    assert sum(trace.steps[-1].value for trace in traces) / 100 == close(naive.unreliability(scenario), 0.3)


@pytest.mark.parametrize("method", SPLITTING_METHODS)
def test_each_level_estimates_the_chance_of_being_apart_at_its_time(method):
    found = count_survivors(bridge(epsilon=0.01), method, 1, Control(), {"factor": 3})
    assert found.factor == 3
    assert len(found.levels) > 3
    assert found.levels[-1].time == 1
    for level in found.levels:
        assert level.probability == close(naive.unreliability(bridge(epsilon=0.01**level.time)), 0.4)


@pytest.mark.parametrize(
    ("inspect", "network", "method", "message"),
    [
        (trace_sample, "bridge", "gs", "no steps to show"),
        (count_survivors, "bridge", "zva", "no levels to show"),
        (trace_sample, "shared-duct", "zva", "cannot take shocks.*Choose crude"),
        (count_survivors, "shared-duct", "splitting", "Choose gs or gs-gibbs"),
        (count_survivors, "dodecahedron-fines", "gs", "cannot take tiers. Open a network without"),
        (trace_sample, "grid-40", "crude", "too large to step through: 3,120"),
    ],
)
def test_refusals_say_what_to_do(inspect, network, method, message):
    with pytest.raises(InputError, match=message):
        inspect(catalogue.open_entry(network), method, 1, Control())


def test_there_is_nothing_to_show_when_the_answer_is_plain():
    with pytest.raises(InputError, match="already apart"):
        trace_sample(from_edges([("a", "b"), ("c", "d")], ["a", "d"]), "zva", 1, Control())
    with pytest.raises(InputError, match="never fail"):
        count_survivors(bridge(epsilon=0), "gs", 1, Control())


def test_a_long_look_can_be_cancelled():
    control = Control()
    threading.Timer(0.2, control.cancel).start()
    with pytest.raises(Halted):
        count_survivors(catalogue.open_entry("grid-40"), "gs", 1, control, {"pilot": 2000})
