"""Sites within twice their usual distance, and a race with MBNpy: `python -m benchmarks.length_limits`.

The race needs the `bench` extra. Both sides work site by site, on one core, until their certain bounds are
within 5% of the lower one. MBNpy is stopped after `--cap` seconds a site, so the ratio is a lower bound.
"""

import argparse
import contextlib
import csv
import io
import math
import resource
import time
from dataclasses import replace
from pathlib import Path

import networkx as nx

import relcore
from relcore.jit import new_flag
from relcore.methods.reach.routes import RouteTree
from relcore.questions.sites.limited.supply import supply_of

LAYERS = Path(__file__).parents[2] / "shared" / "reference" / "layers"
STRETCH, GAP = 2, 0.05


class OutOfTimeError(Exception):
    pass


def holds(bounds, truth):
    return bounds[0] <= truth[1] * (1 + 1e-6) and bounds[1] >= truth[0] * (1 - 1e-6)


def all_sites(highways, truths):
    relcore.sites(highways, precision=0.01)  # loads the kernels
    for precision in (0.01, 0.002):
        wall, cpu = time.perf_counter(), time.process_time()
        found = relcore.sites(highways, precision=precision, workers=2)
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        rows = [row for row in found.sites if row.estimate]
        widest = max(abs(end / row.estimate - 1) for row in rows for end in row.proven_range)
        print(
            f"Precision {precision:.1%}: {wall:.2f} s ({cpu:.2f} s of CPU), "
            f"{sum(row.proven for row in found.sites)} of {len(found.sites)} proven, "
            f"to ±{widest:.2%} at 99.99%; "
            f"{sum(holds(row.proven_range, truths[row.id]) for row in found.sites)} agree with the reference"
        )
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


def ours(highways, truths):
    start, stop = time.process_time(), new_flag()
    supply = supply_of(highways, stop)
    for site, max_km in supply.limits_of().items():
        grown = RouteTree(supply.routes, site, max_km)
        grown.grow_until(GAP, math.inf, stop)
        assert grown.open_risk <= GAP * grown.low
        assert holds((grown.low, grown.low + grown.open_risk), truths[highways.nodes[site].id])
    return time.process_time() - start


def system_function(highways, site, deadline):
    """Its rule for survival is the most reliable route if that is short enough, and else the shortest."""
    graph = nx.Graph()
    for link in highways.links:
        hazard = -math.log1p(-highways.probability(link))
        graph.add_edge(link.source, link.target, id=link.id, km=link.length_km, hazard=hazard)
    max_km = STRETCH * nx.multi_source_dijkstra(graph, highways.sources, site, weight="km")[0]

    def judge(is_up):
        if time.process_time() > deadline:
            raise OutOfTimeError
        for measure in ("hazard", "km"):

            def weight(_tail, _head, link, measure=measure):
                return link[measure] if is_up[link["id"]] else None

            with contextlib.suppress(nx.NetworkXNoPath):
                _, nodes = nx.multi_source_dijkstra(graph, highways.sources, site, weight=weight)
                route = [graph.edges[ends] for ends in nx.utils.pairwise(nodes)]
                if (km := sum(link["km"] for link in route)) <= max_km:
                    return km, "s", {link["id"]: 1 for link in route}
        return None, "f", None

    return judge


def theirs(highways, site, truth, cap, decompose_every):
    """Return its seconds, and whether it finished."""
    from mbnpy import brc

    chances = {link.id: highways.probability(link) for link in highways.links}
    states = {name: {0: chance, 1: 1 - chance} for name, chance in chances.items()}
    start = time.process_time()
    judge = system_function(highways, site, start + cap)
    settings = {"max_rules": math.inf, "active_decomp": decompose_every, "final_decomp": False, "autosave": 0}
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            *_, monitor = brc.run(states, judge, pf_bnd_wr=GAP, **settings)
    except OutOfTimeError:
        return cap, False
    assert holds((monitor["pf_low"][-1] - 1e-15, monitor["pf_up"][-1] + 1e-15), truth)
    return time.process_time() - start, True


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cap", type=float, default=3.0, help="MBNpy's seconds for each site")
    parser.add_argument("--decompose-every", type=int, default=10, help="its active_decomp")
    options = parser.parse_args()
    if not LAYERS.is_dir():
        return print("The highways are not beside the checkout.")
    highways = replace(relcore.load(LAYERS / "highways.json"), max_stretch=STRETCH)
    lines = csv.DictReader((LAYERS / "highways.tsv").read_text().splitlines(), delimiter="\t")
    truths = {line["site"]: (float(line["low"]), float(line["high"])) for line in lines}
    all_sites(highways, truths)
    own = ours(highways, truths)
    print(f"Certain bounds within {GAP:.0%}: {own:.2f} s in all")
    sites = [site for site in truths if site not in highways.sources]
    runs = [theirs(highways, site, truths[site], options.cap, options.decompose_every) for site in sites]
    seconds, finished = map(sum, zip(*runs, strict=True))
    print(
        f"MBNpy: {seconds:.0f} s, with {len(sites) - finished} of {len(sites)} sites stopped at "
        f"{options.cap:g} s: at least {seconds / own:.0f} times as long"
    )


if __name__ == "__main__":
    main()
