"""The search among sets of new links.

Small problems are searched in full. Otherwise a model of the likeliest cuts ranks whole sets of
links, so that links which help only together are found. The best sets are then solved, and the model
learns the cuts that they leave.
"""

import math
import random
from collections.abc import Iterable
from itertools import islice, zip_longest

from relcore.methods.frontier.sweeper import Sweeper
from relcore.model.network import network_of
from relcore.planning.improvement.cheapest import cheapest_designs, modelled
from relcore.planning.improvement.offer import Design, Offer
from relcore.planning.improvement.screening import CutModel
from relcore.questions.objective import Objective, Score
from relcore.runs.runner import Runner

_SEARCH_WORK = 5.0
_SKELETON_WORK = 0.03
_LEARNING_ROUNDS, _SWAPPING_ROUNDS = 12, 4
_FRESH_ROUNDS, _ADDING_ROUNDS, _REBUILDS = 16, 30, 40
_BEAM = 400


class Search:
    """Every step may raise `Halted`, which leaves `scores` as far as they got."""

    def __init__(self, runner: Runner, objective: Objective, offer: Offer, target: float | None) -> None:
        self._runner, self.objective, self.offer, self.target = runner, objective, offer, target
        self.network = network_of(objective.scenario)
        self._model = CutModel(self.network, offer, objective.weights)
        self.scores: dict[Design, Score] = {}

    def start(self) -> None:
        runner, network = self._runner, self.network
        self.solve([()])
        if self.objective.weights is not None:
            sweep_work = 2e-4 * network.link_count
        elif self.scores[()].estimate < 1:
            sweeper = runner.call(lambda _stop: Sweeper(network))
            # New links widen the frontier, and undo reductions.
            sweep_work = min(1.5 * sweeper.exact_work, _SKELETON_WORK + 4 * sweeper.work_at(64))
        else:
            sweep_work = 0.0
        self._affordable = max(16, int(_SEARCH_WORK / (0.002 + 2e-5 * network.link_count + sweep_work)))
        self._cuts = min(150, max(30, self._affordable // 4))

    def meets(self, design: Design) -> bool:
        return self.target is not None and self.scores[design].grade(self.target) == "pass"

    @property
    def best(self) -> Design:
        """The cheapest that meets the target. Failing that the lowest, and of equals the cheapest."""
        least = min(score.estimate for score in self.scores.values())
        chosen = list(filter(self.meets, self.scores)) or [
            design for design, score in self.scores.items() if score.estimate <= least * (1 + 1e-13)
        ]
        cheapest = min(map(self.offer.cost_of, chosen))
        chosen = [design for design in chosen if self.offer.cost_of(design) <= cheapest * (1 + 1e-12)]
        return min(chosen, key=lambda design: (len(design), self.scores[design].estimate, design))

    def try_all(self) -> bool:
        """All that are allowed, or all that are cheaper than one that meets the target, if they are few."""
        offer = self.offer
        if self.meets(best := self.best):
            offer = offer._replace(budget=offer.cost_of(best) * (1 - 1e-9) or -1.0)
        designs = list(islice(offer.every_design(), self._affordable + 1))
        if len(designs) > self._affordable:
            return False
        self.solve(designs)
        return True

    def try_promising(self) -> bool:
        runner, model = self._runner, self._model
        if not self._learn((), self._cuts):
            return True  # nothing can fail
        for _ in range(_LEARNING_ROUNDS):
            levels = runner.call(model.best_designs, _BEAM)
            leaders = [level[0] for level in levels[-self._useful_levels(levels) :]]
            new = [design for design in leaders if design not in self.scores]
            self.solve(new)
            if not new or not self._learn(min(new, key=lambda d: self.scores[d].estimate), self._cuts // 3):
                break
        in_turn = (
            design
            for rank in zip_longest(*levels[-self._useful_levels(levels) :])
            for design in rank
            if design
        )
        self.solve([*(level[0] for level in levels), *islice(in_turn, self._affordable // 4)])
        for _ in range(_SWAPPING_ROUNDS):
            best = self.best
            self.solve(model.best_swaps(best, max(2, self._affordable // (8 * max(1, len(best))))))
            if self.best == best:
                break
        return False

    def try_for_target(self, target: float) -> None:
        """Solve the model's cheapest design, until the model knows enough for that one to meet the target."""
        design: Design = ()
        aim = target
        if not self._learn(design, self._cuts):
            return
        for turn in range(_FRESH_ROUNDS + _ADDING_ROUNDS):
            # Where ever new cheap designs fall short, stop starting afresh and build on the last.
            start = design if turn >= _FRESH_ROUNDS else ()
            reach = self._runner.call(cheapest_designs, self._model, aim, start)
            self.solve(reach.designs)
            design = reach.designs[0]
            if self.meets(design) or not reach.is_met or (start and self.meets(self.best)):
                return
            if not self._learn(design, self._cuts // 3):  # the rest is in cuts too many to list
                known = modelled(self._model, design) / self.scores[design].bounds[1]
                aim = 0.995 * min(aim, target * max(known, 0.1))

    def try_rebuilding(self, target: float) -> None:
        """Take out a few links at a time, and let the model make up for them more cheaply."""
        rng, offer = random.Random(self.objective.seed), self.offer
        for _ in range(_REBUILDS):
            best = self.best
            if len(best) < 2 or not self.meets(best):
                return
            kept = tuple(sorted(rng.sample(best, max(1, len(best) - rng.choice((2, 3, 4))))))
            reach = self._runner.call(cheapest_designs, self._model, target, kept)
            design = reach.designs[0]
            if reach.is_met and offer.cost_of(design) < offer.cost_of(best) and design not in self.scores:
                self.solve([design])
                if not self.meets(design):
                    self._learn(design, self._cuts // 3)

    def try_parts_of_best(self) -> None:
        """Drop the least useful link again and again, for the curve and to shed links that do nothing."""
        design = self.best
        most = max(2, self._affordable // (2 * max(1, len(design))))
        while len(design) > 1:
            smaller = [design[:place] + design[place + 1 :] for place in range(len(design))][:most]
            self.solve(smaller)
            design = min(smaller, key=lambda other: self.scores[other].estimate)

    def solve(self, designs: Iterable[Design]) -> None:
        new = [design for design in dict.fromkeys(designs) if design not in self.scores]
        size = max(1, min(16, len(new) // 16))
        groups = [new[at : at + size] for at in range(0, len(new), size)]
        tasks = [([self.offer.built(self.network, design) for design in group],) for group in groups]
        for group, scores in zip(groups, self._runner.map_counted(self.objective.scores, tasks), strict=True):
            self.scores.update(zip(group, scores, strict=True))

    def _learn(self, design: Design, count: int) -> bool:
        return self._runner.call(self._model.learn, design, self.scores[design].focus, count)

    def _useful_levels(self, levels: list[list[Design]]) -> int:
        """More links are never worse, but under a budget a few dear ones may beat many cheap ones."""
        return len(levels) if math.isfinite(self.offer.budget) else 1
