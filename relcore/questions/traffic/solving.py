"""Will the traffic fit? The chance that it does not, and where the trouble lies."""

from contextlib import suppress
from dataclasses import replace

from relcore.figures import between_bounds
from relcore.formats.notes import counted
from relcore.measures.running import run_with
from relcore.messages import Message, as_checks
from relcore.model import Scenario
from relcore.model.demands import ONE_WAY, lists_pairs_once
from relcore.model.layers import has_capacities, routed_kind, routed_parts
from relcore.questions.traffic.answers import Carried, Traffic
from relcore.questions.traffic.loads import carried_in, worst_loads
from relcore.questions.traffic.measure import TrafficMeasure
from relcore.questions.traffic.problem import problem_of
from relcore.questions.traffic.rows import demand_rows, likeliest_failures, link_rows
from relcore.runs.budget import Budget
from relcore.runs.result import result_of
from relcore.runs.runner import Halted, spending

_SINGLE_FAILURES_SHARE = 0.4  # of the time limit
_FEWEST_IN_A_MATRIX = 10
_ROW_SECONDS = 1e-5  # kept back, to make each demand's row


def solve_traffic(scenario: Scenario, routing: str, budget: Budget) -> tuple[Traffic, Carried | None]:
    """Return the answer, and the loads with nothing failed if there was time for them."""
    request = budget.request()
    usual = worst = None
    with spending(budget.with_stop_rule()) as runner:
        for_rows = _ROW_SECONDS * len(scenario.demands)
        runner.time_limit = max(runner.time_limit - for_rows, runner.time_limit / 2)
        problem = runner.call(problem_of, scenario, routing)
        usual = runner.call(carried_in, problem)
        if routing == "shortest":
            with suppress(Halted):
                worst = worst_loads(problem, runner, _SINGLE_FAILURES_SHARE * runner.time_limit)
        measure = TrafficMeasure(problem.elements, problem.router)
        whole = run_with(runner, problem.failing, request, measure)
    if usual is None:
        warnings = (
            *runner.stop_notes("before any traffic was routed"),
            *as_checks(scenario.cautions_for("traffic")),
        )
        unknown = result_of(
            between_bounds(0.0, 1.0), "auto", scenario.epsilon, budget.seed, warnings=warnings
        )
        return Traffic(already_short=None, routing=routing, shortfall=unknown), None
    if scenario.layer:  # the lifted scenario does not know what was assumed of the circuits
        checks = as_checks(scenario.cautions_for("traffic"))
        whole = replace(whole, warnings=tuple(dict.fromkeys((*whole.warnings, *checks))))
    alarm = None
    if usual.trouble:
        state = "With only what is down for certain" if usual.lost else "With nothing failed"
        alarm = Message(f"{state}, {usual.trouble}.", "alarm")
        whole = replace(whole, warnings=(alarm, *whole.warnings))
    notes = _unlimited_notes(scenario) + _one_way_notes(scenario)
    found = Traffic(already_short=alarm, routing=routing, shortfall=whole)
    if routing == "shortest":
        demands, links = (
            demand_rows(problem, measure, whole),
            link_rows(problem, measure, whole, usual, worst),
        )
        found = replace(found, demands=demands, links=links)
        if rare := sum(not row.trusted for row in (*demands, *links)):
            notes.append(
                f"For {rare:,} of the demands and links too few failures were seen: rely on their bounds."
            )
        if not worst:
            notes.append("There was no time to try every single failure, so the worst loads are missing.")
    failures, tied = likeliest_failures(problem, measure)
    return replace(found, failures=failures, tied_failures=tied, notes=tuple(notes)), usual


def _one_way_notes(scenario: Scenario) -> list[str]:
    """A matrix among the nodes may hold what passes between each two. A few demands are meant as they are."""
    is_matrix = len(scenario.demands) >= max(_FEWEST_IN_A_MATRIX, len(scenario.layer_node_ids))
    if not is_matrix or not lists_pairs_once(scenario.demands):
        return []
    advice = "To run them back too, give --demands-both-ways, or press Run both ways under Demands."
    return [Message(f"{ONE_WAY} {advice}", "missing")]


def _unlimited_notes(scenario: Scenario) -> list[str]:
    unlimited, kind = sum(one.capacity is None for one in routed_parts(scenario)), routed_kind(scenario)
    if not has_capacities(scenario):
        return [Message(f"No {kind} has a capacity, so traffic is lost only where it is cut off.", "missing")]
    return [f"With no capacity given, {counted(unlimited, kind)} can carry any load."] if unlimited else []
