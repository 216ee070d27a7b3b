"""Users' functions that several tests share."""

import numpy as np

PLAIN_FILE = """\
def mine(network, count, rng):
    down = rng.random((count, len(network.failure))) < network.failure
    return network.apart(down)
"""


def plain(network, count, rng):
    return network.apart(rng.random((count, len(network.failure))) < network.failure)


def around(mean):
    """It pays no heed to the network, and is within a tenth of `mean`."""
    return lambda network, count, rng: mean * rng.uniform(0.9, 1.1, count)


def constant(value):
    return lambda network, count, rng: np.full(count, value)
