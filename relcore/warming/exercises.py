"""Small jobs that between them call every kernel, in the order in which a newcomer needs them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import relcore
from relcore.methods.table import METHODS
from relcore.model import Demand, Fixed, PlantClass, Scenario, Shock, Tiers
from relcore.runs.control import Control
from relcore.runs.request import Request

if TYPE_CHECKING:
    from relcore.runs.context import Measure

_PROVER_STEPS = 3


def _example(name: str = "dodecahedron", shocks: bool = False, tiers: bool = False) -> Scenario:
    scenario = relcore.load(name).at(0.1)
    shock = Shock("duct", Fixed(0.01), tuple(scenario.link_index)[:2])
    return replace(
        scenario, shocks=(shock,) if shocks else (), tiers=Tiers((5, 7), (0, 1, 2)) if tiers else None
    )


def _sample(name: str) -> None:
    relcore.estimate(_example(), name, samples=100, seed=0)


def _method(name: str) -> None:
    from relcore.measures import inspection

    method, scenario = METHODS[name], _example()
    _sample(name)
    relcore.estimate(scenario.at(terminals="all"), name, samples=100, seed=0)
    if method.takes_shocks:
        relcore.estimate(_example(shocks=True), name, samples=100, seed=0)
    if method.has_trace:
        inspection.trace_sample(scenario, name, 0, Control())
    if method.has_levels:
        inspection.count_survivors(scenario, name, 0, Control())


def _users_blocks() -> None:
    def every_block(network: Any, count: int, rng: Any) -> Any:
        down = rng.random((count, len(network.failure))) < network.failure
        return network.apart(network.likeliest_cut(down, down) | network.likeliest_path(down, down))

    relcore.estimate(_example("bridge"), every_block, samples=16, seed=0)


def _pathcut_samplers() -> None:
    for sampler in ("sequential", "table"):
        relcore.estimate(_example("bridge"), "pathcut", samples=100, sampler=sampler, pathsets="1,4")


def _tiers() -> None:
    for name, method in METHODS.items():
        if method.takes_tiers:
            relcore.estimate(_example(tiers=True), name, samples=100, seed=0)
    _provers(_example(tiers=True).at(terminals="all"))


def _provers(scenario: Scenario, measure: "Measure | None" = None) -> None:
    """`auto` reaches most of its provers only after seconds of work, so here each is called at once."""
    import numpy as np

    from relcore.jit import new_flag
    from relcore.measures.running import measure_of
    from relcore.model.network import network_of
    from relcore.runs.context import Run
    from relcore.runs.runner import InlineRunner

    stop = new_flag()
    run = Run(
        scenario, network_of(scenario), measure or measure_of(scenario), Request(seed=0), InlineRunner(stop)
    )
    run.measure.obvious(run)
    for prover in run.measure.provers(run, stop):
        for _ in range(_PROVER_STEPS):
            if prover.next_work < 1:
                prover.step(prover.bounds, stop)
                for sampler in (*prover.samplers(stop), *run.measure.plain_samplers(run, stop)):
                    if not sampler.is_exact:
                        sampler.draw(2, np.random.default_rng(0), stop)


def _wide_networks() -> None:
    wide = _example("grid-14", shocks=True)
    _provers(wide)
    _provers(wide.at(1e-3, "all"))


def _planning() -> None:
    relcore.importance(_example())
    relcore.cuts(_example(), 2)
    relcore.improve(_example("bridge"), 1)


def _traffic() -> None:
    scenario = _example()
    ends = scenario.terminal_ids
    links = tuple(replace(link, capacity=1) for link in scenario.links)
    demands = (Demand("out", ends[0], ends[1], 2), Demand("back", ends[1], ends[0], 2))
    for routing in ("shortest", "optimal"):
        relcore.traffic(replace(scenario, links=links, demands=demands), routing, precision=0.2, seed=0)


def _service() -> None:
    import numpy as np

    from relcore.jit import new_flag
    from relcore.methods.sites.bounds import SlopeRequest
    from relcore.methods.sites.conditioned import condition_sites
    from relcore.model.network import network_of

    scenario = replace(_example("bridge"), sources=("s",), mttr_hours=4)
    relcore.sites(scenario)
    relcore.outages(scenario, 720, 1)
    relcore.importance(scenario, sites=True)
    condition_sites(
        network_of(scenario), 0, np.ones(1, np.int32), 0.1, 1e-4, SlopeRequest(weights=np.ones(4)), new_flag()
    )


def _wide_service() -> None:
    """The islands and the pivots are reached only on networks that take seconds, so here they are called."""
    import numpy as np

    from relcore.jit import new_flag
    from relcore.measures.pivots import PivotMeasure
    from relcore.model.network import network_of
    from relcore.questions.sites.by_islands import Islands, Wanted
    from relcore.questions.sites.hub import with_hub
    from relcore.questions.sites.knowledge import SiteKnowledge
    from relcore.runs.runner import InlineRunner

    scenario = _example("grid-14", shocks=True)
    network = network_of(with_hub(replace(scenario, sources=scenario.terminal_ids)))
    known = SiteKnowledge(network, None)
    wanted = Wanted(partial(known.lacks_chance, 0.2), 0.01, 0.2)
    Islands(InlineRunner(new_flag()), network, None, known, 0).gather([wanted])
    network = network_of(scenario)
    _provers(scenario, PivotMeasure(network, np.ones(len(network.element_failure)), (0.0, 1.0)))


def _within_lengths() -> None:
    fibre, grid = PlantClass("fibre", Fixed(0.1), spread=2), _example("grid-7")
    links = tuple(replace(link, length_km=1) for link in grid.links)
    corner, other = grid.terminal_ids
    scenario = replace(grid, links=links, sources=(corner,), max_km=16)
    relcore.sites(scenario, precision=0.05)
    relcore.cuts(scenario, 2, site=other)
    relcore.uncertainty(replace(scenario, classes=(fibre,), link_class="fibre", max_km=2))


def _circuits() -> None:
    relcore.circuits("kestrel", "all")
    relcore.traffic("kestrel", layer="circuits", precision=0.2, seed=0)


def _replays() -> None:
    fibre = PlantClass("fibre", Fixed(0.01), spread=2)
    scenario = replace(_example("bridge"), classes=(fibre,), link_class="fibre", sources=("s",))
    for question in ("contact", "sites"):
        relcore.uncertainty(scenario, question=question)
    relcore.uncertainty(replace(scenario, demands=(Demand("1", "s", "t", 1),)), question="traffic")


# The methods that the page opens with.
FIRST_RUN = {f"{name}, for a first run": partial(_sample, name) for name in ("zva", "paths")}
EXERCISES: dict[str, Callable[[], object]] = {
    **FIRST_RUN,
    "exact": partial(_method, "exact"),
    "planning": _planning,
    "replays": _replays,
    "traffic": _traffic,
    "service": _service,
    "circuits": _circuits,
    "auto": _wide_networks,
    "wide service": _wide_service,
    "limits on length": _within_lengths,
    "tiers": _tiers,
    "a user's building blocks": _users_blocks,
    "pathcut's samplers": _pathcut_samplers,
    **{name: partial(_method, name) for name, method in METHODS.items() if method.is_sampler},
}
