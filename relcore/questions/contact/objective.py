"""New links that lower the unreliability."""

from typing import Self

from relcore.figures import fields_of_figure
from relcore.jit import Flag
from relcore.measures.running import contact_inside_task
from relcore.model import Scenario
from relcore.model.network import Network
from relcore.questions.objective import NodeCauses, Objective, Score
from relcore.runs.budget import Budget
from relcore.runs.request import Request

_PRECISION = 1e-4


class ContactObjective(Objective):
    @classmethod
    def of(cls, scenario: Scenario, budget: Budget) -> Self:
        return cls("unreliability", scenario, None, budget.seed, budget.precision or _PRECISION)

    def scores(self, networks: list[Network], stop: Flag) -> list[Score]:
        request = Request(precision=self.precision, seed=self.seed)
        results = (contact_inside_task(self.scenario, network, request, stop) for network in networks)
        return [Score(**fields_of_figure(result), warnings=result.warnings) for result in results]

    def beyond_links(self, target: float) -> str | None:
        causes = NodeCauses(self.scenario)
        of_terminals = (cause for node in self.scenario.terminal_ids for cause in causes.of(node))
        return causes.too_often("a terminal is itself down", of_terminals, target)
