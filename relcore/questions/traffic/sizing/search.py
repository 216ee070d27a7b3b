"""Propose capacities on weighted states, and believe only what a fresh run proves.

Unless those are all the states, the search aims a little inside the target, and further by three standard
errors of its samples.
"""

import math
from collections.abc import Callable
from copy import copy
from dataclasses import replace
from itertools import count

import numpy as np

from relcore.auto.evidence import Evidence
from relcore.auto.route import Aim, Route
from relcore.errors import InputError
from relcore.methods.limits import PROOF_RISK
from relcore.methods.traffic.router import capacities_of
from relcore.model import Scenario
from relcore.model.layers import routed_layer
from relcore.model.network import Floats
from relcore.questions.traffic.answers import Sizing
from relcore.questions.traffic.loads import round_step
from relcore.questions.traffic.measure import TrafficMeasure
from relcore.questions.traffic.problem import Problem, problem_of
from relcore.questions.traffic.sizing.by_cuts import size_by_cuts
from relcore.questions.traffic.sizing.by_loads import size_by_loads
from relcore.questions.traffic.sizing.design_states import design_states
from relcore.questions.traffic.sizing.growth import most_growth
from relcore.questions.traffic.sizing.offer import Offer, offer_for
from relcore.runs.budget import Budget
from relcore.runs.context import Run
from relcore.runs.request import Request
from relcore.runs.result import Result
from relcore.runs.runner import Halted, Runner, spending
from relcore.runs.wording import half_width, number_text

SECONDS = 60.0
_TRIES = 5
_ROUNDING = 1e-11  # wider than the margin that certain bounds carry
_CHECK_SHARE, _CUTS_SHARE = 0.1, 0.35  # of the time limit
_ROUGHEST, _FINEST = 0.02, 1e-3  # the precision of a check


def size_links(scenario: Scenario, routing: str, target: float, step: float | None, budget: Budget) -> Sizing:
    """Stopped, or out of time, it returns what it has proven so far."""
    with spending(budget if budget.seconds else budget.part(at_most=SECONDS)) as runner:
        search = _Search(runner, budget.seed, target, step)
        search.run(runner.call(problem_of, scenario, routing))
    search.note(*runner.stop_notes("before the sizing was done"))
    return search.found


class _Search:
    def __init__(self, runner: Runner, seed: int, target: float, step: float | None) -> None:
        self._runner, self._seeds, self._target, self._step = runner, count(seed + 1), target, step
        self.found = Sizing(target=target, step=step or 0.0)

    def note(self, *notes: str) -> None:
        self.found = replace(self.found, notes=tuple(dict.fromkeys((*self.found.notes, *notes))))

    def run(self, problem: Problem) -> None:
        self._problem, scenario = problem, problem.scenario
        rng = np.random.default_rng(next(self._seeds))
        self._states = states = self._runner.call(design_states, problem, self._target, rng)
        offer = offer_for(scenario, self._step or round_step(states.peak[:1].max(initial=0.0)))
        self.found = replace(self.found, step=offer.step, length_unit=offer.length_unit)
        self._allowance = self._target * (1 + _ROUNDING - states.margin) - states.cut_off
        if self._allowance < 0 <= self._target - states.cut_off:
            self._allowance = (self._target - states.cut_off) / 2
        if self._allowance < 0:
            is_certain = states.certainly_cut_off > self._target
            chance = number_text(states.certainly_cut_off if is_certain else states.cut_off, 3)
            self.note(
                f"No capacities {'can' if is_certain else 'were found to'} meet the target: the chance "
                f"that a demand is cut off is {'at least' if is_certain else 'about'} {chance}. "
                "That takes more links."
            )
            return
        self.note(*offer.notes)
        if states.peak.max(initial=0.0) > 1e9 * offer.step:
            raise InputError(f"The step, {offer.step:g}, is too small for these loads. Give a larger one.")
        self._size(offer)
        if self.found.links and self.found.met:
            sized = capacities_of(routed_layer(self.found.applied_to(problem.given)))
            self.found = replace(self.found, growth_after=self._growth(sized, is_met=True))
        is_met = self.found.met and not self.found.links
        self.found = replace(self.found, growth=self._growth(problem.router.capacity, is_met))
        if is_met:
            self.found = replace(self.found, growth_after=self.found.growth)

    def _size(self, offer: Offer) -> None:
        def attempt(allowance: float) -> Result:
            steps = self._steps_within(offer, allowance)
            links, after = offer.upgrades(self._problem.scenario, steps), self._check(offer.capacity(steps))
            cost = math.fsum(link.cost for link in links)
            self.found = replace(self.found, links=links, cost=cost, after=after, met=self._meets(after))
            return after

        near = self._allowance + self._states.margin * self._target
        if self._runner.call(self._states.shortfall, offer.existing) <= near:
            attempt(math.inf)
        if not (self.found.met or self._until_met(attempt)):
            self.note("No fresh run proved the target met. Allow more seconds, or ease the target.")
        elif not self.found.links:
            self.note("The network meets the target as it is.")

    def _steps_within(self, offer: Offer, allowance: float) -> Floats:
        runner, states = self._runner, self._states
        if allowance == math.inf:
            return np.zeros(len(offer.length))
        designs = [runner.call(size_by_loads, states, offer, allowance)]
        if states.optimal:
            # A runner of its own, so that the search ends with time left to check what it found.
            # Its control is a copy, since this runner's time is charged to the budget already.
            with Runner(copy(runner.control), _CUTS_SHARE * (runner.time_limit - runner.seconds)) as brief:
                try:
                    brief.call(size_by_cuts, states.apart(), offer, allowance, designs[0], designs.append)
                except Halted:
                    self.note("The search ran out of time, so cheaper capacities may do.")
        return designs[-1]

    def _growth(self, capacity: Floats, is_met: bool) -> float | None:
        factors = []

        def attempt(allowance: float) -> Result | None:
            factor = self._runner.call(most_growth, self._states, capacity, allowance)
            factors.append(factor)
            return self._check(capacity / min(factor, 1e12)) if factor else None

        factor = factors[-1] if self._until_met(attempt) else None
        return max(factor or 1.0, 1.0) if is_met else factor

    def _until_met(self, attempt: Callable[[float], Result | None]) -> bool:
        """Each miss leaves the next attempt a smaller allowance."""
        allowance = self._allowance
        for tries in range(_TRIES):
            if (result := attempt(allowance)) is None or self._meets(result):
                return result is not None
            excess = result.proven_range[1] - self._target
            allowance = max(allowance / 2, allowance - excess - 2**tries * self._states.margin * self._target)
        return False

    def _meets(self, result: Result) -> bool:
        return result.proven_range[1] <= self._target * (1 + _ROUNDING) ** 2

    def _check(self, capacity: Floats) -> Result:
        """A run on new random numbers, until it is clear on which side of the target the answer lies."""
        problem, runner = self._problem, self._runner

        def is_decided(result: Result) -> bool:
            is_sharp = result.trusted and (half_width(result) or 0.0) <= _ROUGHEST
            is_far_below = result.proven_range[1] <= _ROUGHEST * self._target
            is_met = self._meets(result) and (is_sharp or is_far_below)
            return is_met or result.proven_range[0] > self._target

        router = (self._states.optimal or problem.router).with_capacity(capacity)
        measure = TrafficMeasure(problem.elements, router)
        run = Run(problem.failing, problem.network, measure, Request(seed=next(self._seeds)), runner)
        aim = Aim(
            max(_FINEST, self._states.margin / 6),
            _CHECK_SHARE * runner.time_limit,
            is_side_job=True,
            is_enough=is_decided,
            risk=PROOF_RISK / (1 + _TRIES),  # any one of the attempts may be the one that is believed
        )
        return Route(run, Evidence(run), aim).answer()
