"""Bounds that hold for certain, tightened as a run can afford it."""

from relcore.model import Tiers
from relcore.model.network import Network
from relcore.runs.crew import Crew
from relcore.runs.result import SMALLEST, Interval

_ROUNDING = 1e-12
_TIGHT = 1e-5


class Bounds:
    def __init__(self, network: Network, tiers: Tiers | None, crew: Crew) -> None:
        self._network, self._tiers, self._crew = network, tiers, crew
        self._low, self._high = (min(tiers.all_costs), max(tiers.all_costs)) if tiers else (0.0, 1.0)
        self.widest = (self._low, self._high)
        self._spent = 0.0

    @property
    def interval(self) -> Interval:
        low = self._low * (1 - _ROUNDING) if self._low >= SMALLEST else 0.0
        high = max(self._high * (1 + _ROUNDING), SMALLEST)
        return max(low, self.widest[0]), min(high, self.widest[1])

    @property
    def gap(self) -> float:
        """Half the distance between the bounds, as a share of their middle."""
        low, high = self.interval
        return (high - low) / (high + low) if high > SMALLEST else 0.0

    def narrow(self, low: float, high: float) -> None:
        self._low, self._high = max(self._low, low), min(self._high, high)

    def afford(self, seconds: float) -> None:
        """Tighten the bounds if `seconds` of work, by count and not by clock, is much more than they had."""
        if seconds < 4 * self._spent or self.gap <= _TIGHT:
            return
        self._spent = seconds
        if self._tiers:
            from relcore.hops.bounds import cost_bounds

            self.narrow(*self._crew.call(cost_bounds, self._network, self._tiers, seconds))
