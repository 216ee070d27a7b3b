"""Networks too wide to sweep, by the clock on every core: `python -m benchmarks.wide [case …]`."""

import random
import resource
import sys
import time
from functools import partial

import relcore
from relcore.figures import NORMAL_95
from relcore.questions.traffic.assumptions import with_assumed_demands
from relcore.questions.traffic.loads import with_assumed_capacities
from relcore.runs.budget import Budget
from relcore.runs.wording import estimate_text, half_width
from tests.support import SHARED, reference_scenario


def timed(function, *arguments, **options):
    start = time.perf_counter()
    return function(*arguments, seed=1, **options), time.perf_counter() - start


def sites(scenario, sources, limits):
    for limit in limits:
        found, seconds = timed(relcore.sites, scenario, sources, precision=0.01, seconds=limit)
        sharp = sum(row.proven and NORMAL_95 * row.std_error <= 0.01001 * row.estimate for row in found.sites)
        whole = found.cut_off
        print(
            f"  {seconds:.1f} s of {limit}: {sharp:,} of {len(found.sites):,} rows proven to ±1%; the sum is "
            f"{whole.estimate:.5g} ± {NORMAL_95 * whole.std_error / whole.estimate:.2%}, {whole.standing}"
        )


def austin():
    roads = relcore.load(SHARED / "real/road_austin.csv").at(1e-3)
    sites(roads, random.Random(1).sample(list(roads.node_index), 5), (10, 60))


def supplied(name):
    sources = (SHARED / f"real/{name}.supply.txt").read_text().split()
    sites(relcore.load(SHARED / f"real/{name}.csv").at(1e-3), sources, [60])


def traffic(scenario):
    found, seconds = timed(relcore.traffic, scenario, precision=0.01, seconds=10)
    whole, trusted = found.shortfall, sum(row.trusted for row in found.links[:10])
    spread = f" ± {half_width(whole):.1%}" if whole.estimate else ""
    print(
        f"  {seconds:.1f} s: {estimate_text(whole)}{spread}, {whole.standing}; {trusted} worst links trusted"
    )


def rocketfuel():
    routers = with_assumed_demands(relcore.load(SHARED / "real/isp_rocketfuel1239.csv").at(3e-3), "uniform")
    traffic(with_assumed_capacities(routers, None, Budget()))


def outages(name):
    found, seconds = timed(relcore.outages, reference_scenario(f"wide/{name}"))
    print(f"  {seconds:.3f} s: {found.per_year:.5g} a year, {found.standing}")


def kdl():
    found, seconds = timed(relcore.improve, SHARED / "reference/large/kdl.json", terminals="all", target=1e-3)
    best = found.closest or found.curve[-1]
    print(f"  {seconds:.1f} s: {best.unreliability:.3g} with {len(best.links)} links; met: {found.met}")


CASES = {
    "austin": austin,
    "grid": lambda: sites(relcore.load("grid-71").at(1e-3), ["0"], [10]),
    "torus": lambda: sites(relcore.load("torus-13").at(0.4), ["0"], [10]),
    "net6": partial(supplied, "water_net6"),
    "pegase": partial(supplied, "power_pegase9241"),
    "ample": lambda: traffic(reference_scenario("wide/traffic-grid23")),
    "rocketfuel": rocketfuel,
    "relays": partial(outages, "outages-relays"),
    "circuit": partial(outages, "circuit-as-shocks"),
    "kdl": kdl,
}

if __name__ == "__main__":
    for case in sys.argv[1:] or CASES:
        print(case)
        CASES[case]()
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB")
