"""Will the traffic fit? The chance that it does not, and where the trouble lies."""

from dataclasses import replace

from relcore.formats.notes import counted
from relcore.jit import new_flag
from relcore.measures.running import run
from relcore.model import Scenario
from relcore.questions.traffic.answers import Traffic
from relcore.questions.traffic.loads import Carried, WorstLoads, carried_in, worst_loads
from relcore.questions.traffic.measure import TrafficMeasure
from relcore.questions.traffic.problem import check_question, problem_of
from relcore.questions.traffic.rows import Chances, demand_rows, likeliest_failures, link_rows
from relcore.questions.traffic.sizing.search import check_goal, size_links
from relcore.runs.context import Run
from relcore.runs.control import Control
from relcore.runs.request import Request
from relcore.runs.result import Result

_SINGLE_FAILURES_SHARE = 0.4  # of the time limit


def solve_traffic(
    scenario: Scenario,
    routing: str = "shortest",
    control: Control | None = None,
    seed: int | None = None,
    seconds: float | None = None,
    precision: float | None = None,
    target: float | str | None = None,
    step: float | None = None,
) -> Traffic:
    """It stops at `precision` or `seconds`; with neither, at 1% or 10 s. Stopped, it gives what it has."""
    check_question(scenario, routing)
    check_goal(target, step)
    request, measure = Request(precision=precision, seconds=seconds, seed=seed), _Surveyed(routing)
    cautions = (*scenario.import_notes, *(one.text for one in scenario.assumptions if one.declared.feature))
    posed = replace(scenario, terminals="all", tiers=None, import_notes=cautions)
    found = measure.traffic(run(posed, request, control, measure))
    if target is None:
        return found
    sizing = size_links(scenario, target, step, routing, control, found.shortfall.seed, seconds)
    return replace(found, sizing=sizing)


class _Surveyed(TrafficMeasure):
    """It looks at the loads first, within the run's time limit."""

    def __init__(self, routing: str) -> None:
        self._routing = routing
        self._usual: Carried | None = None
        self._worst: WorstLoads | None = None

    def obvious(self, run: Run) -> None:
        runner = run.runner
        self._problem = problem = runner.call(problem_of, run.scenario, self._routing)
        self.start(problem.elements, problem.router)
        self._usual = runner.call(carried_in, problem)
        if self._routing == "shortest":
            self._worst = worst_loads(problem, runner, _SINGLE_FAILURES_SHARE * runner.time_limit)

    def traffic(self, whole: Result) -> Traffic:
        found = Traffic(already_short=None, routing=self._routing, shortfall=whole)
        if not (usual := self._usual):
            return found
        problem = self._problem
        if usual.trouble:
            state = "With only what is down for certain" if usual.lost else "With nothing failed"
            warning = f"{state}, {usual.trouble}."
            whole = replace(whole, warnings=(warning, *whole.warnings))
            found = replace(found, already_short=warning, shortfall=whole)
        notes = _unlimited_notes(problem.scenario)
        if self._routing == "shortest":
            chances = Chances(self, whole)
            demands, links = demand_rows(problem, chances), link_rows(problem, chances, usual, self._worst)
            found = replace(found, demands=demands, links=links)
            if rare := sum(not row.trusted for row in (*demands, *links)):
                notes.append(
                    f"For {rare:,} of the demands and links too few failures were seen: rely on their bounds."
                )
            if not self._worst:
                notes.append("There was no time to try every single failure, so the worst loads are missing.")
        return replace(found, failures=likeliest_failures(problem, self, new_flag()), notes=tuple(notes))


def _unlimited_notes(scenario: Scenario) -> list[str]:
    unlimited = sum(link.capacity is None for link in scenario.links)
    if unlimited == len(scenario.links):
        return ["No link has a capacity, so traffic is lost only where it is cut off."]
    return [f"With no capacity given, {counted(unlimited, 'link')} can carry any load."] if unlimited else []
