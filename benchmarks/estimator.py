"""A user's crude sampling against the built-in one, on the dodecahedron: `python -m benchmarks.estimator`.

All draw the same number of samples through `relcore.estimate` on one worker, in turns, and the least CPU
time of each counts. The exit status is 1 if at some ε no five lines of NumPy come within three times.
"""

import sys
import time

import numba
import numpy as np

import relcore

EPSILONS = (0.1, 0.01, 1e-3, 1e-6)
SAMPLES, TURNS, MOST_RATIO = 10_000_000, 3, 3.0


def every_element(network, count, rng):
    return network.apart(rng.random((count, len(network.failure))) < network.failure)


def only_failures(network, count, rng):
    """An element is down in each state that a Poisson process of rate −log(1 − q) hits."""
    down = np.zeros((count, len(network.failure)), bool)
    elements = np.repeat(np.arange(down.shape[1]), rng.poisson(-count * np.log1p(-network.failure)))
    down.ravel()[rng.integers(count, size=len(elements)) * down.shape[1] + elements] = True
    return network.apart(down)


@numba.njit(nogil=True)
def gaps_in_numba(network, count, rng):
    down = np.zeros((count, len(network.failure)), np.bool_)
    for element, chance in enumerate(network.failure):
        mean_gap = -1 / np.log1p(-chance)
        state = np.floor(mean_gap * rng.standard_exponential())
        while state < count:
            down[int(state), element] = True
            state += 1 + np.floor(mean_gap * rng.standard_exponential())
    return network.apart(down)


def numbers_alone(network, count, rng):
    """No estimator: what `every_element` spends on its random numbers."""
    rng.random((count, len(network.failure)))
    return np.zeros(count, bool)


IN_NUMPY = (every_element, only_failures)
METHODS = ("crude", *IN_NUMPY, gaps_in_numba, numbers_alone)


def nanoseconds_a_sample(method, epsilon, samples=SAMPLES):
    scenario, start = relcore.load("dodecahedron").at(epsilon), time.process_time()
    relcore.estimate(scenario, method, samples=samples, seed=1, workers=1)
    return 1e9 * (time.process_time() - start) / samples


def main() -> int:
    for method in METHODS:  # compile
        nanoseconds_a_sample(method, 0.1, 1000)
    names = " | ".join(f"`{method.__name__}`" for method in METHODS[1:])
    print(f"| ε | `crude`, ns a sample | {names} |\n|{'---|' * (1 + len(METHODS))}")
    too_slow = False
    for epsilon in EPSILONS:
        turns = [[nanoseconds_a_sample(method, epsilon) for method in METHODS] for _ in range(TURNS)]
        built_in, *others = np.min(turns, axis=0)
        ratios = [other / built_in for other in others]
        print(
            f"| {epsilon:g} | {built_in:.1f} | {' | '.join(f'{ratio:.1f} ×' for ratio in ratios)} |",
            flush=True,
        )
        too_slow |= min(ratios[: len(IN_NUMPY)]) > MOST_RATIO
    return int(too_slow)


if __name__ == "__main__":
    sys.exit(main())
