"""The chance that a state fails any judge's test, with a figure for each of the judge's parts."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache

import numpy as np

from relcore.auto import tuning
from relcore.auto.provers.likely_states import LikelyStates
from relcore.errors import InputError
from relcore.figures import CLOSE, PROMISED_ERRORS, SMALLEST, Figure, exactly
from relcore.jit import Flag
from relcore.methods.limits import PROOF_RISK, binomial_limits
from relcore.methods.sampler import Batch, Sampler, Wrapped
from relcore.methods.states.elements import Elements
from relcore.methods.states.enumeration import Enumeration, OpenStates, PartsBatch, Settled
from relcore.methods.states.judge import Judge
from relcore.model.network import Bools
from relcore.runs.bounds import Bounds
from relcore.runs.context import Measure, Run
from relcore.runs.prover import Prover
from relcore.runs.result import Result
from relcore.runs.runner import Halted
from relcore.runs.sampling import Sampling
from relcore.runs.trust import HANDFUL

PARTS_WORK = 0.3
_PARTS_STREAM = 4
_BRIEF_WORK = 0.15  # for an exact answer that nobody asked for: until it ends, there are no bounds
_TREE_GB = 0.1  # growing it, and sampling from it, each take a copy


class JudgedMeasure(Measure):
    """Certain bounds from the likeliest states, and samples of the rest."""

    def __init__(self, question: str, elements: Elements, judge: Judge) -> None:
        self.question = question
        self.enumeration = Enumeration(elements, judge)
        self._sampled: tuple[Settled, PartsBatch] | None = None  # the samples, and what they add to

    def provers(self, run: Run, stop: Flag) -> list[Prover]:
        first_work = exact_work(run)
        if run.request.precision:
            first_work = min(first_work, _BRIEF_WORK)
        return [LikelyStates(self.enumeration, min(_TREE_GB, run.memory_gb / 4), first_work)]

    def solve_exactly(self, run: Run) -> Result:
        raise InputError(
            f"The question {self.question} has one method, auto, which is exact on small networks."
        )

    def prepare_parts(self, run: Run) -> None:
        """Bounds that are close for the whole may be far apart for a part that is a hundredth of it."""
        enumeration = self.enumeration
        if enumeration.judge.part_count and enumeration.tree.count and enumeration.settled.open_mass:
            with suppress(Halted):
                sampler = run.runner.call(lambda _stop: OpenStates(enumeration))
                sampling = Sampling(run, sampler, _PARTS_STREAM)
                sampling.until(None, None, lambda: sampling.work >= max(PARTS_WORK, enumeration.work / 2))

    def with_parts(self, result: Result, sampler: Sampler | None, batch: Batch | None) -> Result:
        """The parts are too many to work out for every result so far, so only their samples are kept."""
        inner = sampler.inner if isinstance(sampler, Wrapped) else sampler
        if isinstance(inner, OpenStates) and isinstance(batch, PartsBatch):
            self._sampled = inner.settled, batch
        return result

    def part_figures(self, whole: Figure) -> Callable[[int], Figure]:
        """Return each part's chance by its number: what is settled, plus a binomial share of what is open."""
        settled, batch = self._sampled or (self.enumeration.settled, None)
        open_mass = settled.open_mass
        count = batch.value.count if batch else 0

        @cache  # many parts have the same evidence
        def figure(low: float, hits: int) -> Figure:
            if not open_mass and (low == 0 or low >= SMALLEST):
                return exactly(low)
            bounds = Bounds((0.0, whole.bounds[1] if open_mass else 1.0))
            bounds.narrow(low, low + open_mass)
            share = hits / count if count else 0.0
            shares = binomial_limits(hits, count, PROOF_RISK / 2) if count else (0, 1)
            least, most = (low + open_mass * end for end in shares)
            # No part is likelier than the whole, whatever the noise in its samples.
            estimate = min(bounds.clip(low + open_mass * share), max(low, whole.estimate))
            spread = open_mass * math.sqrt(share * (1 - share) / (count or 1))
            is_proven = estimate >= SMALLEST and (most <= CLOSE * least or hits >= HANDFUL)
            return Figure(
                estimate=estimate,
                std_error=max(spread, max(estimate - least, most - estimate) / PROMISED_ERRORS),
                bounds=bounds.interval,
                limits=(least, most),
                trusted=is_proven,
                proven=is_proven,
            )

        return lambda part: figure(
            min(1.0, float(settled.parts[part])), int(batch.hits[part]) if batch else 0
        )

    def likeliest_failures(self, most: int) -> tuple[Bools, int]:
        """Return a row of elements for each set that fails while no part of it does, the likeliest first.

        With them comes the number of further sets that are as likely as the last. There is no set at all
        where the state with nothing down fails.
        """
        tree = self.enumeration.tree
        found = [tree.failed_in(state) for state in self.enumeration.settled.failed_states.tolist()]
        logs = np.log(tree.elements.failure).tolist()
        least: list[frozenset[int]] = []
        tied, last = 0, -math.inf
        # A set is likelier than any that holds it, so it is met first.
        weighed = ((math.fsum(logs[element] for element in failed), failed) for failed in found)
        for log, failed in sorted(weighed, key=lambda pair: -pair[0]):
            if len(least) == most and not math.isclose(log, last, rel_tol=1e-12):
                break
            if any(other <= failed for other in least):
                continue
            if len(least) == most:
                tied += 1
            else:
                least.append(failed)
                last = log
        marks = [[element in failed for element in range(len(logs))] for failed in least if failed]
        return np.array(marks, np.bool_).reshape(len(marks), len(logs)), tied


def exact_work(run: Run) -> float:
    """Return the most work that is worth spending on going through every state."""
    return min(tuning.POLISH_WORK, run.runner.time_limit / 4)
