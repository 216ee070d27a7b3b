"""`uncertainty` beside RePyability's: `python -m benchmarks.uncertain_peer` (needs the `bench` extra).

RePyability takes a block diagram, so the network is one that is also such a diagram: two routes of two
links each, and a direct link. Each class is one of its populations, with the same law on the odds.
"""

import math

import numpy as np
from repyability import NonRepairableRBD
from scipy.stats import norm
from surpyval import FixedEventProbability

import relcore
from tests.support import from_edges

CLASSES = {"buried": (0.02, 3, ("1", "2", "5")), "aerial": (0.1, 4, ("3", "4"))}  # probability, spread, links
EDGES = ["su", "ut", "sv", "vt", "st"]
BLOCKS = [
    ("in", "1"),
    ("1", "2"),
    ("in", "3"),
    ("3", "4"),
    ("in", "5"),
    ("2", "out"),
    ("4", "out"),
    ("5", "out"),
]


class LognormalOdds:
    def __init__(self, chance, spread):
        self._odds, self._sigma = chance / (1 - chance), math.log(spread) / norm.ppf(0.95)

    def ppf(self, share):
        odds = self._odds * np.exp(self._sigma * norm.ppf(share))
        return odds / (1 + odds)


def theirs():
    models, doubts = {}, {}
    for chance, spread, links in CLASSES.values():
        model = FixedEventProbability.from_params(chance)
        models |= dict.fromkeys(links, model)
        doubts[links] = {"p": LognormalOdds(chance, spread)}
    found = NonRepairableRBD(BLOCKS, models).sf_uncertainty(
        uncertainty=doubts, n_draws=2**14, seed=1, sampling="sobol"
    )
    return np.percentile(1 - np.ravel(found.samples), [5, 50, 95])


def ours():
    classes = [
        {"id": name, "failure": chance, "spread": spread} for name, (chance, spread, _) in CLASSES.items()
    ]
    laws = {("link", link): f"class {name}" for name, (*_, links) in CLASSES.items() for link in links}
    found = relcore.uncertainty(from_edges(EDGES, "st", classes=classes).with_laws(laws))
    return np.array([found.low, found.median, found.high])


if __name__ == "__main__":
    one, other = ours(), theirs()
    print(f"Percentiles {one} and {other}: they differ by {np.abs(one / other - 1).max():.2%} at most.")
