"""The planted traps, asked for frequencies and rows: `python -m benchmarks.row_traps [count [first seed]]`.

The seam and the decoy get repair times up to 10,000 times apart, so that either may make nearly all the
outages, whatever its share of the probability.
"""

import random
import sys
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import relcore
from benchmarks.traps import either, plant
from relcore.figures import OUTAGES_SHARE, PROMISED_ERRORS, PROMISED_SHARE
from relcore.model.laws import HOURS_A_YEAR, at_probability

FIRST_UNSEEN_SEED = 20_000  # the tests, and all tuning, use lower ones
_SLOWEST_HOURS = 100.0


class Claim(NamedTuple):
    """A figure that was given as trusted, how far off it promises to be at most, and the truth's range."""

    name: str
    value: float
    error: float
    low: float
    high: float

    @property
    def is_wrong(self):
        return not self.low - self.error <= self.value <= self.high + self.error


def with_repairs(planted, seed):
    """Return the scenario with its probabilities unchanged, and a function for an event's outages a year."""
    rng, scenario = random.Random(seed), planted.scenario
    chance, hours = dict(zip(scenario.elements, scenario.probabilities, strict=True)), {}
    for event in (planted.seam, planted.decoy):
        usual = _SLOWEST_HOURS * 10 ** -rng.choice([0, rng.uniform(0, 4)])
        # Nodes of the hypercubes stay slow, so that what those add to a frequency stays bounded.
        own = [one for one in event.slopes if chance[one] and not (one.kind == "node" and one.id[0] in "ab")]
        hours |= {element: usual * rng.uniform(0.5, 1) for element in own}
    laws = {element: at_probability(chance[element], time) for element, time in hours.items()}

    def per_year(event):
        rates = (slope * chance[one] / hours.get(one, _SLOWEST_HOURS) for one, slope in event.slopes.items())
        low = HOURS_A_YEAR * sum(rates)
        return low * (1 - 1e-4), low * (1 + 1e-4) + HOURS_A_YEAR * 16 * planted.sides / _SLOWEST_HOURS

    return replace(scenario.with_laws(laws), mttr_hours=_SLOWEST_HOURS), per_year


def outage_claims(name, found, chance, per_year):
    """Both truths are ranges."""
    hours = HOURS_A_YEAR * chance[0] / per_year[1], HOURS_A_YEAR * chance[1] / per_year[0]
    return [
        Claim(f"{name}: per_year", found.per_year, OUTAGES_SHARE * per_year[1], *per_year),
        Claim(f"{name}: mean_hours", found.mean_hours, OUTAGES_SHARE * hours[1], *hours),
    ]


def promise(row, value):
    return max(PROMISED_ERRORS * row.std_error, PROMISED_SHARE * value)


def of_outages(planted, seed, **options):
    """Each of these returns its claims, and how many there could have been."""
    scenario, per_year = with_repairs(planted, seed)
    found, whole = relcore.outages(scenario, seed=seed, **options), either(planted.seam, planted.decoy)
    chance = whole.chance, whole.chance + planted.sides
    return outage_claims("terminals", found, chance, per_year(whole)) if found.trusted else [], 2


def of_importance(planted, seed, **options):
    scenario, claims = planted.scenario, []
    slopes = either(planted.seam, planted.decoy).slopes
    for row in relcore.importance(scenario, seed=seed, **options):
        chance = scenario.probability(scenario.part(row.element))
        is_planted = row.element in slopes
        if row.trusted and (is_planted or chance):
            slope = slopes.get(row.element, 0.0)
            low, high = slope * (1 - 1e-4), slope + planted.sides / (chance or 1.0)
            claims.append(Claim(f"{row.kind} {row.id}", row.birnbaum, promise(row, high), low, high))
    return claims, len(slopes)


def of_sites(planted, seed, **options):
    """The far side's terminals are cut off by the seam alone, and the decoy by itself."""
    scenario, per_year = with_repairs(planted, seed)
    terminals = scenario.terminal_ids
    events = {name: planted.seam for name in terminals if name[0] == "b"}
    if "decoy" in terminals:
        events["decoy"] = planted.decoy
    nodes = [replace(node, weight=float(node.id in events)) for node in scenario.nodes]
    found = relcore.sites(replace(scenario, nodes=nodes), terminals[:1], seed=seed, **options)
    claims, count = [], len(events)
    for row in (row for row in found.sites if row.weight and row.trusted):
        event = events[row.id]
        chance = event.chance, event.chance + planted.sides
        claims.append(Claim(row.id, row.estimate, promise(row, chance[1]), *chance))
        if row.per_year:
            claims += outage_claims(row.id, row, chance, per_year(event))
    if found.saifi is not None:
        low, high = (sum(ends) / count for ends in zip(*map(per_year, events.values()), strict=True))
        claims.append(Claim("SAIFI", found.saifi, OUTAGES_SHARE * high, low, high))
        low = HOURS_A_YEAR * sum(event.chance for event in events.values()) / count
        claims.append(
            Claim("SAIDI", found.saidi, OUTAGES_SHARE * low, low, low + HOURS_A_YEAR * planted.sides)
        )
    return claims, 3 * count + 2


ANALYSES = (of_outages, of_importance, of_sites)


def main(count=300, first=FIRST_UNSEEN_SEED):
    counts = {analysis: Counter() for analysis in ANALYSES}
    for seed in range(first, first + count):
        planted, analysis = plant(seed, largest=6), ANALYSES[seed // 12 % 3]
        claims, possible = analysis(planted, seed, seconds=4)
        wrong = [claim for claim in claims if claim.is_wrong]
        counts[analysis].update(traps=1, figures=possible, trusted=len(claims), wrong=len(wrong))
        if wrong:
            print(f"  {planted.scenario.name}: {len(wrong)} wrong, such as {wrong[0]}", flush=True)
    for analysis, counted in counts.items():
        print(f"{analysis.__name__.removeprefix('of_')}: {dict(counted)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
