"""The order in which the methods work on the sites: first those that serve many at once, and last `auto`."""

from collections.abc import Callable
from functools import partial

import numpy as np

from relcore.figures import OUTAGES_SHARE, PROMISED_SHARE, Figure
from relcore.jit import Flag
from relcore.measures.running import contact_inside_task
from relcore.methods.sites.bounds import SlopeRequest
from relcore.methods.sites.conditioned import condition_sites
from relcore.model import Scenario
from relcore.model.network import Bools, Floats, Ints, Network
from relcore.questions.contact.outages.frequency import CHANCE_PRECISION, wide_frequency
from relcore.questions.sites.by_islands import Islands, Wanted
from relcore.questions.sites.knowledge import SiteKnowledge, allowed_error
from relcore.questions.sites.sweeps import sweeps_for
from relcore.runs.request import Request
from relcore.runs.result import Result
from relcore.runs.runner import InlineRunner, Runner

WORK_BY_ROUND = (2e-4, 1.5e-3, 1e-2)  # for each site that is open
_ALONE_WORK = 0.2  # about what `auto` takes for one site of a wide network
_ALONE_FREQUENCY_WORK = 3.0
_ISLAND_WORK = 0.03  # and what the islands take for a site that is hard for them
_ALONE_MARGIN = 0.9  # a row has a standard error, and no interval that bounds have narrowed
_SITES_A_TASK = 64
_WORTH_A_TRY = 2.0  # a step of more work than this is taken only if the like of it has closed some sites
_PROBED = 32
_GAP_FOR_OUTAGES = 2e-4  # what bounds leave open may have many more outages than its share of the chance
_OUTAGE_ERRORS = (0.35 * OUTAGES_SHARE, 0.6 * OUTAGES_SHARE)  # of the chance, and of the frequency


def conditioning_tasks(
    network: Network, sites: Ints, gap: float, work: float, wanted: SlopeRequest, each: int = _SITES_A_TASK
) -> list[tuple]:
    groups = np.array_split(sites, -(-len(sites) // each) or 1)
    return [(network, int(network.terminals[0]), group, gap, work, wanted) for group in groups]


class SiteEvidence:
    """`known` holds at every moment, so work that is halted leaves an answer."""

    def __init__(self, scenario: Scenario, network: Network, repair_rate: Floats | None = None) -> None:
        """The scenario and its network have the hub. With repair rates, the outages are wanted too."""
        self._scenario, self._network, self._repair_rate = scenario, network, repair_rate
        self._slopes = SlopeRequest(None if repair_rate is None else network.element_failure * repair_rate)
        self.known = SiteKnowledge(network, repair_rate)

    def gather(self, runner: Runner, precision: float, seed: int) -> None:
        """Raises `Halted`."""
        known, network = self.known, self._network
        lacks_chance = partial(known.lacks_chance, precision)

        def is_open() -> Bools:
            return lacks_chance() | known.lacks_outages

        runner.fraction = lambda: 1 - float(is_open().mean())
        sweeps, exact = sweeps_for(runner, network, self._slopes)
        known.take_in(exact)
        islands = Islands(runner, network, self._repair_rate, known, seed)
        # Every site gets its chance before any gets its outages.
        aims = [Wanted(lacks_chance, _ALONE_WORK, allowed_error(precision))]
        if self._repair_rate is not None:
            chance_error, frequency_error = _OUTAGE_ERRORS
            chance_error = min(chance_error, allowed_error(precision))
            aims.append(Wanted(is_open, _ALONE_FREQUENCY_WORK, chance_error, frequency_error))
        gap = min(precision, PROMISED_SHARE if self._repair_rate is None else _GAP_FOR_OUTAGES)
        do_sweeps_help = False
        for work in WORK_BY_ROUND:
            count = int(is_open().sum())
            is_worth_a_sweep = count and (do_sweeps_help or work * count < _WORTH_A_TRY)
            if is_worth_a_sweep and (swept := runner.call(sweeps.within, work * count)):
                known.take_in(swept)
                do_sweeps_help = int(is_open().sum()) < count
            if work == WORK_BY_ROUND[-1]:
                islands.gather(aims, work)
            self._condition(runner, is_open, gap, work)
        islands.gather(aims)
        self._one_by_one(
            runner, lacks_chance(), Request(precision=_ALONE_MARGIN * precision, seed=seed), None
        )
        request = Request(precision=min(precision, CHANCE_PRECISION), seed=seed)
        self._one_by_one(runner, known.lacks_outages, request, self._repair_rate)

    def _condition(self, runner: Runner, is_open: Callable[[], Bools], gap: float, work: float) -> None:
        """Conditioning suits sites that have a source nearby, so it is tried on a few before the rest."""
        sites = np.flatnonzero(is_open()).astype(np.int32)
        is_probed = np.arange(len(sites)) % (len(sites) // _PROBED or 1) == 0
        for group, each in ((sites[is_probed], _PROBED // 4), (sites[~is_probed], _SITES_A_TASK)):
            if not len(group):
                return
            tasks = conditioning_tasks(self._network, group, gap, work, self._slopes, each)
            for bounds in runner.map(condition_sites, tasks):
                self.known.take_in(bounds)
            closed_share = 1 - is_open()[group].mean()
            if closed_share * _ISLAND_WORK < work and work * len(sites) > _WORTH_A_TRY / 4:
                return

    def _one_by_one(self, runner: Runner, is_open: Bools, request: Request, rate: Floats | None) -> None:
        known, network, sites = self.known, self._network, np.flatnonzero(is_open)
        sites = sites[np.argsort(-known.chance.value[sites] * (known.low[sites] > 0), kind="stable")].tolist()
        pairs = (network.with_terminals([network.terminals[0], site]) for site in sites)
        tasks = ((self._scenario, pair, request, rate) for pair in pairs)
        for site, (result, frequency) in zip(sites, runner.map(_alone, tasks), strict=True):
            known.take_result(site, result)
            if frequency:
                known.take_frequency(site, frequency)


def _alone(
    scenario: Scenario, network: Network, request: Request, repair_rate: Floats | None, stop: Flag
) -> tuple[Result, Figure | None]:
    """Return one site's chance by `auto` and, with repair rates, its frequency."""
    result = contact_inside_task(scenario, network, request, stop)
    if repair_rate is None or not result.proven:
        return result, None
    runner = InlineRunner(stop)
    return result, wide_frequency(runner, scenario, network, repair_rate, result, _ALONE_FREQUENCY_WORK)
