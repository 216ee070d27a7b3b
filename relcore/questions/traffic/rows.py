"""Each demand's and link's chance, and the likeliest failures, from what a run settled and sampled."""

from itertools import starmap

from relcore.figures import exactly, fields_of_figure
from relcore.jit import new_flag
from relcore.methods.states.elements import links_down
from relcore.model import Demand, Link
from relcore.questions.traffic.answers import Carried, DemandRow, Failure, LinkRow
from relcore.questions.traffic.loads import WorstLoads
from relcore.questions.traffic.measure import TrafficMeasure
from relcore.questions.traffic.problem import Problem
from relcore.questions.traffic.wording import utilisation
from relcore.runs.result import Result

_MOST_FAILURES = 20
_IMPOSSIBLE = exactly(0.0)


def demand_rows(problem: Problem, measure: TrafficMeasure, whole: Result) -> tuple[DemandRow, ...]:
    figure_of = measure.part_figures(whole)
    is_alone = len(problem.shortest.offered.position) == 1  # then it is hit in every shortfall

    def row(part: int, demand: Demand) -> DemandRow:
        figure = _IMPOSSIBLE
        if demand.volume:
            figure = whole if is_alone else figure_of(part)
        return DemandRow(
            id=demand.id,
            source=demand.source,
            target=demand.target,
            volume=demand.volume,
            **fields_of_figure(figure),
        )

    return tuple(sorted(starmap(row, enumerate(problem.scenario.demands)), key=lambda row: -row.estimate))


def link_rows(
    problem: Problem, measure: TrafficMeasure, whole: Result, usual: Carried, worst: WorstLoads | None
) -> tuple[LinkRow, ...]:
    scenario, can_overload = problem.scenario, problem.shortest.can_overload
    figure_of = measure.part_figures(whole)

    def row(place: int, link: Link) -> LinkRow:
        figure = figure_of(len(scenario.demands) + place) if can_overload[place] else _IMPOSSIBLE
        has_cause = worst is not None and worst.cause[place] >= 0
        worst_load = worst_use = None
        if worst:
            worst_load = float(worst.on_ways[worst.fuller[place]])
            worst_use = utilisation(worst_load, link.capacities[worst.fuller[place] % 2])
        return LinkRow(
            id=link.id,
            capacity=link.capacity,
            capacity_back=link.capacity_back,
            load=usual.loads[link.id],
            worst_load=worst_load,
            worst_use=worst_use,
            worst_failure=problem.causes[worst.cause[place]] if worst and has_cause else None,
            **fields_of_figure(figure),
        )

    return tuple(sorted(starmap(row, enumerate(scenario.links)), key=lambda row: -row.estimate))


def likeliest_failures(problem: Problem, measure: TrafficMeasure) -> tuple[tuple[Failure, ...], int]:
    """Return them, and how many more are as likely as the last."""
    elements, (marks, tied) = problem.elements, measure.likeliest_failures(_MOST_FAILURES)
    if not len(marks):
        return (), 0
    are_cut = problem.shortest.loads(links_down(elements, marks), new_flag()).is_cut
    failures = tuple(
        Failure(
            float(elements.failure[members].prod()),
            tuple(problem.causes[position] for position in sorted(elements.position[members])),
            bool(is_cut),
        )
        for members, is_cut in zip(marks, are_cut, strict=True)
    )
    return failures, tied
