"""What a run asks of any way to certain bounds."""

import math
from abc import ABC, abstractmethod

from relcore.figures import Interval
from relcore.jit import Flag
from relcore.methods.sampler import Sampler


class Prover(ABC):
    """A way to certain bounds, in steps that each cost a few times the one before."""

    name: str  # as the subject of a sentence: "the skeleton"
    bounds: Interval = (0.0, math.inf)
    work = 0.0  # so far
    next_work: float  # about what the next step will cost; infinite once no step would help
    handicap = 1.0  # it gets the work of the other provers, divided by this
    is_exact = False  # both bounds are the answer
    searches_cuts = False  # a result that is not proven needs the lower bound of such a prover

    @abstractmethod
    def step(self, known: Interval, stop: Flag) -> None:
        """Tighten `bounds`. `known` is the best of all provers' bounds so far."""

    def work_to_polish(self) -> float:
        """About how much more work would make it exact, or as good as."""
        return math.inf

    def samplers(self, stop: Flag) -> list[Sampler]:
        """Unbiased ways to sample what the bounds leave open, each with a true `ceiling`."""
        return []
