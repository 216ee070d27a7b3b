"""`auto`, measured: `python -m benchmarks.auto [part …]`, with parts as named at the end of this file."""

import logging
import statistics
import sys
import time
import timeit
import tracemalloc
from collections import Counter
from itertools import chain
from unittest import mock

import networkx as nx
import numpy as np

import relcore
from benchmarks.real import Case, real_cases, reference_cases
from benchmarks.traps import trap
from relcore.auto import tuning
from relcore.auto.evidence import Evidence
from relcore.auto.route import Route
from relcore.jit import new_flag
from relcore.methods.frontier.sweeper import Sweeper
from relcore.methods.table import METHODS
from relcore.model.network import network_of
from relcore.runs.wording import half_width
from tests.support import SHARED, from_edges, keeps_promise

FIRST_UNSEEN_SEED = 10_000  # the tests, and all tuning, use lower ones


def far_apart(scenario):
    graph = nx.Graph((link.source, link.target) for link in scenario.links)
    graph = graph.subgraph(max(nx.connected_components(graph), key=len))
    ends = [min(graph)]
    for _ in range(2):
        ends.append(list(nx.single_source_shortest_path_length(graph, ends[-1]))[-1])
    return ends[1:]


def zoo():
    logging.getLogger("relcore").setLevel(logging.ERROR)
    relcore.estimate(relcore.load("grid-10"))
    results = {}
    for path in sorted((SHARED / "files" / "zoo").glob("*.gml")):
        scenario = relcore.load(path)
        for name, terminals in (("two", far_apart(scenario)), ("all", "all")):
            results[path.stem, name] = relcore.estimate(scenario, epsilon=1e-3, terminals=terminals)
    gap = max(result.bounds[1] / result.bounds[0] - 1 for result in results.values())
    slowest = max(results, key=lambda case: results[case].seconds)
    exact = sum(result.exact for result in results.values())
    median = statistics.median(result.seconds for result in results.values())
    print(f"Zoo: {exact} of {len(results)} exact; widest bounds {gap:.1e}; median {1000 * median:.1f} ms")
    print(f"slowest {slowest} {results[slowest].seconds:.3f} s")


def _run(case, **request):
    result = relcore.estimate(case.scenario, seed=1, **request)
    low, high = result.bounds
    is_right = (
        keeps_promise(result, case.low, case.high)
        and low <= case.high * (1 + 1e-9)
        and high >= case.low * (1 - 1e-9)
    )
    figures = (
        f"{result.estimate:<11.5g}±{half_width(result) or 0:<8.2%} upper ÷ lower {high / (low or 1e-300):.5g}"
    )
    verdict = result.standing + ("" if is_right else " WRONG")
    print(f"{case.name:28} {verdict:8} {result.seconds:6.2f} s  {figures}", flush=True)
    return result


def real():
    results = [_run(case, precision=1e-3, seconds=10) for case in real_cases()]
    proven = sum(result.proven and half_width(result) <= 1e-3 for result in results)
    tight = sum(result.bounds[1] <= 1.01 * result.bounds[0] for result in results)
    seconds = sorted(result.seconds for result in results)
    print(f"{proven} of {len(results)} proven to ±0.1%; bounds within 1% on {tight}")
    print(f"median {statistics.median(seconds):.3f} s; slowest {seconds[-1]:.1f} s")


def wide():
    for name in ("random-2000", "grid-200"):
        _run(Case(name, relcore.load(name).at(1e-3, "all"), 0.0, 1.0), precision=0.01, seconds=5)


def traps():
    for case in reference_cases("traps"):
        _run(case)


def planted(count=500, largest=7, seconds=10):
    counts, slowest = Counter(), 0.0
    for seed in range(FIRST_UNSEEN_SEED, FIRST_UNSEEN_SEED + count):
        scenario, low, high = trap(seed, largest)
        result = relcore.estimate(scenario, precision=0.01, seconds=seconds, seed=seed)
        is_wrong = result.trusted and not keeps_promise(result, low, high)
        covers = result.interval[0] <= high and result.interval[1] >= low
        counts.update(
            {result.standing: 1, "wrong": is_wrong, "covered": covers, "sampled": bool(result.samples)}
        )
        counts["sampled and covered"] += bool(result.samples) and covers
        counts["bounds miss"] += result.bounds[0] > high or result.bounds[1] < low
        slowest = max(slowest, result.seconds)
        if is_wrong or not (covers or result.proven):
            print(
                f"  {scenario.name}: {result.standing}, {result.estimate / low:.4f} of the truth", flush=True
            )
    print(f"{count} planted traps: {dict(counts)}; slowest {slowest:.1f} s")


def unproven():
    """The same with every prover taken away, which leaves the search for cuts and the second opinions."""
    with (
        mock.patch.object(Evidence, "tighten", return_value=False),
        mock.patch.object(Route, "_best_forecast", return_value=None),
        mock.patch.object(tuning, "HORIZON", 2.0),
    ):
        planted(24, largest=6, seconds=None)


def named():
    """Every method on the traps that have no shocks, and those that take shocks on the others."""
    counts = Counter()
    planted_traps = (trap(seed, largest=6) for seed in range(FIRST_UNSEEN_SEED, FIRST_UNSEEN_SEED + 12))
    for case in chain(reference_cases("traps"), (Case(each.scenario.name, *each) for each in planted_traps)):
        high = case.high if case.high < 1 else relcore.estimate(case.scenario, precision=1e-3).bounds[1]
        for name, method in METHODS.items():
            if method.is_sampler and not method.unsupported(case.scenario):
                result = relcore.estimate(case.scenario, name, precision=0.02, seconds=1, seed=1)
                is_wrong = result.trusted and not keeps_promise(result, case.low, high)
                counts.update({result.standing: 1, "wrong": is_wrong})
                if is_wrong:
                    print(f"  {case.name}, {name}: {result.estimate / case.low:.4f} of the truth", flush=True)
    print(f"Named methods on traps: {dict(counts)}")


def scaling():
    figures = []
    for length in (100, 1000):
        scenario = from_edges(nx.grid_2d_graph(10, length).edges, [(0, 0), (9, length - 1)], epsilon=0.1)

        def reduce_order_and_sweep(scenario=scenario):
            sweeper = Sweeper(network_of(scenario))
            sweeper.improve_orders(sweeper.work_at(500), new_flag())
            sweeper.thinned(500).open_failure(np.random.default_rng(1), new_flag())

        seconds = min(timeit.repeat(reduce_order_and_sweep, number=1, repeat=3))
        tracemalloc.start()
        reduce_order_and_sweep()
        figures.append((seconds, tracemalloc.get_traced_memory()[1]))
        tracemalloc.stop()
    seconds, memory = (big / small for small, big in zip(*figures, strict=True))
    print(f"Ten times the links at width 500: {seconds:.1f}× the time, {memory:.1f}× the memory")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (zoo, real, wide, traps, planted, unproven, named, scaling)}
    for name in sys.argv[1:] or parts:
        start = time.perf_counter()
        parts[name]()
        print(f"({name} took {time.perf_counter() - start:.0f} s)", flush=True)
