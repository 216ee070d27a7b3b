"""The question `traffic`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from relcore.errors import InputError, quoted
from relcore.formats.notes import counted
from relcore.methods.options import Option
from relcore.model import Element, Scenario
from relcore.model.goals import read_target
from relcore.model.layers import has_capacities, links_down_for_certain, missing_from_layer, routed_layer
from relcore.presenting.listings import Fact, Listing
from relcore.presenting.names import Names
from relcore.questions.harm import Harm, Sentence
from relcore.questions.question import Answer, Emphasis, Question, Recording, Shading, stop_flags
from relcore.questions.traffic.answers import ROUTINGS, Carried, GrowthForecast, Sizing, Traffic
from relcore.questions.traffic.assumptions import checked_step
from relcore.questions.traffic.listings import (
    demands_listing,
    failures_listing,
    links_listing,
    sizing_listing,
)
from relcore.questions.traffic.wording import forecast_text, sizing_facts
from relcore.runs.budget import Budget
from relcore.runs.control import Control

if TYPE_CHECKING:
    from relcore.methods.replay.replay import Replay
    from relcore.runs.runner import Runner

_FEW_ELEMENTS = 16  # with more, a tree of states is seldom finished
_SHORTFALL_SHARE = 0.25  # of the time, where the links are sized too
_ROUTED = {"shortest": "on shortest routes", "optimal": "under the best routing for each failure"}


@dataclass(frozen=True)
class TrafficQuestion(Question):
    key = "traffic"
    title = "Carrying the traffic"
    section = "Traffic"
    quantity = "Shortfall"
    downtime = "Short a year"
    model_limits = (
        "Under shortest routing each node splits its traffic for a target equally among its links on a "
        "shortest route, and loads are as offered. One-way links, tunnels and queues are not modelled."
    )
    features = Question.features | {"demands", "capacities", "metrics"}
    options = (Option("routing", "choice", "shortest", "How traffic is routed.", choices=ROUTINGS),)

    routing: str = "shortest"

    def __post_init__(self) -> None:
        if self.routing not in ROUTINGS:
            raise InputError(f"The routing must be shortest or optimal, not {quoted(self.routing)}.")

    @property
    def usual_precision(self) -> float:
        return 0.05 if self.routing == "optimal" else 0.01

    def lack(self, scenario: Scenario) -> str:
        if not scenario.demands:
            return "The scenario has no demands. Give it some, or assume a matrix (--matrix gravity)."
        if not any(demand.volume for demand in scenario.demands):
            return "Every demand has a volume of 0, so there is no traffic to carry."
        return ""

    def lack_on_layer(self, scenario: Scenario) -> str:
        ends = (end for demand in scenario.demands for end in (demand.source, demand.target))
        return missing_from_layer(scenario, ends, "demand's end")

    def differences(self, designs: Sequence[Scenario]) -> list[str]:
        are_alike = all(design.demands == designs[0].demands for design in designs)
        return [] if are_alike else ["The designs have different demands."]

    def subject(self, names: Names) -> str:
        return f"{counted(len(names.scenario.demands), 'demand')}, {self.routing} routing"

    def sentence(self, names: Names, emphasis: Emphasis = str) -> str:
        return f"The chance that not all of the traffic is carried {_ROUTED[self.routing]}"

    def solve(self, scenario: Scenario, budget: Budget) -> "TrafficAnswer":
        from relcore.questions.traffic.solving import solve_traffic

        self.require(scenario)
        found, usual = solve_traffic(scenario, self.routing, budget)
        return TrafficAnswer(self, found.shortfall, found, usual, notes=found.notes)

    def record(self, scenario: Scenario, recording: Recording, runner: "Runner") -> "Replay | None":
        from relcore.measures.recording import record_states
        from relcore.questions.traffic.problem import problem_of

        if recording.must_be_exact and sum(0 < chance < 1 for chance in recording.failure) > _FEW_ELEMENTS:
            return None
        steered = self.at_probabilities(scenario, recording.failure.tolist())
        problem = runner.call(problem_of, steered, self.routing)
        replay = record_states(
            runner, problem.elements, problem.router, recording.work, recording.seed, recording.must_be_exact
        )
        return replay if replay.is_exact or not recording.must_be_exact else None

    def size(self, scenario: Scenario, target: float, step: float | None, budget: Budget) -> Sizing:
        """Return the capacities that meet the target, as far as they are proven within the budget."""
        from relcore.questions.traffic.sizing.search import size_links

        self.require(scenario)
        step = None if step is None else checked_step(step)
        return size_links(scenario, self.routing, target, step, budget)

    def forecast(self, scenario: Scenario, growth: float, target: float, budget: Budget) -> GrowthForecast:
        from relcore.questions.traffic.forecast import forecast_of

        self.require(scenario)
        return forecast_of(scenario, self.routing, growth, target, budget)

    def solve_and_size(
        self,
        scenario: Scenario,
        target: float | str | None,
        step: float | None,
        budget: Budget,
        growth: float | None = None,
        year: int | None = None,
    ) -> "TrafficAnswer":
        """A `target` or a `step` sizes the links. With a `growth`, it takes a `year` or a `step` to do so."""
        from relcore.questions.traffic.forecast import checked_growth, in_year

        step = None if step is None else checked_step(step)
        if year is not None and growth is None:
            raise InputError("A year needs a yearly growth of the demands.")
        if step is None and growth is None and target is None:
            return self.solve(scenario, budget)
        limit = scenario.target if target is None else read_target(target)
        if limit is None:
            purpose = "A step is for sizing the links" if growth is None else "A growth is for a forecast"
            raise InputError(f"{purpose}, which needs a target.")
        design = scenario if growth is None else in_year(scenario, checked_growth(growth), year or 0)
        answer = self.solve(design, budget.part(_SHORTFALL_SHARE))
        forecast = None if growth is None else self.forecast(scenario, growth, limit, budget.part(0.5))
        is_sized = growth is None or year is not None or step is not None
        sizing = self.size(design, limit, step, budget) if is_sized else None
        notes = [*answer.notes, *(note for part in (forecast, sizing) if part for note in part.notes)]
        if year:
            notes.insert(0, f"All but the forecast is for the demands of year {year}.")
        return replace(
            answer, found=replace(answer.found, sizing=sizing, forecast=forecast), notes=tuple(notes)
        )

    def harm(self, scenario: Scenario, control: Control) -> "TrafficHarm":
        from relcore.questions.contact.harm import terminals_cut_off
        from relcore.questions.traffic.loads import carried

        state = carried(scenario, self.routing, control)
        apart = [scenario.demands[scenario.demand_index[name]] for name in state.cut_off]
        ends = {end for demand in apart for end in (demand.source, demand.target)}
        stranded = terminals_cut_off(routed_layer(scenario).at(terminals="all")).cut_off if ends else ()
        cut_off, circuits = (
            tuple(node for node in stranded if node in ends),
            state.lost if scenario.layer else (),
        )
        return TrafficHarm(
            links_down_for_certain(scenario), cut_off, state, self.routing, lost_circuits=circuits
        )

    def report_sections(self, scenario: Scenario, is_asked: bool) -> list[Question]:
        if self.lack(scenario):
            return []
        # With no capacities the two routings give one answer.
        routings = ROUTINGS if has_capacities(scenario) else [self.routing]
        return [TrafficQuestion(routing) for routing in routings]


@dataclass(frozen=True)
class TrafficAnswer(Answer):
    found: Traffic
    usual: Carried | None  # with nothing failed; None if it was stopped first

    def facts(self, names: Names) -> list[Fact]:
        forecast, sizing = self.found.forecast, self.found.sizing
        facts = [Fact("Forecast", forecast_text(forecast, names), "strong")] if forecast else []
        return facts + (sizing_facts(sizing) if sizing else [])

    def listings(self, names: Names, target: float | None = None) -> list[Listing]:
        found = self.found
        listings = [failures_listing(found, names), links_listing(found, self.usual, names)]
        listings.append(demands_listing(found, names))
        return [*listings, sizing_listing(found.sizing, names)] if found.sizing else listings

    def shading(self, scenario: Scenario) -> Shading:
        overloads = {Element("link", row.id): row.estimate for row in self.found.links if not scenario.layer}
        return Shading(
            "The redder a link, the likelier it is to be overloaded." if overloads else "", (), overloads
        )

    def records(self) -> list[dict[str, Any]]:
        return [{"routing": self.found.routing, **self.result.to_dict()}]

    def command(self, file: str, budget: Budget) -> str:
        return f"relcore traffic {file} --routing {self.found.routing} {stop_flags(budget)}"


@dataclass(frozen=True)
class TrafficHarm(Harm):
    """The nodes that are cut off are those that demands without a route cannot reach or leave."""

    carried: Carried
    routing: str

    def sentences(self, names: Names) -> list[Sentence]:
        if not self.carried.trouble:
            return [Sentence("All traffic is still carried.", "good")]
        hit = f"{len(self.carried.hit):,} of {counted(len(names.scenario.demands), 'demand')} hit"
        opening = hit if self.routing == "shortest" else "Not all is carried"
        return [Sentence(f"{opening}: {self.carried.trouble}.", "bad")]

    def record(self) -> dict[str, Any]:
        return super().record() | {"hit": self.carried.hit, "overloaded": self.carried.overloaded}

    def facts(self, names: Names) -> list[Fact]:
        return [*super().facts(names), *(Fact("Traffic", *sentence) for sentence in self.sentences(names))]
