"""The question `contact`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from relcore.model import Scenario
from relcore.model.goals import Contract
from relcore.presenting.names import Names
from relcore.questions.contact.estimated import EstimatedQuestion, terminals_text
from relcore.questions.findings import Findings
from relcore.questions.layered import on_either_layer
from relcore.questions.question import Emphasis, Recording
from relcore.runs.budget import Budget

if TYPE_CHECKING:
    from relcore.methods.replay.replay import Replay
    from relcore.questions.contact.cuts import Cut
    from relcore.questions.contact.importance import Importance
    from relcore.questions.contact.outages.outages import Outages
    from relcore.questions.contact.pairs import Pair
    from relcore.questions.objective import Objective
    from relcore.runs.runner import Runner


@on_either_layer
class ContactQuestion(EstimatedQuestion):
    key = "contact"
    title = "Losing contact"
    quantity = "Unreliability"
    downtime = "Apart a year"

    def sentence(self, names: Names, emphasis: Emphasis = str) -> str:
        return f"The chance that {terminals_text(names, emphasis)} lose contact"

    def record(self, scenario: Scenario, recording: Recording, runner: Runner) -> Replay | None:
        from relcore.graph.subnetworks import with_failure
        from relcore.methods.replay.contact import record_contact
        from relcore.model.network import network_of

        return runner.call(
            record_contact, with_failure(network_of(scenario), recording.failure), recording.work
        )

    def importance(self, scenario: Scenario, budget: Budget) -> Findings[Importance]:
        from relcore.questions.contact.importance import rank_elements

        self.require(scenario)
        return rank_elements(scenario, budget)

    def cuts(self, scenario: Scenario, count: int, budget: Budget) -> Findings[Cut]:
        from relcore.questions.contact.cuts import likeliest_cuts

        self.require(scenario)
        return likeliest_cuts(scenario, count, budget)

    def pairs(self, scenario: Scenario, among: Sequence[str] | None, budget: Budget) -> Findings[Pair]:
        from relcore.questions.contact.pairs import all_pairs

        scenario = scenario.at(terminals=among or "all")
        self.require(scenario)
        return all_pairs(scenario, budget)

    def outages(self, scenario: Scenario, contract: Contract | None, budget: Budget) -> Outages:
        from relcore.questions.contact.outages.outages import find_outages

        self.require(scenario)
        return find_outages(scenario, contract, budget)

    def lowered(self, target: float | None) -> str:
        return "unreliability"

    def objective(self, scenario: Scenario, target: float | None, budget: Budget) -> Objective:
        from relcore.questions.contact.objective import ContactObjective

        self.require(scenario)
        return ContactObjective.of(scenario, budget)
