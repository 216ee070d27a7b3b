"""Sites, pairs and targets against their aims: `python -m benchmarks.sites`. Times are of the CPU."""

import time
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import relcore

SHARED = Path(__file__).parents[2] / "shared"


def timed(function, *arguments, repeats=1, **options):
    runs = []
    for _ in range(repeats):
        start = time.process_time()
        value = function(*arguments, **options)
        runs.append(time.process_time() - start)
    return value, min(runs)


def pair_by_pair(scenario):
    for pair in combinations(scenario.node_index, 2):
        relcore.estimate(scenario, "exact", terminals=pair)


def main():
    grid = relcore.load("grid-10").at(0.01, ["0", "99"])
    _, exact = timed(relcore.estimate, grid, "exact", repeats=3)
    for sources in (["0"], ["0", "99"]):
        _, seconds = timed(relcore.sites, grid, sources, repeats=3)
        print(f"10 × 10 grid, sources {sources}: {seconds:.2f} s, {seconds / exact:.1f}× exact")

    germany = relcore.load("germany50")
    (_, together), (_, apart) = timed(relcore.pairs, germany, repeats=3), timed(pair_by_pair, germany)
    print(f"germany50: pairs {together:.2f} s, {apart / together:.0f}× sooner than pair by pair")
    served = replace(germany, sources=[germany.find_node(name).id for name in ("Berlin", "Frankfurt")])
    plan, seconds = timed(relcore.improve, served, target=1e-7, sites=True)
    print(
        f"germany50: every site to 1e-7 with {len(plan.links)} links, {plan.cost:.0f} km, in {seconds:.1f} s"
    )

    if not SHARED.is_dir():
        return print("The real networks are not beside the checkout.")
    kdl = relcore.load(SHARED / "reference/large/kdl.json")
    found, seconds = timed(relcore.sites, kdl, kdl.terminals, repeats=2)
    print(f"Kdl: {seconds:.2f} s, exact: {found.exact}")
    for name in ("water_ky4", "power_pegase1354"):
        network, sources = (
            relcore.load(SHARED / f"real/{name}.csv"),
            (SHARED / f"real/{name}.supply.txt").read_text(),
        )
        found, seconds = timed(
            relcore.sites, network, sources.split(), epsilon=1e-3, precision=0.01, seconds=40
        )
        gaps = [(high - low) / (high + low) for low, high in (row.bounds for row in found.sites) if high]
        print(f"{name}: {seconds:.1f} s, proven: {found.proven}, bounds within ±{max(gaps):.2%}")


if __name__ == "__main__":
    main()
