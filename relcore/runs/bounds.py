"""What is known of the answer for certain."""

from relcore.figures import CLOSE, SMALLEST, Interval

_ROUNDING = 1e-12


class Bounds:
    def __init__(self, widest: Interval) -> None:
        self.widest = widest
        self._low, self._high = widest

    @property
    def interval(self) -> Interval:
        low = min(self._low, self._high) * (1 - _ROUNDING) if self._low >= SMALLEST else 0.0
        high = max(self._high * (1 + _ROUNDING), SMALLEST)
        return max(low, self.widest[0]), min(high, self.widest[1])

    @property
    def gap(self) -> float:
        """Half the distance between the bounds, as a share of their middle."""
        low, high = self.interval
        return (high - low) / (high + low) if high > SMALLEST else 0.0

    @property
    def are_close(self) -> bool:
        low, high = self.interval
        return high <= CLOSE * low

    def narrow(self, low: float, high: float) -> None:
        self._low, self._high = max(self._low, low), min(self._high, high)

    def clip(self, value: float) -> float:
        low, high = self.interval
        return min(max(value, low), high)
