"""Sites within their limits on length, each studied alone, in rounds of ever more work."""

from collections.abc import Iterator, Mapping
from contextlib import closing

import numpy as np

from relcore.jit import Flag
from relcore.methods.limits import PROOF_RISK
from relcore.methods.reach.routes import Routes
from relcore.questions.sites.knowledge import allowed_error
from relcore.questions.sites.limited.study import UNKNOWN, Aim, Reach, Repairs, better, study_site
from relcore.runs.runner import Runner

_EXACT_WORK, _MOST_EXACT_WORK = 0.3, 0.01  # for all sites, and for one
_FIRST_SHARE, _MOST_FIRST_WORK = 0.15, 0.25  # of the time for all sites, and for one
_OUTAGES_WORK, _MOST_OUTAGES_WORK = 3.0, 0.5  # likewise, unless the caller says
_GROWTH, _MOST_ROUNDS = 5, 12
_TASK_WORK = 0.02


class Rounds:
    """`known` holds at every moment, so work that is halted leaves an answer."""

    def __init__(
        self, max_km: Mapping[int, float], outages_work: float = 0.0, keeps_birnbaum: bool = False
    ) -> None:
        """`max_km` is by site. Once a site has its chance, it gets `outages_work` at most for its outages."""
        self._outages_work = outages_work or min(_MOST_OUTAGES_WORK, _OUTAGES_WORK / len(max_km))
        self._max_km, self._keeps_birnbaum = max_km, keeps_birnbaum
        self.known = dict.fromkeys(max_km, UNKNOWN)

    def gather(
        self, runner: Runner, routes: Routes, repairs: Repairs | None, precision: float, seed: int
    ) -> None:
        """Raises `Halted`."""
        count = len(self.known)
        aim = Aim(
            gap=precision,
            error=allowed_error(precision),
            risk=PROOF_RISK / (count * _MOST_ROUNDS),  # every row holds at once, so sums and maxima do too
            exact_work=min(_MOST_EXACT_WORK, _EXACT_WORK / count),
            work=min(_MOST_FIRST_WORK, _FIRST_SHARE * min(runner.time_limit, 20.0) / count),
            outages_work=self._outages_work,
        )
        runner.fraction = lambda: sum(one.has_chance for one in self.known.values()) / count
        wants_outages = True
        for number in range(_MOST_ROUNDS):
            sites = [
                site
                for site, known in self.known.items()
                if not known.has_chance or (known.lacks_outages and wants_outages)
            ]
            tasks = self._tasks(sites, routes, repairs, aim, (seed, number))
            with closing(runner.map(_study_sites, tasks)) as groups:
                for group in groups:
                    self.known.update(
                        {site: better(self.known[site], found) for site, found in group.items()}
                    )
            wants_outages = aim.work < aim.outages_work
            aim = aim._replace(work=_GROWTH * aim.work)

    def _tasks(
        self, sites: list[int], routes: Routes, repairs: Repairs | None, aim: Aim, stream: tuple[int, int]
    ) -> Iterator[tuple]:
        size = max(1, int(_TASK_WORK / aim.work))
        for first in range(0, len(sites), size):
            max_km = {site: self._max_km[site] for site in sites[first : first + size]}
            yield routes, max_km, repairs, aim, stream, self._keeps_birnbaum


def _study_sites(
    routes: Routes,
    max_km: Mapping[int, float],
    repairs: Repairs | None,
    aim: Aim,
    stream: tuple[int, int],
    keeps_birnbaum: bool,
    stop: Flag,
) -> dict[int, Reach]:
    found, (seed, number) = {}, stream
    for site, limit in max_km.items():
        seeds = np.random.SeedSequence(seed, spawn_key=(number, site))
        reach = study_site(routes, site, limit, repairs, aim, seeds, stop)
        found[site] = reach if keeps_birnbaum else reach._replace(birnbaum=None)
    return found
