"""Networks built to fool estimators, each with a planted truth.

Two hypercubes, so strong that they all but never fall apart, meet at a seam whose chance of failing is a
product. No single way for the seam to fail is likely. Often a decoy stands in series with it: one likely
cut that draws every search, so that the seam is anything from most of the answer to a few percent of it.
The product names each element once, so it also gives their Birnbaum importances, and with those a frequency.
"""

import math
import random
from typing import NamedTuple

import networkx as nx

from relcore.model import Element, Link, Node, Scenario, Shock

KINDS = ("shocks", "family", "relays", "weak links")
TERMINALS = ("two", "several", "all")
_SLACK = 1e-5  # of the truth: the most that the hypercubes add


class Trap(NamedTuple):
    scenario: Scenario
    low: float
    high: float


class Event(NamedTuple):
    chance: float
    slopes: dict[Element, float]


class Planted(NamedTuple):
    scenario: Scenario
    seam: Event
    decoy: Event
    sides: float  # the most that the hypercubes add


NEVER = Event(0.0, {})


def down(kind, name, chance):
    return Event(chance, {Element(kind, name): 1.0})


def either(*events):
    chance = -math.expm1(sum(math.log1p(-event.chance) for event in events))
    return Event(chance, _slopes(events, [1 - event.chance for event in events]))


def both(*events):
    chances = [event.chance for event in events]
    return Event(math.prod(chances), _slopes(events, chances))


def _slopes(events, factors):
    return {
        element: slope * math.prod(factors[:place] + factors[place + 1 :])
        for place, event in enumerate(events)
        for element, slope in event.slopes.items()
    }


def trap(seed, largest=7):
    scenario, seam, decoy, sides = plant(seed, largest)
    low = either(seam, decoy).chance
    return Trap(scenario, low, low + sides * (1 - low))


def plant(seed, largest=7):
    rng = random.Random(seed)
    kind, terminals = KINDS[seed % 4], TERMINALS[seed // 4 % 3]
    builder = _Builder(rng, rng.randint(5, largest), 10 ** -rng.uniform(5, 14))
    if terminals != "all" and rng.random() < 0.3:
        builder.node_failure = builder.strong / 2
    seam = getattr(builder, kind.replace(" ", "_"))()
    chosen = builder.terminals(terminals)
    decoy = builder.decoy(seam.chance * 10 ** rng.uniform(-2, 1.5), chosen) if rng.random() < 0.6 else NEVER
    nodes = [
        Node(name, failure=builder.relays_fail.get(name, builder.node_failure) or None)
        if name not in chosen
        else Node(name)
        for name in dict.fromkeys(end for link in builder.links for end in (link.source, link.target))
    ]
    rng.shuffle(builder.links)
    name = f"{kind}, {terminals} terminals, seed {seed}"
    scenario = Scenario(nodes, builder.links, chosen, builder.shock_list, name=name)
    # A side falls apart mostly by losing one node. Twice the sum of that covers all its larger cuts.
    sides = 4 * builder.size * (builder.strong + builder.node_failure) ** builder.dimension
    return Planted(scenario, seam, decoy, sides)


class _Builder:
    def __init__(self, rng, dimension, target):
        self.rng, self.dimension, self.size, self.target = rng, dimension, 2**dimension, target
        self.strong = (_SLACK * target / (4 * self.size)) ** (1 / dimension) / 1.5
        self.links, self.shock_list, self.relays_fail, self.node_failure = [], [], {}, 0.0
        cube = nx.convert_node_labels_to_integers(nx.hypercube_graph(dimension))
        self._free = {}
        for side in "ab":
            for one, other in cube.edges:
                self.link(f"{side}{one}", f"{side}{other}", self.strong)
            self._free[side] = [f"{side}{node}" for node in rng.sample(range(self.size), self.size)]
        self._spare = [self._free[side].pop() for side in "abababaaa"]

    def link(self, source, target, failure):
        self.links.append(Link(str(len(self.links)), source, target, failure=failure))
        return self.links[-1].id

    def link_down(self, source, target, failure):
        return down("link", self.link(source, target, failure), failure)

    def node_down(self, name):
        return down("node", name, self.node_failure) if self.node_failure else NEVER

    def attach(self, name, side, failures):
        """Each link has a node of its own on that side, so they fail independently. Returns that all do."""
        ends = [self._free[side].pop() for _ in failures]
        pairs = zip(ends, failures, strict=True)
        return both(
            *(either(self.link_down(name, end, failure), self.node_down(end)) for end, failure in pairs)
        )

    def crossing(self, failure):
        ends = self._free["a"].pop(), self._free["b"].pop()
        lost = either(self.link_down(*ends, failure), *map(self.node_down, ends))
        return self.links[-1].id, lost

    def shock(self, name, chance, **members):
        self.shock_list.append(Shock(name, chance, **members))
        return down("shock", name, chance)

    def shares(self, count):
        """Unequal probabilities whose product is the target."""
        weights = [self.rng.uniform(0.6, 1.4) for _ in range(count)]
        return [self.target ** (weight / sum(weights)) for weight in weights]

    def shocks(self):
        """A wide cut in a few bundles. Each is lost to either of two shocks, which overlap."""
        seam = []
        for number, share in enumerate(self.shares(self.rng.randint(1, 4))):
            links, lost = zip(*(self.crossing(0.05) for _ in range((self.size - 9) // 4)), strict=True)
            causes = [share / 2] * 2 if self.rng.random() < 0.5 else [share]
            shocks = [self.shock(f"s{number}.{n}", cause, links=links) for n, cause in enumerate(causes)]
            seam.append(either(*shocks, both(*lost)))
        return both(*seam)

    def family(self):
        """Relays with two weak links to each side, which no reduction merges: 2ᵏ cuts, each unlikely."""
        seam = []
        for number, share in enumerate(self.shares(self.rng.randint(8, (self.size - 9) // 2))):
            name, weak = f"r{number}", math.sqrt(1 - math.sqrt(1 - share))
            self.relays_fail[name] = 0.0
            seam.append(
                either(down("node", name, 0.0), *(self.attach(name, side, [weak] * 2) for side in "ab"))
            )
        return both(*seam)

    def relays(self):
        """Well-attached relays that fail, from two vendors whose faults take all of theirs."""
        count, seam = self.rng.randint(8, (self.size - 9) // 2), []
        shares = self.shares(count)
        for vendor in range(2):
            names, lost = [f"r{number}" for number in range(vendor, count, 2)], []
            for name, share in zip(names, shares[vendor::2], strict=True):
                self.relays_fail[name] = share
                attachments = [self.attach(name, side, [0.1] * 2) for side in "ab"]
                lost.append(either(down("node", name, share), *attachments))
            fault = min(0.1, both(*lost).chance * 10 ** self.rng.uniform(-1, 1))
            seam.append(either(self.shock(f"vendor {vendor}", fault, nodes=names), both(*lost)))
        return both(*seam)

    def weak_links(self):
        """One cut of very many poor links."""
        return both(*(self.crossing(share)[1] for share in self.shares(self.rng.randint(16, self.size - 9))))

    def terminals(self, how):
        if how == "all":
            return [f"{side}{node}" for side in "ab" for node in range(self.size)]
        return self._spare[: 2 if how == "two" else 6]

    def decoy(self, chance, terminals):
        terminals.append("decoy")
        self._free["a"] = self._spare[6:]
        return self.attach("decoy", "a", [min(0.5, chance ** (1 / 3))] * 3)
