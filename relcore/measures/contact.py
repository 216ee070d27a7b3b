"""The chance that the terminals are apart."""

from relcore.auto import tuning
from relcore.auto.provers.clusters import Clusters
from relcore.auto.provers.conditioning import ConditioningProver
from relcore.auto.provers.dense import DenseProver
from relcore.auto.provers.likely_cuts import LikelyCuts
from relcore.auto.provers.remainder import Remainder
from relcore.auto.provers.skeleton import SkeletonProver
from relcore.auto.provers.sweeps import Sweeps
from relcore.errors import quoted
from relcore.graph.components import cut_off
from relcore.graph.subnetworks import in_series
from relcore.jit import Flag
from relcore.methods.frontier.sweeper import NARROWEST, Sweeper
from relcore.methods.monte_carlo import crude
from relcore.methods.reduced import InSeries
from relcore.methods.sampler import Sampler, Setup
from relcore.model.network import Network
from relcore.runs.context import Measure, Run
from relcore.runs.prover import Prover
from relcore.runs.result import Result

_MOST_NAMED = 8
_PROVER_STREAM = 4
_QUICK_WORK = 0.3
_COMMON = 1e-5  # plain simulation is worth a pilot only where the answer may be above this


class ContactMeasure(Measure):
    question = "contact"
    # The first two go by likely cuts and likely states; the others by the order of repairs.
    second_opinions = (("azvrd", "frontier"), ("turnip", "gs-gibbs"))

    def obvious(self, run: Run) -> Result | None:
        if why := already_apart(run):
            return run.certain_result(1.0, why)
        network = run.network
        if not network.link_failure.all() and not len(cut_off(network, network.element_failure > 0)):
            return run.certain_result(0.0, "The terminals are joined by links that never fail.")
        return None

    def provers(self, run: Run, stop: Flag) -> list[Prover]:
        sweeper = _sweeper(run)
        if sweeper.work_at(NARROWEST) <= tuning.SMALL_PART_WORK / 4:
            sweeper.improve_orders(tuning.SMALL_PART_WORK, stop)
        sweeper.solve_small_parts(tuning.SMALL_PART_WORK, stop)
        sweeps = Sweeps(sweeper, run.memory_gb)
        if not sweeper.unsolved:
            return [sweeps]
        network = in_series([part.network for part in sweeper.unsolved])
        self._remainder = left = Remainder(
            sweeper.certain, network, run.memory_gb / 3, run.seeds(_PROVER_STREAM)
        )
        for_skeleton, for_conditioning = handicaps(network)
        return [
            sweeps,
            DenseProver(left, tuning.FAVOURITE),
            SkeletonProver(left, for_skeleton),
            ConditioningProver(left, for_conditioning),
            LikelyCuts(left, tuning.SPECIALIST),
            Clusters(left, tuning.SPECIALIST),
        ]

    def plain_samplers(self, run: Run, stop: Flag) -> list[Sampler]:
        if run.bounds.interval[1] < _COMMON:
            return []
        return [InSeries(self._remainder.certain, crude.prepare(Setup(self._remainder.network, stop=stop)))]

    def solve_exactly(self, run: Run) -> Result:
        def start(stop: Flag) -> Sweeper:
            sweeper = _sweeper(run)
            if sweeper.exact_work <= _QUICK_WORK:
                sweeper.solve(run.memory_gb, stop)
            elif (
                sweeper.work_at(NARROWEST) <= _QUICK_WORK
            ):  # so that a run that is stopped has bounds to show
                sweeper.bound_within(0.002, run.memory_gb, stop)
            return sweeper

        sweeper = run.runner.call(start)
        if sweeper.unsolved:
            run.bounds.narrow(*sweeper.bounds)
            run.runner.fraction = lambda: sweeper.fraction_solved
            run.runner.call(sweeper.solve, run.memory_gb)
        return run.exact_result(sweeper.bounds[0])


def handicaps(network: Network) -> tuple[float, float]:
    """Return the skeleton's and conditioning's."""
    if len(network.terminals) > tuning.FEW_TERMINALS:
        return tuning.OUTSIDER, tuning.FAVOURITE
    has_many_shocks = len(network.covered_link) > 2 * network.link_count
    return tuning.FAVOURITE, tuning.FAVOURITE if has_many_shocks else tuning.OUTSIDER


def _sweeper(run: Run) -> Sweeper:
    """A sampler's option `reduce` is about its own samples, and not about the bounds that check them."""
    return Sweeper(run.network, run.request.chosen.is_sampler or run.request.options["reduce"])


def already_apart(run: Run) -> str | None:
    """Which terminals cannot reach the others even with all that can be up."""
    scenario, network = run.scenario, run.network
    apart = run.runner.call(lambda _stop: cut_off(network, network.element_failure == 1)).tolist()
    if not apart:
        return None
    reached = min(set(network.terminals.tolist()).difference(apart))
    names = ", ".join(quoted(scenario.nodes[node].name) for node in apart[:_MOST_NAMED])
    more = f" and {len(apart) - _MOST_NAMED} more" if len(apart) > _MOST_NAMED else ""
    return (
        f"The terminals are already apart: {names}{more} cannot reach {quoted(scenario.nodes[reached].name)}."
    )
