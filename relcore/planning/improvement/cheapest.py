"""The cheapest sets of links that meet a target in the model of known cuts, by a beam search."""

from typing import NamedTuple

import numpy as np

from relcore.figures import ROUNDING
from relcore.jit import Flag
from relcore.model.network import Floats
from relcore.planning.improvement.offer import Design
from relcore.planning.improvement.screening import CutModel

_BEAM, _MOST_GROUPS, _KEPT = 48, 48, 4
_TINY_STEP = 1e-6


class Reach(NamedTuple):
    designs: list[Design]  # the cheapest first; or the one that comes closest
    is_met: bool


class _Gap:
    """A target binds each site, or the terminals as one group. Values are multiples of the target."""

    def __init__(self, model: CutModel, target: float) -> None:
        cuts = model.cuts
        self.weights = np.exp(np.minimum(cuts.log_probability - np.log(target), 690))
        hits = np.ones((1, len(self.weights))) if model.weights is None else cuts.victims.T[model.weights > 0]
        hits = np.unique(hits, axis=0).astype(np.float64)
        values = hits @ self.weights
        self.hits = hits[np.argsort(-values, kind="stable")[: min(_MOST_GROUPS, max(1, (values > 1).sum()))]]

    def excess(self, weights: Floats, factors: Floats) -> Floats:
        """For each column of `factors`: the sum of the logarithms by which groups miss the target."""
        return np.log(np.maximum((self.hits * weights) @ factors / (1 + ROUNDING), 1.0)).sum(axis=0)


def modelled(model: CutModel, design: Design) -> float:
    """What the known cuts make of the worst group, with `design` built."""
    cuts = model.cuts
    chances = np.exp(cuts.log_probability) * model.factors(cuts, np.array(design, int)).prod(axis=1)
    if model.weights is None:
        return float(chances.sum())
    return float((chances @ cuts.victims)[model.weights > 0].max())


def cheapest_designs(model: CutModel, target: float, start: Design, stop: Flag) -> Reach:
    """Each is `start` with some links added."""
    offer, cuts, gap = model.offer, model.cuts, _Gap(model, target)
    weights = gap.weights * model.factors(cuts, np.array(start, int)).prod(axis=1)
    in_play = np.setdiff1d(model.in_play(cuts, np.log1p(weights) * gap.hits.any(axis=0)), start)
    factors, cost = model.factors(cuts, in_play), offer.cost[in_play]
    first_excess = float(gap.excess(weights, np.ones((len(weights), 1)))[0])
    beam: dict[Design, float] = {(): first_excess}  # by places in `in_play`
    met: dict[Design, float] = {} if first_excess else {(): 0.0}
    closest: tuple[float, Design] = (first_excess, ())
    budget = offer.allowance - offer.cost_of(start)

    def excess_with(design: Design, more: Floats) -> Floats:
        return gap.excess(weights * factors[:, list(design)].prod(axis=1), more)

    def pruned(design: Design) -> Design:
        for place in sorted(design, key=lambda place: -cost[place]):
            rest = tuple(other for other in design if other != place)
            design = design if excess_with(rest, np.ones((len(weights), 1)))[0] else rest
        return design

    for _ in range(offer.most_links - len(start) if first_excess and len(in_play) else 0):
        if stop[0] or not beam:
            break
        designs = list(beam)
        excess = np.array([excess_with(design, factors) for design in designs])
        costs = np.array([cost[list(design)].sum() for design in designs])[:, np.newaxis] + cost
        is_allowed = (costs <= budget) & (
            excess < np.array(list(beam.values()))[:, np.newaxis] * (1 - _TINY_STEP)
        )
        for row, design in enumerate(designs):
            is_allowed[row, list(design)] = False
        for design in _best(designs, costs, is_allowed & (excess == 0), _BEAM // 2):
            lean = pruned(design)
            met[lean] = float(cost[list(lean)].sum())
        is_allowed &= (excess > 0) & (costs < min(met.values(), default=np.inf))
        # Half of the beam goes by the cost of what has been gained, and half by the gain alone.
        with np.errstate(divide="ignore", invalid="ignore"):
            thrifty = _best(designs, costs / (first_excess - excess), is_allowed, _BEAM // 2)
        bold = _best(designs, excess * (1 + 1e-3 * costs / max(costs.max(), 1e-300)), is_allowed, _BEAM // 2)
        beam = {design: float(excess[at]) for design, at in (thrifty | bold).items()}
        closest = min([closest, *((left, design) for design, left in beam.items())])
    best = sorted(met, key=lambda design: (met[design], len(design)))[:_KEPT] or [closest[1]]
    return Reach([tuple(sorted((*start, *in_play[list(design)].tolist()))) for design in best], bool(met))


def _best(
    designs: list[Design], ranks: Floats, is_allowed: np.ndarray, count: int
) -> dict[Design, tuple[int, int]]:
    """The allowed extensions of least rank, each with its row and column."""
    allowed = np.flatnonzero(is_allowed)
    chosen: dict[Design, tuple[int, int]] = {}
    for position in allowed[np.argsort(ranks.flat[allowed], kind="stable")].tolist():
        row, column = divmod(position, ranks.shape[1])
        chosen.setdefault(tuple(sorted((*designs[row], column))), (row, column))
        if len(chosen) == count:
            break
    return chosen
