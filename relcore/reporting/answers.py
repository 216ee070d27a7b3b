"""What the report says of one question: its answer, the baseline's, and where it is weak."""

from dataclasses import dataclass, field, replace
from typing import Any

from relcore.measures.running import run
from relcore.model import Scenario
from relcore.model.goals import MONTH_HOURS
from relcore.planning.curves import Curves, curves
from relcore.questions.contact.cuts import Cut, likeliest_cuts, site_cuts
from relcore.questions.contact.importance import Importance, importance
from relcore.questions.contact.outages.outages import Outages, outages
from relcore.questions.contact.outages.repairs import missing_repairs
from relcore.questions.findings import Findings
from relcore.questions.sites.hub import with_hub
from relcore.questions.sites.importance import site_importance
from relcore.questions.sites.single_failures import single_failures
from relcore.questions.sites.sites import Sites, solve_sites
from relcore.questions.targets import Grade, grade, overall_grade
from relcore.questions.traffic.answers import Traffic
from relcore.runs.control import Control
from relcore.runs.request import Request

ANSWER = Request(precision=1e-3, seconds=60)
SITES = Request(precision=1e-2, seconds=60)
ROWS = 10
_CURVE = Request(precision=1e-2, seconds=5)
_ANALYSIS_SECONDS = 45


@dataclass
class Answers:
    designs: list[Any] = field(default_factory=list)  # a `Result` or `Sites`; the baseline's is second
    grades: list[Grade] = field(default_factory=list)
    outages: Outages | None = None  # of the terminals, or of the worst site
    weak: Findings[Importance] = field(default_factory=lambda: Findings([]))
    cuts: Findings[Cut] = field(default_factory=lambda: Findings([]))
    curves: Curves | None = None
    single_failures: Findings | None = None
    traffic: Traffic | None = None


def about_terminals(designs: list[Scenario], target: float | None, control: Control, seed: int) -> Answers:
    scenario = designs[0]
    results = [run(design, replace(ANSWER, seed=seed), control) for design in designs]
    return Answers(
        results,
        [grade(result, target) for result in results] if target else [],
        _outages(scenario, target, control, seed),
        importance(scenario, control, seed, _ANALYSIS_SECONDS),
        likeliest_cuts(scenario, ROWS, control, _ANALYSIS_SECONDS / 3),
        curves(designs, replace(_CURVE, seed=seed), control),
    )


def about_sites(designs: list[Scenario], target: float | None, control: Control, seed: int) -> Answers:
    scenario = designs[0]
    found = [sites_of(design, control, seed) for design in designs]
    worst = found[0].worst.id
    return Answers(
        found,
        [overall_grade(each.sites, target) for each in found] if target else [],
        _outages(with_hub(scenario, worst), target, control, seed),
        site_importance(scenario, control, _ANALYSIS_SECONDS),
        site_cuts(scenario, worst, ROWS, control, _ANALYSIS_SECONDS / 3),
        single_failures=single_failures(scenario, control, _ANALYSIS_SECONDS / 3),
    )


def sites_of(scenario: Scenario, control: Control, seed: int) -> Sites:
    return solve_sites(scenario, control, seed, SITES.seconds, SITES.precision)


def _outages(scenario: Scenario, target: float | None, control: Control, seed: int) -> Outages | None:
    if missing_repairs(scenario):
        return None
    period, allowance = (MONTH_HOURS, target * MONTH_HOURS) if target else (None, None)
    return outages(scenario, period, allowance, control, seed, _ANALYSIS_SECONDS)
