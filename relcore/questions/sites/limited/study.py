"""One site's chance of having no route within its limit, and how often that happens.

Its tree grows in stages that double. After each, samples of what is open finish the job if that looks
quicker than the next stage.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from relcore.figures import OUTAGES_SHARE, SMALLEST, Figure, between_bounds, exactly, within_limits
from relcore.jit import Flag
from relcore.methods.conditioning.tree import apart_derivatives
from relcore.methods.flows import RepairFlows
from relcore.methods.limits import margin_at_any_time
from relcore.methods.reach.routes import FIRST_WORK, Routes, RouteTree
from relcore.methods.reach.samples import OpenRoutes
from relcore.model.network import Floats
from relcore.runs.bounds import Bounds

_SAMPLING_FROM = 2e-3  # less work than this does not pay for setting samples up
_SAMPLING = 3.0  # times the work on the tree so far
_PILOT, _MOST_AT_ONCE = 256, 2**17
_MOST_SAMPLINGS = 24  # in one study; each takes its share of the risk
_LOSS = 1e-4  # of a frequency, by not counting the very fastest states in full
_NEARLY_ALWAYS = 1 - 1e-8  # past this chance, a frequency is lost in rounding


class Repairs:
    """A frequency is the derivative of the chance along `flow`.

    For any set of states, that is the mean of R − E R over them, where R adds up `steps` over what is down.
    """

    def __init__(self, failure: Floats, rate: Floats) -> None:
        self.flow, self.flows = failure * rate, RepairFlows(failure, rate)
        self.steps = rate / np.where(failure < 1, 1 - failure, 1.0)
        self.mean = float(failure @ self.steps)
        self._by_steps = RepairFlows(failure, self.steps)

    def most_counted(self, loss: float) -> float:
        """Return a cap on R that lowers a frequency by `loss` at most."""
        return max(self._by_steps.fastest_end(loss), 2 * self.mean)


class Aim(NamedTuple):
    gap: float  # certain bounds will do if they are this close to their middle, as a share
    error: float  # and samples' limits if they are this close to the estimate
    risk: float  # that any limit of this study is wrong
    exact_work: float  # what is spent on an exact answer even if less would do
    work: float
    outages_work: float  # after this much, the chance alone will do


class Range(NamedTuple):
    value: float
    low: float
    high: float

    @property
    def spread(self) -> float:
        """The most that the value can be off, as a factor."""
        return max(self.value / self.low, self.high / self.value) if self.low > 0 else np.inf

    def within(self, other: "Range") -> "Range":
        low, high = max(self.low, other.low), min(self.high, other.high)
        return Range(min(max(self.value, low), high), low, high) if low <= high else other


class Reach(NamedTuple):
    """What is known of one site."""

    figure: Figure
    has_chance: bool  # to the precision that was asked
    frequency: float | None  # per hour, where it and the mean length of an outage are both proven
    lacks_outages: bool  # and more work could give them
    birnbaum: Floats | None = None  # by element: the derivative of `accounted`
    accounted: float = 0.0  # the part of the chance that was found state by state


UNKNOWN = Reach(between_bounds(0.0, 1.0), False, None, False)


class _Scores(NamedTuple):
    """Sums over samples. A pace is R − E R as a share of its cap, and 0 for a sample that has a route."""

    samples: float = 0.0
    hits: float = 0.0
    pace: float = 0.0
    pace_squares: float = 0.0

    def plus(self, other: "_Scores") -> "_Scores":
        return _Scores(*map(sum, zip(self, other, strict=True)))

    def times(self, factor: float) -> "_Scores":
        return _Scores(*(factor * total for total in self))


def study_site(
    routes: Routes,
    site: int,
    max_km: float,
    repairs: Repairs | None,
    aim: Aim,
    seeds: np.random.SeedSequence,
    stop: Flag,
) -> Reach:
    """It gives `birnbaum` too, which a caller with many sites may drop."""
    grown = RouteTree(routes, site, max_km)
    study = _Study(grown, repairs, aim, np.random.default_rng(seeds))
    return study.run(stop)._replace(birnbaum=study.birnbaum.clip(0.0), accounted=grown.low)


class _Study:
    def __init__(self, grown: RouteTree, repairs: Repairs | None, aim: Aim, rng: np.random.Generator) -> None:
        self._grown, self._repairs, self._aim, self._rng = grown, repairs, aim, rng
        self._spent, self._samplings, self._known = 0.0, 0, UNKNOWN
        self.birnbaum = np.zeros(len(grown.routes.failure))

    def run(self, stop: Flag) -> Reach:
        grown, aim, stage = self._grown, self._aim, max(FIRST_WORK, self._aim.exact_work)
        while not stop[0]:
            grown.grow(stage, stop)
            self._spent += stage
            self._take_tree()
            if self._is_done(self._known):
                break
            is_last = grown.is_full or self._spent + 2 * stage > aim.work
            if (is_last or stage >= _SAMPLING_FROM) and self._samplings < _MOST_SAMPLINGS:
                self._sample(aim.work if is_last else 2 * _SAMPLING * stage, is_last, stop)
            if is_last or self._is_done(self._known):
                break
            stage *= 2
        return self._known

    def _is_done(self, known: Reach) -> bool:
        return known.has_chance and not (known.lacks_outages and self._spent < self._aim.outages_work)

    def _take_tree(self) -> None:
        grown, repairs = self._grown, self._repairs
        self.birnbaum = apart_derivatives(grown.tree, grown.routes.failure)
        self._bounds = Bounds((0.0, 1.0))
        self._bounds.narrow(grown.low, grown.low + grown.open_risk)
        if repairs:
            # Some of these derivatives are below 0, which what is open makes up for.
            self._slope = float(self.birnbaum @ repairs.flow)
            low, high = repairs.flows.range_around(np.array(self._slope), np.array(grown.open_risk))
            # The failures that are not known are taken to last as long as those that are.
            value = self._slope * (1 + grown.open_risk / 2 / grown.low) if grown.low else 0.0
            self._frequency = Range(min(max(value, float(low)), float(high)), float(low), float(high))
        self._keep(self._by_bounds())

    def _keep(self, found: Reach) -> None:
        self._known = better(self._known, found)

    def _by_bounds(self) -> Reach:
        grown, (low, high) = self._grown, self._bounds.interval
        if not grown.open_risk and (grown.low == 0 or grown.low >= SMALLEST):
            figure, chance = exactly(grown.low), Range(grown.low, grown.low, grown.low)
        else:
            figure, chance = between_bounds(low, high), Range((low + high) / 2, low, high)
        has_chance = not grown.open_risk or self._bounds.gap <= self._aim.gap
        return self._reach(figure, has_chance, chance, self._frequency if self._repairs else None)

    def _reach(self, figure: Figure, has_chance: bool, chance: Range, frequency: Range | None) -> Reach:
        if frequency is None:
            return Reach(figure, has_chance, None, False)
        if figure.exact and not (figure.estimate and frequency.high):
            return Reach(figure, has_chance, 0.0, False)
        if chance.value > _NEARLY_ALWAYS or chance.high <= SMALLEST:
            return Reach(figure, has_chance, None, False)
        if frequency.spread * chance.spread <= 1 + OUTAGES_SHARE:
            return Reach(figure, has_chance, frequency.value, False)
        return Reach(figure, has_chance, None, bool(self._grown.open_risk))

    def _sample(self, most_work: float, is_last: bool, stop: Flag) -> None:
        """Go on while the end looks to be within `most_work`. The last sampling uses that up anyway."""
        grown, repairs = self._grown, self._repairs
        if grown.open_risk < SMALLEST:
            return
        self._samplings += 1
        loss = _LOSS * max(self._slope, 0.0) if repairs else 0.0
        cap, mean = (repairs.most_counted(loss) or 1.0, repairs.mean) if repairs else (1.0, 0.0)
        sampler = OpenRoutes(grown, repairs.steps if repairs else np.zeros(0))
        total, work, count = _Scores(), 0.0, _PILOT
        while True:
            drawn = sampler.draw(count, self._rng, stop)
            if stop[0]:
                return
            paces = (np.minimum(drawn.totals, cap) - mean) / cap
            total = total.plus(_Scores(count, len(paces), float(paces.sum()), float(paces @ paces)))
            work, self._spent = work + drawn.work, self._spent + drawn.work
            self._keep(self._by_samples(total, cap, loss))
            if self._is_done(self._known) or work >= most_work:
                return
            if not is_last and not self._is_done(self._by_samples(total.times(most_work / work), cap, loss)):
                return
            count = int(min(max(total.samples / 4, 4 * _PILOT), _MOST_AT_ONCE))

    def _by_samples(self, total: _Scores, cap: float, loss: float) -> Reach:
        grown, bounds = self._grown, self._bounds.interval
        risk = self._aim.risk / (2 * _MOST_SAMPLINGS)
        margins = margin_at_any_time(np.array([total.hits, total.pace_squares]), risk).tolist()
        unit = grown.open_risk / total.samples
        value, margin = grown.low + unit * total.hits, unit * margins[0]
        figure = within_limits(value, bounds, (value - margin, value + margin))
        chance, frequency = Range(figure.estimate, *figure.proven_range), None
        if self._repairs:
            value, margin = self._slope + cap * unit * total.pace, cap * unit * margins[1]
            frequency = Range(value, value - margin, value + margin + loss).within(self._frequency)
        return self._reach(figure, chance.spread <= 1 + self._aim.error, chance, frequency)


def better(old: Reach, new: Reach) -> Reach:
    """Return the sharper of two that are known of one site, within the certain bounds of both."""

    def roughness(known: Reach) -> tuple[bool, bool, int, float]:
        low, high = known.figure.proven_range
        return not known.has_chance, known.frequency is None, known.figure.rank, high - low

    best = min(new, old, key=roughness)
    if best.figure.exact:
        return best
    low, high = (
        max(old.figure.bounds[0], new.figure.bounds[0]),
        min(old.figure.bounds[1], new.figure.bounds[1]),
    )
    figure = replace(best.figure, estimate=min(max(best.figure.estimate, low), high), bounds=(low, high))
    return best._replace(figure=figure)
