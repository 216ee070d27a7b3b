"""The figures for hop limits in docs/benchmarks.md: `python -m benchmarks.tiers [PART ...]`.

Times are CPU seconds on one worker, with every kernel compiled beforehand.
"""

import random
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace
from statistics import median
from typing import Any

import networkx as nx
import numpy as np

from relcore import Result, estimate
from relcore.catalogue import open_entry
from relcore.jit import new_flag
from relcore.methods.pathcut import pathcut
from relcore.methods.pathcut.heuristics import VERSIONS, RegionSearch
from relcore.methods.sampler import Setup
from relcore.model import Fixed, Scenario, Shock, Tiers
from relcore.model.network import network_of
from tests.methods.conditioning.cases import dodecahedron, grid
from tests.support import from_edges, keeps_promise, references

FINED = {
    "dodecahedron": dodecahedron(),
    "8×8 grid": grid(8, [18, 36], tiers=Tiers((5, 10), (0, 10, 1000))),
}
# Table 4 of Robledo and Sartor: the side, the terminals, the distances of the region, and their Pr(z).
PAPERS_GRIDS = (
    (8, (18, 36), (6, 10), 1.895e-4),
    (8, (18, 45), (8, 12), 1.974e-4),
    (15, (67, 172), (10, 20), 2.529e-6),
    (15, (64, 176), (18, 24), 9.575e-9),
)


def timed(scenario: Scenario, method: str, **settings: Any) -> tuple[Result, float]:
    estimate(scenario, method, samples=100, seconds=0.5, workers=1)
    started = time.process_time()
    result = estimate(scenario, method, seed=1, workers=1, **settings)
    return result, time.process_time() - started


def reference_rows() -> None:
    """auto with no stop rule, and how far it is outside each reference's own bounds."""
    for row in references("hops"):
        result, seconds = timed(row.scenario, "auto")
        miss = max(0, row.low / result.estimate - 1, result.estimate / row.high - 1)
        print(f"{row!s:40} off by {miss:.1e}  trusted {result.trusted}  {seconds:.2f} s")


def heuristics() -> None:
    """Pr(z) over the paper's, with links at 0.99, and over 21 draws from its triangular law around 0.99."""
    default = next(option.default for option in pathcut.OPTIONS if option.name == "iterations")
    for side, terminals, (least, most), published in PAPERS_GRIDS:
        scenario = grid(side, terminals, tiers=Tiers((least - 1, most), (0, 1, 2)), epsilon=0.01)
        for iterations in (default, 200):
            shares, seconds = [], []
            for seed in range(22):
                rng, network = np.random.default_rng(seed), network_of(scenario)
                if seed:
                    network = network._replace(
                        link_failure=rng.triangular(0.005, 0.01, 0.015, network.link_count)
                    )
                started = time.process_time()
                region = RegionSearch(network, scenario.tiers, rng, new_flag()).best_region(
                    1, VERSIONS, iterations
                )
                seconds.append(time.process_time() - started)
                shares.append(region.probability / published if region else 0.0)
            drawn = f"median {median(shares[1:]):.2f} ({min(shares[1:]):.2f} to {max(shares[1:]):.2f})"
            print(
                f"{side}×{side}, {least} to {most} hops, {iterations:3} iterations: "
                f"at 0.99 {shares[0]:.2f}, {drawn}, {median(seconds):.2f} s"
            )


def efficiency() -> None:
    """Variance × time of crude over pathcut's, at the paper's 10⁷ samples, the heuristics' time included."""
    for name, base in FINED.items():
        for reliability in (0.9, 0.95, 0.99):
            scenario = base.at(1 - reliability)
            # Samples seldom meet the dearest tier, so take both variances from the tiers' probabilities.
            truth = estimate(scenario, precision=1e-3, seed=1)
            chances = np.array([tier.probability for tier in truth.tiers])
            costs = np.array(scenario.tiers.all_costs)
            left = chances.copy()
            for region in pathcut.find_regions(Setup(network_of(scenario), scenario.tiers)):
                left[region.tier] -= region.probability
            variances = [
                part.sum() * (part * costs**2).sum() - (part * costs).sum() ** 2 for part in (chances, left)
            ]
            seconds = [timed(scenario, method, samples=10**7)[1] for method in ("crude", "pathcut")]
            less, slower = variances[0] / variances[1], seconds[1] / seconds[0]
            print(f"{name:13} {reliability}: variance ÷{less:,.0f}, time ×{slower:.1f}: {less / slower:,.1f}")


def auto_against_pathcut() -> None:
    """The time to a trusted ±0.1% at link reliability 0.99."""
    for name, scenario in FINED.items():
        auto = median(timed(scenario.at(0.01), "auto", precision=1e-3)[1] for _ in range(5))
        plan = timed(scenario.at(0.01), "pathcut", precision=1e-3)[1]
        print(f"{name:13} auto {auto * 1e3:.1f} ms, pathcut {plan:.2f} s: {plan / auto:,.0f}×")


def other_networks() -> None:
    """auto with no stop rule. Fines of 0, 1 and 10 by tier, and 20 for no path."""
    ducts = [Shock(f"duct {first}", Fixed(1e-9), [str(first), str(first + 2)]) for first in range(1, 760, 9)]
    cases = {
        "germany50, all": (open_entry("sndlib/germany50").at(terminals="all"), (11, 13)),
        "cost266, all": (open_entry("sndlib/cost266").at(terminals="all"), (9, 11)),
        "K10, all": (open_entry("complete-10").at(terminals="all"), (2, 3)),
        "20×20 grid, 85 shocks": (grid(20, [63, 336], shocks=ducts), (28, 32)),
        "12×12 grid, all": (grid(12, "all"), (22, 24)),
    }
    for name, (scenario, limits) in cases.items():
        for epsilon in (1e-2, 1e-6):
            result, seconds = timed(
                replace(scenario, tiers=Tiers(limits, (0, 1, 10), 20), epsilon=epsilon), "auto"
            )
            half = (result.interval[1] - result.interval[0]) / 2 / result.estimate
            print(f"{name:22} {epsilon:g}: ±{half:.1e}  trusted {result.trusted}  {seconds:.2f} s")


def promise() -> None:
    """Trusted results that break the promise, on generated networks where exact gives the truth."""
    runs: dict[str, dict[str, Any]] = {
        "auto": {"samples": 3000, "memory_gb": 2e-5},  # too little memory to finish the tree
        "crude": {"samples": 50_000},
        "crude-rqmc": {"samples": 50_000},
        "pathcut": {"samples": 50_000},
    }
    counts: dict[str, Counter] = defaultdict(Counter)
    for seed in range(400):
        scenario = _generated(seed)
        truth = estimate(scenario, "exact").estimate
        for method, settings in runs.items():
            if method != "pathcut" or not scenario.has_shared_failures:
                result = estimate(scenario, method, seed=seed, workers=1, **settings)
                low, high = result.interval
                counts[method].update(runs=1, trusted=int(result.trusted))
                if result.trusted:
                    covered = low * (1 - 1e-9) <= truth <= high * (1 + 1e-9)
                    counts[method].update(covered=int(covered), broken=int(not keeps_promise(result, truth)))
    for method, count in counts.items():
        print(f"{method:10}", dict(count))


def _generated(seed: int) -> Scenario:
    """16 to 22 links of unequal probabilities; every other one has shocks and failing nodes."""
    rng = random.Random(seed)
    graph = nx.connected_watts_strogatz_graph(rng.randint(8, 11), 4, 0.4, seed=seed)
    terminals = rng.sample(list(graph), rng.choice([2, 2, 3, 4, len(graph)]))
    limit = max(nx.shortest_path_length(graph, a, b) for a in terminals for b in terminals) + rng.randint(
        0, 1
    )
    costs = rng.choice([(0, 1, 10, 100), (0, 1, 1, 1), (0, 1, 1000, 1e5), (1, 5, 2, 30), (0, 0, 1, 1)])
    scale = rng.choice([0.4, 0.1, 0.03, 1e-2, 1e-3, 1e-6])
    scenario = from_edges(graph.edges, terminals, tiers=Tiers((limit, limit + 2), costs[:3], costs[3]))
    links = [replace(link, failure=Fixed(scale * 10 ** rng.uniform(-1.5, 0.3))) for link in scenario.links]
    if seed % 2:
        return replace(scenario, links=links)
    rare = (Fixed(scale * 10 ** rng.uniform(-3, 0)) for _ in range(100))
    nodes = [replace(node, failure=next(rare)) if rng.random() < 0.2 else node for node in scenario.nodes]
    shocks = [Shock(name, next(rare), rng.sample(list(scenario.link_index), 3)) for name in "ab"]
    return replace(scenario, links=links, nodes=nodes, shocks=shocks)


PARTS: tuple[Callable[[], None], ...] = (
    reference_rows,
    heuristics,
    efficiency,
    auto_against_pathcut,
    other_networks,
    promise,
)

if __name__ == "__main__":
    for part in PARTS:
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            print(f"\n{part.__name__}: {part.__doc__}", flush=True)
            part()
