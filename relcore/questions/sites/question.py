"""The question `sites`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from relcore.errors import InputError
from relcore.messages import of_kind, without_kind
from relcore.methods.options import Option
from relcore.model import Element, Scenario
from relcore.model.asking import LENGTH_LIMIT
from relcore.model.goals import Contract
from relcore.model.layers import missing_from_layer
from relcore.model.length_limits import has_length_limit, length_limit_text
from relcore.presenting.listings import Listing
from relcore.presenting.names import Names
from relcore.questions.findings import Findings
from relcore.questions.harm import Harm
from relcore.questions.layered import on_either_layer
from relcore.questions.question import Answer, Emphasis, Question, Recording, Rows, joined
from relcore.questions.sites.answer import SitesAnswer
from relcore.questions.sites.hub import NO_SOURCES, weights_of, with_hub
from relcore.questions.sites.limits import missing_lengths_text, obstacle_to_building, unlike_limits
from relcore.runs.budget import Budget
from relcore.runs.control import Control
from relcore.runs.result import result_of

if TYPE_CHECKING:
    from relcore.methods.replay.replay import Replay
    from relcore.questions.closures import Closures
    from relcore.questions.contact.cuts import Cut
    from relcore.questions.contact.importance import Importance
    from relcore.questions.contact.outages.outages import Outages
    from relcore.questions.objective import Objective
    from relcore.questions.sites.single_failures import SingleFailure
    from relcore.runs.runner import Runner

_MOST_NAMED = 2
_FINDING_SHARE = 0.5  # of the time, to find the worst site where none is given
_UNSERVED = "The site reaches no source even with everything up."


@on_either_layer
@dataclass(frozen=True)
class SitesQuestion(Question):
    key = "sites"
    title = "Sites cut off"
    section = "Sites"
    quantity = "Worst site"
    aim = "weight expected to be cut off"
    downtime = "Down a year"
    role = "sources"
    features = Question.features | {"sources", "weights", LENGTH_LIMIT}
    options = (
        Option("site", "text", None, "Whose cuts or outages are wanted; by default, the worst site's."),
    )

    site: str | None = None

    @property
    def usual_precision(self) -> float:
        """A second digit for every site is worth more than a third for the first few."""
        return 0.01

    def lack(self, scenario: Scenario) -> str:
        return "" if scenario.sources else NO_SOURCES

    def obstacle(self, scenario: Scenario) -> str:
        """Missing lengths are no `lack`, which would have an analysis ask another question instead."""
        return super().obstacle(scenario) or (
            missing_lengths_text(scenario) if has_length_limit(scenario) else ""
        )

    def obstacle_to_actions(self, scenario: Scenario) -> str:
        return obstacle_to_building(scenario)

    def lack_on_layer(self, scenario: Scenario) -> str:
        site = [] if self.site is None else [scenario.find_node(self.site).id]
        return super().lack_on_layer(scenario) or missing_from_layer(scenario, site, "site")

    def fit_baseline(self, baseline: Scenario, design: Scenario) -> Scenario:
        """Sources are often marked after a baseline was set aside, and with them any limit on length."""
        if baseline.sources:
            return baseline
        sources = tuple(name for name in design.sources if name in baseline.node_index)
        limited = baseline if has_length_limit(baseline) else design
        return replace(baseline, sources=sources, max_km=limited.max_km, max_stretch=limited.max_stretch)

    def differences(self, designs: Sequence[Scenario]) -> list[str]:
        are_alike = len({frozenset(design.sources) for design in designs}) == 1
        return ([] if are_alike else ["The designs have different sources."]) + unlike_limits(designs)

    def subject(self, names: Names) -> str:
        plight = _no_route_text(names, str, "with") or f"cut off from {_sources_text(names, str)}"
        return f"{self._site_name(names)} {plight}".lstrip()

    def sentence(self, names: Names, emphasis: Emphasis = str) -> str:
        plight = _no_route_text(names, emphasis, "has") or f"is cut off from {_sources_text(names, emphasis)}"
        return f"The chance that the worst site {plight}"

    def outages_subject(self, names: Names, emphasis: Emphasis = str) -> str:
        limit = length_limit_text(names.scenario)
        return f"The outages of {emphasis(self._site_name(names))}" + (limit and f", served within {limit}")

    def _site_name(self, names: Names) -> str:
        return names.node(names.scenario.find_node(self.site).id) if self.site is not None else ""

    def solve(self, scenario: Scenario, budget: Budget) -> SitesAnswer:
        from relcore.questions.sites.solving import solve_sites

        self.require(scenario)
        used_before = budget.seconds_used
        found = solve_sites(scenario, budget)
        result = result_of(
            found.figure,
            "auto",
            scenario.epsilon,
            budget.seed,
            seconds=budget.seconds_used - used_before,
            warnings=of_kind(found.notes, "check", "doubt", "stopped"),
        )
        return SitesAnswer(self, result, found, notes=without_kind(found.notes, "check", "doubt", "stopped"))

    def best(self, answers: Sequence[Answer]) -> Answer:
        """The rows matter as much as the figure."""

        def roughness(answer: Answer) -> tuple[int, float]:
            assert isinstance(answer, SitesAnswer)
            low, high = answer.found.bounds
            return answer.found.rank, high - low

        return min(reversed(answers), key=roughness)

    def harm(self, scenario: Scenario, control: Control) -> Harm:
        from relcore.questions.contact.harm import terminals_cut_off
        from relcore.questions.sites.limited.weak_points import harm_within

        if has_length_limit(scenario):
            self.require(scenario)
            return harm_within(scenario)
        found = terminals_cut_off(with_hub(scenario), anchor=len(scenario.nodes))  # the hub
        return Harm(tuple(link for link in found.lost_links if link in scenario.link_index), found.cut_off)

    def rows(self, scenario: Scenario) -> Rows:
        ids, weights = tuple(scenario.node_index), weights_of(scenario)
        if self.site is not None:
            chosen = scenario.find_node(self.site).id
            return Rows(ids, weights, [name == chosen for name in ids])
        has_weight = any(weights)
        return Rows(ids, weights, [bool(weight) or not has_weight for weight in weights])

    def record(self, scenario: Scenario, recording: Recording, runner: Runner) -> Replay | None:
        from relcore.questions.sites.limited.chances import record_within
        from relcore.questions.sites.recording import record_sites

        if has_length_limit(scenario):
            self.require(scenario)
            return runner.call(record_within, scenario, recording)
        return runner.call(
            record_sites, scenario, recording.failure, recording.work, not recording.must_be_exact
        )

    def report_sections(self, scenario: Scenario, is_asked: bool) -> list[Question]:
        return [self] if scenario.sources else []

    def narrowed(self, scenario: Scenario, budget: Budget) -> SitesQuestion:
        if self.site is not None:
            return self
        return replace(self, site=self.solve(scenario, budget.part(_FINDING_SHARE)).found.worst.id)

    def importance(self, scenario: Scenario, budget: Budget) -> Findings[Importance]:
        from relcore.questions.sites.importance import rank_for_sites

        self.require(scenario)
        return rank_for_sites(scenario, budget)

    def cuts(self, scenario: Scenario, count: int, budget: Budget) -> Findings[Cut]:
        from relcore.questions.contact.cuts import likeliest_cuts
        from relcore.questions.sites.limited.weak_points import cuts_within

        site = self._site_of(scenario, budget)
        if has_length_limit(scenario):
            found = cuts_within(scenario, site, count, budget)
        else:
            found = likeliest_cuts(with_hub(scenario, site), count, budget, _UNSERVED)
        return Findings(found, found.notes, self.key)

    def single_failures(self, scenario: Scenario, budget: Budget) -> Findings[SingleFailure]:
        from relcore.questions.sites.single_failures import fail_each

        self.require(scenario)
        return fail_each(scenario, budget)

    def single_failures_listing(self, rows: Sequence[SingleFailure], names: Names) -> Listing:
        from relcore.questions.sites.single_failures import single_failures_listing

        return single_failures_listing(rows, names)

    def outages(self, scenario: Scenario, contract: Contract | None, budget: Budget) -> Outages:
        from relcore.questions.contact.outages.outages import find_outages
        from relcore.questions.sites.limited.outages import outages_within

        site = self._site_of(scenario, budget)
        if has_length_limit(scenario):
            found = outages_within(scenario, site, contract, budget)
        else:
            found = find_outages(with_hub(scenario, site), contract, budget)
        return replace(found, question=self.key)

    def closures(self, scenario: Scenario, groups: Sequence[Sequence[Element]]) -> Closures:
        from relcore.questions.sites.closures import SiteClosures

        return SiteClosures(self, scenario, groups)

    def lowered(self, target: float | None) -> str:
        return "worst site" if target else "expected cut off"

    def objective(self, scenario: Scenario, target: float | None, budget: Budget) -> Objective:
        from relcore.questions.sites.objective import SitesObjective

        self.require(scenario)
        if has_length_limit(scenario):
            raise InputError(
                "The search for new links cannot keep to a limit on length. "
                "Give the scenario actions that add links, each with its length, or lift the limit."
            )
        return SitesObjective.of(scenario, target, budget)

    def _site_of(self, scenario: Scenario, budget: Budget) -> str:
        self.require(scenario)
        return self.narrowed(scenario, budget).site or ""


def _no_route_text(names: Names, emphasis: Emphasis, verb: str) -> str:
    """Return "" where there is no limit on length."""
    sources, limit = names.scenario.sources, length_limit_text(names.scenario)
    if len(sources) > _MOST_NAMED:
        goal = f"any of the {len(sources):,} sources"
    else:
        goal = " or ".join(emphasis(names.node(name)) for name in sources)
    return limit and f"{verb} no route to {goal} within {emphasis(limit)}"


def _sources_text(names: Names, emphasis: Emphasis) -> str:
    sources = names.scenario.sources
    if len(sources) > _MOST_NAMED:
        return f"all {len(sources):,} sources"
    return joined([emphasis(names.node(name)) for name in sources])
