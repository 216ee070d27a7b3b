"""Reruns the papers' tables beside the published figures: `python -m benchmarks.papers`.

The relative error (RE) is one sample's standard deviation over the exact unreliability. The exit
status is 1 if a figure that is held to a target misses it.
"""

import math
import sys
from collections.abc import Iterator

import relcore
from benchmarks.samplers import prepare

SEED = 1
BATCHES = 25  # about a second of work for each figure
SPLITTING_SAMPLES = 10_000

HEADLINE_CASES = (("arpanet", 1e-3), ("dodecahedron", 0.1), ("dodecahedron", 1e-3), ("almost-direct", 1e-4))
HEADLINE = {
    "paths": (2.85, 6.3, 10.7, 1.69),
    "zva": (1.39, 1.2, 0.057, 1.02),
    "paths-zva": (0.72, 1.08, 0.074, 0.185),
    "rvr": (20.9, 0.84, 0.71, None),
    "brd": (1.24, 0.95, 0.71, None),
    "azvrd": (0.97, 0.28, 0.016, None),
    "turnip": (None, 3.0, 4.3, None),
    "gs-gibbs": (None, 4.0, 7.7, None),
    "splitting": (None, 4.6, 8.6, None),
}
# The 2015 slides: rvr, brd and azvrd. K10 below ε = 0.1 is left out, since its printed values are wrong.
RECURSIONS = {
    ("arpanet", 0.5): (0.0633, 0.416, 0.427),
    ("arpanet", 0.1): (1.27, 2.01, 3.24),
    ("arpanet", 1e-5): (211, 1.26, 0.0982),
    ("dodecahedron", 0.5): (0.177, 0.917, 0.517),
    ("dodecahedron", 1e-5): (0.707, 0.707, 0.00158),
    ("grid-5", 0.5): (0.0266, 0.455, 0.101),
    ("grid-5", 0.1): (0.140, 1.09, 0.135),
    ("grid-5", 1e-3): (0.0158, 1.14, 0.0137),
    ("grid-5", 1e-5): (0.00158, 1.15, 0.00137),
    ("complete-6", 0.5): (0.115, 0.343, 0.112),
    ("complete-6", 0.1): (0.0178, 0.753, 0.0171),
    ("complete-6", 1e-3): (1.58e-5, 0.865, 1.58e-5),
    ("complete-10", 0.1): (0.333, 104, 0.595),
}
# 2009, Table 1.4: the half-width of paths-rqmc over that of paths, at 2^10 and 2^14 points.
SOBOL = {
    ("bridge", 0.1): (0.166, 0.0641),
    ("bridge", 0.01): (0.0968, 0.0301),
    ("bridge", 1e-3): (0.0662, 0.0116),
    ("dodecahedron", 0.1): (0.741, 0.556),
    ("dodecahedron", 0.01): (0.479, 0.275),
    ("dodecahedron", 1e-3): (0.430, 0.193),
}
RANDOMISATIONS = 500
# 2012, Table 1, perfect nodes: the estimate of gs and its relative standard error, from 10,000 samples.
SPLITTING = {0.1: (0.0028, 0.013), 1e-2: (2.05e-6, 0.019), 1e-4: (2.01e-12, 0.028), 1e-6: (1.96e-18, 0.035)}

Row = tuple[str, ...]
missed: list[str] = []


def relative_error(
    method: str, name: str, epsilon: float, samples: int | None = None, **options: int
) -> float:
    scenario = relcore.load(name).at(epsilon)
    samples = samples or BATCHES * prepare(method, scenario).batch_size
    result = relcore.estimate(scenario, method, samples=samples, seed=SEED, **options)
    return result.std_error * math.sqrt(result.samples) / relcore.estimate(scenario, "exact").estimate


def beside(measured: float, published: float, allowed: float = math.inf, case: str = "") -> str:
    if measured > allowed * published:
        missed.append(f"{case}: {measured:.3g} is over {allowed:g} × {published:g}")
    return f"{measured:.3g} ({published:g})"


def headline() -> Iterator[Row]:
    yield ("Method", *(f"{name}, ε = {epsilon:g}" for name, epsilon in HEADLINE_CASES))
    for method, figures in HEADLINE.items():
        cells = (
            beside(relative_error(method, *case), published, 1.5, f"{method} {case}") if published else ""
            for case, published in zip(HEADLINE_CASES, figures, strict=True)
        )
        yield (f"`{method}`", *cells)


def recursions() -> Iterator[Row]:
    methods = ("rvr", "brd", "azvrd")
    yield ("Network", "ε", *(f"`{method}`" for method in methods))
    for (name, epsilon), figures in RECURSIONS.items():
        errors = (relative_error(method, name, epsilon) for method in methods)
        yield (name, f"{epsilon:g}", *map(beside, errors, figures))


def sobol() -> Iterator[Row]:
    yield ("Network", "ε", "2^10 points", "2^14 points")
    for case, figures in SOBOL.items():
        plain = relative_error("paths", *case)
        cells = (
            beside(
                relative_error("paths-rqmc", *case, RANDOMISATIONS * points, points=points) / plain,
                published,
                2,
                f"paths-rqmc {case} at {points} points",
            )
            for points, published in zip((2**10, 2**14), figures, strict=True)
        )
        yield (case[0], f"{case[1]:g}", *cells)


def bridge() -> Iterator[Row]:
    polynomials = {"paths": (4, -8, -10, 42, -46, 22, -4), "paths-zva": (0, 4, -15, 20, -9, -3, 4, -1)}
    yield ("ε", *(f"`{method}`" for method in polynomials))
    for epsilon in (0.1, 1e-3):
        cells = []
        for method, factors in polynomials.items():
            samples = 10**6 if method == "paths" else 10**9  # the variance of paths-zva lies in rare branches
            result = relcore.estimate(relcore.load("bridge"), method, epsilon, samples=samples, seed=SEED)
            variance = sum(factor * epsilon**power for power, factor in enumerate(factors, 4))
            cells.append(beside(result.std_error**2 * result.samples, float(f"{variance:.3g}"), 1.05, method))
        yield (f"{epsilon:g}", *cells)


def splitting() -> Iterator[Row]:
    yield ("ε", "Exact", "Estimate", "Standard error over the estimate")
    for epsilon, (estimate, error) in SPLITTING.items():
        scenario = relcore.load("dodecahedron").at(epsilon)
        result = relcore.estimate(scenario, "gs", samples=SPLITTING_SAMPLES, seed=SEED)
        exact, measured = relcore.estimate(scenario, "exact").estimate, result.std_error / result.estimate
        yield (f"{epsilon:g}", f"{exact:.3g}", beside(result.estimate, estimate), beside(measured, error))


def main() -> int:
    print("Measured figures, with the published ones in brackets.")
    for title, rows in (
        ("RE of one sample (2010, Tables 1 to 3; 2015 slides). Target: at most 1.5 times", headline()),
        ("Half-width of paths-rqmc over that of paths (2009, Table 1.4). Target: at most twice", sobol()),
        ("Variance on the bridge (2010, Example 1). Target: the same", bridge()),
        ("RE of the recursions (2015 slides). A figure far too low has missed a rare branch", recursions()),
        ("gs on the dodecahedron (2012, Table 1)", splitting()),
    ):
        header = next(rows)
        print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
        for row in rows:
            print(f"| {' | '.join(row)} |", flush=True)
    print("", *(missed or ["Every target is met."]), sep="\n")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
