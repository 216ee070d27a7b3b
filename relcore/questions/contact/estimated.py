"""What the questions about the terminals share: any method may answer them."""

from collections.abc import Sequence
from dataclasses import replace

from relcore.errors import InputError
from relcore.measures.estimation import run_request
from relcore.model import Scenario
from relcore.presenting.names import Names
from relcore.questions.harm import Harm
from relcore.questions.layered import on_either_layer
from relcore.questions.question import Answer, Emphasis, Question, Shading, joined, stop_flags
from relcore.runs.budget import Budget
from relcore.runs.combining import best_known
from relcore.runs.control import Control
from relcore.runs.request import Request
from relcore.runs.result import Result

_MOST_IN_A_SENTENCE, _MOST_IN_A_HEADING = 4, 6


@on_either_layer
class EstimatedQuestion(Question):
    role = "terminals"

    def lack(self, scenario: Scenario) -> str:
        try:
            scenario.require_terminals()
        except InputError as error:
            return str(error)
        return ""

    def differences(self, designs: Sequence[Scenario]) -> list[str]:
        are_alike = len({frozenset(design.terminal_ids) for design in designs}) == 1
        return [] if are_alike else ["The designs have different terminals."]

    def subject(self, names: Names) -> str:
        scenario = names.scenario
        if scenario.terminals == "all":
            return f"between all {len(scenario.terminal_ids):,} nodes"
        if len(scenario.terminals) > _MOST_IN_A_HEADING:
            return f"between {names.some_nodes(scenario.terminals, _MOST_IN_A_HEADING)}"
        return f"between {joined([names.node(name) for name in scenario.terminals])}"

    def solve(self, scenario: Scenario, budget: Budget) -> Answer:
        return self.run(scenario, budget.request(), budget.control)

    def run(self, scenario: Scenario, request: Request, control: Control) -> Answer:
        self.require(scenario)
        return self.answer_from(run_request(self.pose(scenario), request, control))

    def require_method(self, scenario: Scenario, request: Request) -> None:
        self.require(scenario)
        request.chosen.require_support(self.pose(scenario))

    def answer_from(self, result: Result) -> Answer:
        return EstimatedAnswer(self, result)

    def best(self, answers: Sequence[Answer]) -> Answer:
        return replace(answers[-1], result=best_known([answer.result for answer in answers]))

    def harm(self, scenario: Scenario, control: Control) -> Harm:
        from relcore.questions.contact.harm import terminals_cut_off

        return terminals_cut_off(scenario)


class EstimatedAnswer(Answer):
    def shading(self, scenario: Scenario) -> Shading:
        return Shading("Squares are terminals. The redder, the more critical.", scenario.terminal_ids)

    def command(self, file: str, budget: Budget) -> str:
        return f"relcore estimate {file} {stop_flags(budget)}"


def terminals_text(names: Names, emphasis: Emphasis) -> str:
    scenario = names.scenario
    if scenario.terminals == "all":
        return f"any of the {len(scenario.terminal_ids):,} sites"
    if len(scenario.terminals) > _MOST_IN_A_SENTENCE:
        return f"any of the {len(scenario.terminals):,} terminals"
    return joined([emphasis(names.node(name)) for name in scenario.terminals])
