"""Traffic: agreement with ngraph and the ratio of speeds, and the time to a proven answer.

    python benchmarks/traffic.py rival SCENARIO
    python benchmarks/traffic.py proof SCENARIO [--routing optimal] [--precision 0.05] [--epsilon 1e-4 ...]

A scenario with no demands gets a uniform matrix, and missing capacities are sized for any single failure.
"""

import argparse
import re
import resource
import time

import numpy as np

import relcore
from relcore.jit import new_flag
from relcore.questions.traffic.assumptions import with_assumed_demands
from relcore.questions.traffic.loads import with_assumed_capacities
from relcore.questions.traffic.problem import problem_of
from relcore.runs.budget import Budget
from relcore.runs.wording import half_width

STATES = 1000


def ngraph_judge(scenario):
    """Whether a state is short, by ngraph with its context, demands and ids prepared once."""
    import ngraph
    from ngraph.analysis.functions import build_demand_placement_inputs, demand_placement_analysis

    network, ids = ngraph.Network(), []
    for node in scenario.nodes:
        network.add_node(ngraph.Node(node.id))
    for link in scenario.links:
        theirs = ngraph.Link(link.source, link.target, capacity=link.capacity, cost=link.metric or 1)
        network.add_link(theirs)
        ids.append(theirs.id)
    demands = [
        {
            "source": f"^{re.escape(demand.source)}$",
            "target": f"^{re.escape(demand.target)}$",
            "volume": demand.volume,
            "mode": "pairwise",
            "flow_policy": ngraph.FlowPolicyPreset.SHORTEST_PATHS_ECMP,
        }
        for demand in scenario.demands
    ]
    context, expansion, resolved = build_demand_placement_inputs(network, demands)

    def is_short(down):
        lost = {ids[link] for link in np.flatnonzero(down)}
        summary = demand_placement_analysis(
            network, set(), lost, demands, context=context, expansion=expansion, resolved_ids=resolved
        ).summary
        return summary.total_placed < summary.total_demand * (1 - 1e-9)

    return is_short


def rival(scenario, _arguments):
    """States of one to four failed links, on one thread each. Ours also finds every demand that is hit."""
    rng, links = np.random.default_rng(1), len(scenario.links)
    down = np.array([rng.permutation(links) < rng.integers(1, 5) for _ in range(STATES)])
    router, is_short = problem_of(scenario, "shortest", new_flag()).router, ngraph_judge(scenario)
    router.judge(down[:1], new_flag())
    started = time.process_time()
    ours = router.judge(down, new_flag()).fails
    between = time.process_time()
    theirs = np.array([is_short(state) for state in down])
    own, other = (between - started) / STATES, (time.process_time() - between) / STATES
    print(f"They agree on {(ours == theirs).sum():,} of {STATES:,} states, of which {ours.sum()} are short.")
    print(f"A state takes {1e6 * own:.1f} µs, and {1e3 * other:.1f} ms in ngraph: {other / own:.0f} times.")


def proof(scenario, arguments):
    relcore.traffic(scenario, arguments.routing, precision=0.5, seed=0)  # loads the kernels
    for epsilon in arguments.epsilon:
        started, cpu = time.perf_counter(), time.process_time()
        found = relcore.traffic(
            scenario, arguments.routing, epsilon=epsilon, precision=arguments.precision, seed=1
        )
        whole, rows = found.shortfall, (*found.demands, *found.links)
        print(
            f"ε = {epsilon:g}: {whole.estimate:.5g} ± {half_width(whole):.2%}, {whole.standing}, "
            f"in {time.perf_counter() - started:.2f} s ({time.process_time() - cpu:.2f} s of CPU); "
            f"{sum(row.proven for row in rows):,} of {len(rows):,} rows proven"
        )
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=("rival", "proof"))
    parser.add_argument("scenario")
    parser.add_argument("--routing", default="shortest")
    parser.add_argument("--precision", type=float, default=0.01)
    parser.add_argument("--epsilon", type=float, nargs="+", default=[1e-2, 1e-4, 1e-6])
    arguments = parser.parse_args()
    scenario = relcore.load(arguments.scenario)
    scenario = scenario if scenario.demands else with_assumed_demands(scenario, "uniform")
    {"rival": rival, "proof": proof}[arguments.measure](
        with_assumed_capacities(scenario, None, Budget()), arguments
    )


if __name__ == "__main__":
    main()
