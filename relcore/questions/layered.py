"""Putting a question about routes to the layer of circuits.

The question is given the lifted scenario, and knows no difference. What it blames is named as it is beneath.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import Any, TypeVar

from relcore.errors import InputError
from relcore.model import Element, Scenario
from relcore.model.layers import circuits_down_for_certain, lift, links_down_for_certain
from relcore.model.parts import elements_of
from relcore.questions.findings import Findings
from relcore.questions.harm import Harm
from relcore.questions.question import Question, Recording

QuestionType = TypeVar("QuestionType", bound=type[Question])
Method = Callable[..., Any]


def on_either_layer(question_type: QuestionType) -> QuestionType:
    """Make the analyses that this class defines follow the scenario's `layer`."""
    for name, on_circuits in _ON_CIRCUITS.items():
        if name in vars(question_type):
            setattr(question_type, name, _by_layer(vars(question_type)[name], on_circuits))
    return question_type


def _by_layer(method: Method, on_circuits: Method) -> Method:
    @wraps(method)
    def by_layer(question: Question, scenario: Scenario, *arguments: Any) -> Any:
        if not scenario.layer:
            return method(question, scenario, *arguments)
        question.require(scenario)
        return on_circuits(method, question, scenario, *arguments)

    return by_layer


def _as_it_comes(method: Method, question: Question, scenario: Scenario, *arguments: Any) -> Any:
    return method(question, lift(scenario).scenario, *arguments)


def _by_element(method: Method, question: Question, scenario: Scenario, *arguments: Any) -> Findings[Any]:
    lifted = lift(scenario)
    found = method(question, lifted.scenario, *arguments)
    named = ((row, lifted.beneath.get(Element(row.kind, row.id))) for row in found)
    rows = [replace(row, kind=element.kind, id=element.id) for row, element in named if element]
    return Findings(rows, found.notes, found.question)


def _cuts(method: Method, question: Question, scenario: Scenario, *arguments: Any) -> Findings[Any]:
    lifted = lift(scenario)
    found = method(question, lifted.scenario, *arguments)
    cuts = [replace(cut, members=tuple(lifted.beneath[one] for one in cut.members)) for cut in found]
    return Findings(cuts, found.notes, found.question)


def _outages(method: Method, question: Question, scenario: Scenario, *arguments: Any) -> Any:
    from relcore.questions.contact.outages.repairs import known_repair_rates

    known_repair_rates(scenario)  # so that a refusal names what is beneath
    return _as_it_comes(method, question, scenario, *arguments)


def _harm(method: Method, question: Question, scenario: Scenario, *arguments: Any) -> Harm:
    harm = _as_it_comes(method, question, scenario, *arguments)
    return replace(
        harm, lost_links=links_down_for_certain(scenario), lost_circuits=circuits_down_for_certain(scenario)
    )


def _record(method: Method, question: Question, scenario: Scenario, recording: Recording, runner: Any) -> Any:
    from relcore.methods.replay.columns import OtherColumns, with_columns

    lifted = lift(scenario)
    position = {element: at for at, element in enumerate(elements_of(question.parts(scenario)))}
    columns = [
        position[lifted.beneath[one]] if one in lifted.beneath else -1 for one in lifted.scenario.elements
    ]
    own = recording._replace(failure=with_columns(recording.failure, columns))
    replay = method(question, lifted.scenario, own, runner)
    return replay and OtherColumns(replay, columns)


def _no_new_links(*_arguments: Any) -> None:
    raise InputError(
        "A new link carries no circuit, so it gains nothing on the layer of circuits. "
        "Give the scenario some actions, or protect its circuits."
    )


_ON_CIRCUITS: dict[str, Method] = {
    "solve": _as_it_comes,
    "run": _as_it_comes,
    "require_method": _as_it_comes,
    "rows": _as_it_comes,
    "pairs": _as_it_comes,
    "outages": _outages,
    "importance": _by_element,
    "single_failures": _by_element,
    "cuts": _cuts,
    "harm": _harm,
    "record": _record,
    "objective": _no_new_links,
}
