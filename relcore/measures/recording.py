"""Recording a judge's verdicts, so that they can be replayed at other probabilities."""

import numpy as np

from relcore.jit import Flag
from relcore.methods.replay.states import StatesReplay
from relcore.methods.states.elements import Elements, links_down
from relcore.methods.states.enumeration import Enumeration
from relcore.methods.states.judge import Judge
from relcore.methods.states.tree import Remainder
from relcore.model.network import Bools
from relcore.runs.runner import Runner

_TREE_SHARE, _TREE_BYTES = 0.25, 5e7
_NEGLIGIBLE = 1e-4  # of what has failed: less than this left open needs no more states or samples
_FIRST_WORK = 0.01
_MOST_SAMPLE_BYTES = 1e8
_ENOUGH_FAILURES = 10_000
_STREAM = 7


def record_states(
    runner: Runner, elements: Elements, judge: Judge, work: float, seed: int, must_be_exact: bool
) -> StatesReplay:
    """Raises `Halted`."""
    enumeration = Enumeration(elements, judge)

    def is_open() -> bool:
        settled = enumeration.settled
        return settled.open_mass > (0 if must_be_exact else _NEGLIGIBLE * settled.failed_mass)

    while is_open() and enumeration.work < _TREE_SHARE * work and enumeration.tree.bytes < _TREE_BYTES:
        runner.call(enumeration.grow, max(_FIRST_WORK, enumeration.work / 2), _TREE_BYTES)
    remainder = enumeration.tree.remainder()
    size = max(1, min(judge.most_states, int(0.05 / enumeration.state_work)))
    batches = int(work / (size * enumeration.state_work)) if is_open() and not must_be_exact else 0
    seeds = np.random.SeedSequence(seed, spawn_key=(_STREAM,)).spawn(batches)
    found, count = [np.zeros((0, len(elements.failure)), np.bool_)], 0
    most = min(_ENOUGH_FAILURES, _MOST_SAMPLE_BYTES / 8 / max(1, len(elements.failure)))
    for failed in runner.map(_failures_among, ((remainder, judge, size, own) for own in seeds)):
        found.append(failed)
        count += size
        if sum(map(len, found)) >= most:
            break
    return StatesReplay(enumeration, remainder, np.concatenate(found), count)


def _failures_among(
    remainder: Remainder, judge: Judge, count: int, seeds: np.random.SeedSequence, stop: Flag
) -> Bools:
    failed = remainder.draw_elements(count, np.random.default_rng(seeds))
    return failed[judge.copy().judge(links_down(remainder.elements, failed), stop).fails]
