"""The expected cost, where the distance between the terminals puts each state in a tier."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from relcore.auto import tuning
from relcore.auto.provers.tiers import PairsProver, TierProver
from relcore.errors import InputError, quoted
from relcore.figures import SMALLEST
from relcore.graph.distances import NO_PATH, Pair, farthest_pair
from relcore.graph.hop_limits import hop_limits, tier_of
from relcore.jit import Flag
from relcore.measures.contact import already_apart
from relcore.measures.tier_figures import bounded_tiers, certain_tiers, sampled_tiers
from relcore.methods.sampler import Batch, Sampler
from relcore.methods.tiers.conditioning import TierConditioning
from relcore.model import Tiers
from relcore.model.network import Network
from relcore.runs.context import Measure, Run
from relcore.runs.prover import Prover
from relcore.runs.result import Result
from relcore.runs.runner import Halted

_PAIRS_STREAM = 4
_AUTO_GB = 0.5


class HopsMeasure(Measure):
    question = "hops"
    tiers: Tiers

    def __init__(self, tiers: Tiers) -> None:
        self.tiers = tiers
        self._conditioning: TierConditioning | None = None
        self.range = (min(tiers.all_costs), max(tiers.all_costs))
        self.smallest = SMALLEST * max(1.0, self.range[1] / 1000)  # probabilities are held down to 1e-303
        self._certain_tier: int | None = None

    def obvious(self, run: Run) -> Result | None:
        """Where the tiers that can happen all cost the same. Notes a limit that no route meets."""
        tiers = self.tiers
        if why := already_apart(run):
            self._certain_tier = len(tiers.costs)
            return run.certain_result(tiers.all_costs[-1], why)
        closest, furthest = run.runner.call(_extremes, run.network)
        limits = hop_limits(run.network, tiers)
        best, worst = tier_of(closest.hops, limits), tier_of(furthest.hops, limits)
        reasons = []
        if best and closest.hops < NO_PATH:
            source, target = (quoted(run.scenario.nodes[node].name) for node in closest[:2])
            reasons.append(
                f"The limit of {_hops(tiers.max_hops[best - 1])} can never be met: "
                f"the shortest route from {source} to {target} has {_hops(closest.hops)}."
            )
        if len(set(tiers.all_costs[best : worst + 1])) > 1:
            run.notes += reasons
            return None
        cost = tiers.all_costs[best]
        if best == worst:
            self._certain_tier = best
            why = (
                f"No failure can change the tier, “{tiers.names[best]}”, so the cost is {cost:g} for certain."
            )
        else:
            why = f"Every tier that can happen costs {cost:g}, so that is the cost for certain."
            with suppress(Halted):
                run.runner.call(lambda _stop: self._start(run, min(_AUTO_GB, run.memory_gb)))
                self._narrow_tiers(run, 4 * tuning.GLANCE_WORK)
        return run.certain_result(cost, *reasons, why)

    def provers(self, run: Run, stop: Flag) -> list[Prover]:
        conditioning = self._start(run, min(_AUTO_GB, run.memory_gb / 2))
        rng = np.random.default_rng(run.seeds(_PAIRS_STREAM))
        return [TierProver(conditioning), PairsProver(conditioning, rng)]

    def solve_exactly(self, run: Run) -> Result:
        conditioning = run.runner.call(lambda _stop: self._start(run, run.memory_gb))
        known, growth = conditioning.known, conditioning.growth
        run.runner.latest = lambda: run.bounded_result("The run is not finished.") if growth.work else None
        while not known.is_cost_exact:
            if growth.is_full:
                raise InputError(
                    f"The exact expected cost needs more than the memory budget of {run.memory_gb:g} GB. "
                    "Use the method auto, which gives certain bounds and an estimate, or raise memory_gb."
                )
            stage = max(tuning.FIRST_STEP_WORK, min(growth.work / 2, max(0.2, growth.work / 10)))
            known = run.runner.call(conditioning.narrow_cost, stage, False)
            run.bounds.narrow(*known.cost_bounds)
            run.runner.report()
        with suppress(Halted):
            self._narrow_tiers(run, tuning.FINE_WORK)
        return run.certain_result(known.certain_cost) if known.is_exact else run.bounded_result()

    def prepare_parts(self, run: Run) -> None:
        assert self._conditioning
        least = tuning.FIRST_STEP_WORK / 5 if run.request.has_stop_rule else tuning.GLANCE_WORK
        self._narrow_tiers(run, max(least, self._conditioning.growth.work / 5))

    def with_parts(self, result: Result, sampler: Sampler | None, batch: Batch | None) -> Result:
        known = self._conditioning.known if self._conditioning else None
        if self._certain_tier is not None:
            tiers = certain_tiers(self.tiers, np.eye(1, len(self.tiers.names), self._certain_tier)[0])
        elif sampler and sampler.is_exact:
            tiers = certain_tiers(self.tiers, np.array(sampler.certain_tiers))
        elif sampler and batch and batch.parts:
            tiers = sampled_tiers(self.tiers, sampler, batch, known)
        elif known:
            tiers = bounded_tiers(self.tiers, known)
        else:
            return result
        return replace(result, tiers=tiers)

    def _start(self, run: Run, memory_gb: float) -> TierConditioning:
        self._conditioning = TierConditioning(run.network, self.tiers, memory_gb * 1e9)
        return self._conditioning

    def _narrow_tiers(self, run: Run, work: float) -> None:
        """Split the branches that matter to the tiers' probabilities, whether or not they do to the cost."""
        conditioning = self._conditioning
        assert conditioning
        growth, start = conditioning.growth, conditioning.growth.work
        while (
            not (conditioning.known.is_complete or growth.is_full) and (spent := growth.work - start) < work
        ):
            stage = min(work - spent, max(tuning.FIRST_STEP_WORK, spent, start / 20)) + 1e-6
            run.bounds.narrow(*run.runner.call(conditioning.narrow_tiers, stage).cost_bounds)


def _extremes(network: Network, stop: Flag) -> tuple[Pair, Pair]:
    """The terminals furthest apart with all that can be up, and with all that can be down."""
    failure = network.element_failure
    least_lost, most_lost = network.links_lost(failure == 1), network.links_lost(failure > 0)
    return farthest_pair(network, least_lost, stop), farthest_pair(network, most_lost, stop)


def _hops(count: int) -> str:
    return f"{count} hop{'' if count == 1 else 's'}"
