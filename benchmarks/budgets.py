"""Uncertainty, curves and actions: `python -m benchmarks.budgets [part …]`, by the clock."""

import random
import resource
import sys
import time
from dataclasses import replace

import numpy as np

import relcore
from relcore.model.classing import with_actions
from relcore.model.geography import distance_km
from relcore.planning.replayed_points import replay_points
from relcore.questions.registry import QUESTIONS
from relcore.questions.traffic.loads import with_assumed_capacities
from relcore.runs.budget import Budget
from tests.support import SHARED

CUTS = {"buried": (2, 12), "aerial": (10, 5)}  # per 1000 km a year, and the hours to repair


def timed(function, *arguments, repeats=1, **options):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        found = function(*arguments, **options)
        times.append(time.perf_counter() - start)
    return found, min(times)


def in_classes(scenario, sources=None, by_length=False):
    """A third of the links are aerial, and a fifth of the nodes are huts."""
    rng = random.Random(1)
    laws = {
        name: f"{cuts} cuts/1000 km/year, MTTR {hours} h" if by_length else cuts * 2e-4
        for name, (cuts, hours) in CUTS.items()
    }
    classes = [
        {"id": "buried", "failure": laws["buried"], "spread": 3},
        {"id": "aerial", "failure": laws["aerial"], "spread": 4},
        {"id": "hut", "failure": "MTTF 400000 h, MTTR 4 h", "spread": 2},
    ]
    return replace(
        scenario,
        classes=classes,
        link_class="buried",
        links=[
            replace(link, failure="class aerial" if rng.random() < 1 / 3 else None) for link in scenario.links
        ],
        nodes=[replace(node, failure="class hut" if rng.random() < 0.2 else None) for node in scenario.nodes],
        sources=sources or rng.sample(list(scenario.node_index), 2),
    )


def show(name, found, seconds):
    ranges = found.weighted_sum or found
    print(
        f"{name}: {seconds:.2f} s for {found.draws:,} draws: {ranges.low:.4g} to {ranges.high:.4g}, "
        f"error {found.computing_error:.1%}, {found.standing}. {found.notes[-2:][0]}"
    )


def draws():
    germany = in_classes(relcore.load("germany50"))
    _, each = timed(relcore.sites, germany, repeats=5)
    found, seconds = timed(relcore.uncertainty, germany, question="sites", repeats=3)
    show("germany50", found, seconds)
    print(
        f"  {1000 * each / seconds:.0f} times sooner than 1,000 runs of sites, at {1000 * each:.0f} ms each"
    )
    show("Kdl", *timed(relcore.uncertainty, in_classes(relcore.load(SHARED / "reference/large/kdl.json"))))


def wide():
    sources = (SHARED / "real/water_net6.supply.txt").read_text().split()
    show(
        "net6", *timed(relcore.uncertainty, in_classes(relcore.load(SHARED / "real/water_net6.csv"), sources))
    )


def traffic():
    germany = with_assumed_capacities(in_classes(relcore.load("germany50")), None, Budget())
    show("germany50's traffic", *timed(relcore.uncertainty, germany, question="traffic"))


def curves():
    germany = replace(relcore.load("germany50"), sources=["0", "7"])
    for key in ("contact", "sites"):
        question = QUESTIONS[key]()

        def curve(question=question):
            variants = {
                value: germany.probabilities_at(value) for value in np.geomspace(1e-6, 0.1, 20).tolist()
            }
            return replay_points(question, germany, variants, False, Budget())

        (points, seconds), (_, one) = (
            timed(curve, repeats=5),
            timed(question.solve, germany, Budget(), repeats=5),
        )
        print(f"germany50, {key}: {len(points)} points, {1000 * seconds:.0f} ms, {seconds / one:.1f} answers")


def mixed_actions(scenario, count):
    """Burying, generators, two crews, and new links between nodes that are near each other."""
    rng = random.Random(2)
    actions = [
        {
            "id": f"crew {hours} h",
            "cost": cost,
            "classes": ["buried"],
            "failure": f"2 cuts/1000 km/year, MTTR {hours} h",
        }
        for hours, cost in ((8, 400), (4, 1100))
    ]
    aerial = [link for link in scenario.links if link.failure]
    actions += [
        {
            "id": f"bury {link.id}",
            "cost": round(0.3 * link.length_km) + 1,
            "links": [link.id],
            "failure": "class buried",
        }
        for link in aerial[:80]
    ]
    actions += [
        {"id": f"generator {node.id}", "cost": rng.randint(5, 30), "nodes": [node.id], "failure": 1e-6}
        for node in scenario.nodes
        if node.failure
    ][:60]
    while len(actions) < count:
        one = rng.choice(scenario.nodes)
        other = rng.choice(sorted(scenario.nodes, key=lambda node: distance_km(one, node))[2:12])
        km, name = round(distance_km(one, other)) + 1, f"span {len(actions)}"
        actions.append({"id": name, "cost": km, "add": [relcore.Link(name, one.id, other.id, km)]})
    return replace(scenario, actions=actions)


def greedy(scenario, money):
    def value(bought):
        return relcore.sites(with_actions(replace(scenario, actions=()), bought)).expected_cut_off

    bought, now = [], value([])
    while True:
        named = {thing for action in bought for thing in action.named}
        left = money - sum(action.cost for action in bought)
        options = [one for one in scenario.actions if one.cost <= left and named.isdisjoint(one.named)]
        after = {one.id: value([*bought, one]) for one in options}
        best = max(options, key=lambda one: (now - after[one.id]) / one.cost, default=None)
        if best is None or after[best.id] >= now:
            return now
        bought, now = [*bought, best], after[best.id]


def nigeria():
    return mixed_actions(
        in_classes(relcore.load(SHARED / "files/added/nigeria-spans.geojson"), by_length=True), 200
    )


def actions():
    scenario = nigeria()
    for money in (300, 1500):
        found, seconds = timed(relcore.improve, scenario, budget=money, sites=True)
        print(
            f"Nigeria, {money}: {found.before:.4g} to {found.after:.6g} by {len(found.actions)} actions, "
            f"{seconds:.1f} s; none gets below {found.best_possible:.4g}."
        )


def rival():
    print(f"Nigeria, 300: greed by benefit over cost gives {greedy(nigeria(), 300):.6g}")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (draws, wide, traffic, curves, actions, rival)}
    for part in sys.argv[1:] or parts:
        parts[part]()
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB")
