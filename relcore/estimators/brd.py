"""Balanced recursive decomposition (Cancela, El Khadiri, Rubino and Tuffin 2015).

The recursion of `rvr` with every branch equally likely. None is rare, so the relative error is bounded.
"""

from relcore.estimators.branching import BALANCED
from relcore.estimators.sampler import Sampler, Setup
from relcore.estimators.tree_sampler import ORDER, ROULETTE, TreeSampler

OPTIONS = (ORDER, ROULETTE)


def prepare(setup: Setup) -> Sampler:
    return TreeSampler(setup, BALANCED, on_cuts=True)
