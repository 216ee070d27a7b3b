"""The sum over all cuts: for networks in which most nodes are neighbours.

For a cut to fail, each node of its smaller side must lose most of its links.
"""

import math

from relcore.auto.provers.remainder import Remainder, RemainderProver
from relcore.figures import Interval
from relcore.jit import Flag
from relcore.methods.cut_bounds.dense import dense_bounds, is_dense


class DenseProver(RemainderProver):
    name = "the sum over all cuts"

    def __init__(self, remainder: Remainder, handicap: float) -> None:
        super().__init__(remainder, handicap)
        self.next_work = 3e-4 + 3e-7 * self.network.link_count if is_dense(self.network) else math.inf

    def step(self, known: Interval, stop: Flag) -> None:
        self.found(*dense_bounds(self.network, stop))
        self.work, self.next_work = self.next_work, math.inf
