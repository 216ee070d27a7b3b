"""How often the range of `fit` holds the truth, and its false alarms: `python -m benchmarks.tickets`."""

import time
from datetime import datetime, timedelta

import numpy as np

from relcore import Link, Node, Scenario
from relcore.model import FibreCuts
from relcore.planning.fitting.fit import examine_log

START, END = datetime(2023, 1, 1), datetime(2026, 1, 1)
HOURS = (END - START) / timedelta(hours=1)
REPAIRS = {  # each with a mean of 1
    "exponential": lambda rng: rng.exponential(),
    "gamma of shape 4": lambda rng: rng.gamma(4, 0.25),
    "lognormal, σ = 1": lambda rng: rng.lognormal(-0.5, 1),
    "lognormal, σ = 1.5": lambda rng: rng.lognormal(-1.125, 1.5),
}


def ring(count=12):
    nodes = [Node(f"S{number}") for number in range(count)]
    links = [Link(f"L{at}", f"S{at}", f"S{(at + 1) % count}", 20 + 15 * (at % 12)) for at in range(count)]
    return Scenario(nodes, links, classes=[{"id": "fibre", "failure": FibreCuts()}], link_class="fibre")


def simulated_log(scenario, law, repair, rng):
    """Each link is up for an exponential time, and then repaired. One outage in ten has two tickets."""
    lines = ["Span,Opened,Closed"]
    for link in scenario.links:
        up_hours = 8760 * 1000 / (law.cuts_per_1000km_year * link.length_km)
        now = 0.0
        while (now := now + rng.exponential(up_hours)) < HOURS:
            hours = law.mttr_hours * repair(rng)
            for delay in (0, hours / 10) if rng.random() < 0.1 else (0,):
                opened, closed = (START + timedelta(hours=at) for at in (now + delay, now + hours))
                lines.append(f"{link.id},{opened:%Y-%m-%d %H:%M},{closed:%Y-%m-%d %H:%M}")
            now += hours
    return "\n".join(lines).encode()


def trial(logs, repair, expected=(10, 60), seed=0):
    """Return the shares of logs whose range covers the truth, and that suggest an outlier or a shock."""
    scenario, rng, results = ring(), np.random.default_rng(seed), []
    km_years = sum(link.length_km for link in scenario.links) * HOURS / 8760
    while len(results) < logs:
        truth = FibreCuts(1000 * np.exp(rng.uniform(*np.log(expected))) / km_years, rng.uniform(4, 24))
        found = examine_log(scenario, simulated_log(scenario, truth, repair, rng), "log", START, END).fit
        if found is not None and found.outages >= 10:
            (row,) = found.classes
            ratio = row.failure.cuts_per_1000km_year / truth.cuts_per_1000km_year
            ratio *= row.failure.mttr_hours / truth.mttr_hours
            results.append((1 / row.spread <= ratio <= row.spread, bool(found.outliers), bool(found.shocks)))
    return np.mean(results, axis=0)


def main():
    for name, repair in REPAIRS.items():
        covered, outliers, shocks = trial(1000, repair)
        print(f"{name}: covered {covered:.1%}, false outliers {outliers:.1%}, false shocks {shocks:.1%}")
    scenario = ring(2000)
    log = simulated_log(scenario, FibreCuts(75, 8), REPAIRS["exponential"], np.random.default_rng(0))
    start = time.process_time()
    found = examine_log(scenario, log, "log", START, END).settled()
    print(f"{found.tickets:,} tickets on 2,000 links: {time.process_time() - start:.1f} s")


if __name__ == "__main__":
    main()
