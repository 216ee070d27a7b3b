"""What the report says of the traffic."""

import jinja2
from markupsafe import Markup

from relcore.errors import InputError
from relcore.model import Scenario
from relcore.questions.targets import grade
from relcore.questions.traffic.analysis import solve_traffic
from relcore.questions.traffic.answers import Traffic
from relcore.questions.traffic.listings import listings
from relcore.questions.traffic.wording import NOT_MODELLED
from relcore.reporting.answers import Answers
from relcore.runs.control import Control, Halted

_PRECISION, _SECONDS = {"shortest": 0.01, "optimal": 0.05}, 30
_ROWS = 10


def about_traffic(
    designs: list[Scenario], target: float | None, control: Control, seed: int, routing: str
) -> Answers:
    found = [_solved(design, routing, control, seed) for design in designs]
    results = [each.shortfall for each in found]
    return Answers(results, [grade(result, target) for result in results] if target else [], traffic=found[0])


def traffic_section(
    templates: jinja2.Environment, scenario: Scenario, control: Control, seed: int, decided: Traffic | None
) -> Markup:
    """Empty where there is no traffic. Raises `Halted` if it is stopped.

    `decided` is the answer that the report opens with, if that is about the traffic.
    """
    if not any(demand.volume for demand in scenario.demands):
        return Markup()
    answers, refusal = {decided.routing: decided} if decided else {}, None
    has_capacities = any(link.capacity is not None for link in scenario.links)
    try:
        for routing in ("shortest", "optimal")[: 1 + has_capacities]:  # with none, they are the same
            answers[routing] = answers.get(routing) or _solved(scenario, routing, control, seed)
    except InputError as error:  # it is too large, which is no reason to go without the rest
        refusal = str(error)
    if control.cancelled:
        raise Halted
    page = templates.get_template("traffic.html").render(
        answers=list(answers.values()),
        decided=decided,
        refusal=refusal,
        listings=listings(scenario, answers["shortest"], _ROWS) if "shortest" in answers else [],
        precision=_PRECISION,
        seconds=_SECONDS,
        not_modelled=NOT_MODELLED,
    )
    return Markup(page)


def _solved(scenario: Scenario, routing: str, control: Control, seed: int) -> Traffic:
    return solve_traffic(scenario, routing, control, seed, _SECONDS, _PRECISION[routing])
