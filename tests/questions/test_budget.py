"""Every analysis spends one budget, and returns what it has when that runs out."""

from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

import relcore
from relcore.messages import of_kind
from relcore.planning.curves import trace_curves
from relcore.planning.improvement.improve import Brief, find_improvement
from relcore.questions.choosing import Choice
from relcore.questions.contact.question import ContactQuestion
from relcore.questions.registry import QUESTIONS
from relcore.questions.sites.question import SitesQuestion
from relcore.questions.traffic.question import TrafficQuestion
from relcore.reporting.report import make_report
from relcore.runs.budget import Budget
from relcore.runs.control import Control
from tests.questions.test_choosing import EVERYTHING

ANALYSES = {
    "importance": lambda budget: ContactQuestion().importance(EVERYTHING, budget),
    "cuts": lambda budget: ContactQuestion().cuts(EVERYTHING, 3, budget),
    "pairs": lambda budget: ContactQuestion().pairs(EVERYTHING, None, budget),
    "outages": lambda budget: ContactQuestion().outages(EVERYTHING, None, budget),
    "improve": lambda budget: find_improvement(ContactQuestion(), EVERYTHING, Brief(add=1), budget),
    "sites": lambda budget: SitesQuestion().solve(EVERYTHING, budget).found,
    "sites' importance": lambda budget: SitesQuestion().importance(EVERYTHING, budget),
    "a site's cuts": lambda budget: SitesQuestion().cuts(EVERYTHING, 3, budget),
    "single failures": lambda budget: SitesQuestion().single_failures(EVERYTHING, budget),
    "sizing": lambda budget: TrafficQuestion().size(EVERYTHING, 1e-3, None, budget),
}


def cancelled(mishap=None):
    control = Control()
    control.cancel(mishap)
    return Budget(control=control)


@pytest.mark.parametrize("name", ANALYSES)
def test_an_analysis_that_is_stopped_returns_and_says_why(name):
    assert ANALYSES[name](Budget()).complete
    found = ANALYSES[name](cancelled("The cluster closed."))
    assert not found.complete
    assert "The cluster closed." in of_kind((*found.notes, *getattr(found, "warnings", ())), "stopped")[-1]


@pytest.mark.parametrize("key", QUESTIONS)
def test_a_stopped_answer_keeps_true_bounds_and_still_gets_a_report(key):
    question = QUESTIONS[key]()
    truth = question.solve(EVERYTHING, Budget()).result.estimate
    report = make_report(Choice(question), EVERYTHING, cancelled())
    result = report.answer.result
    assert (result.trusted, result.bounds[0] <= truth <= result.bounds[1]) == (False, True)
    assert "This report is incomplete" in report.html


def test_parts_share_the_time_of_their_whole():
    whole = Budget(seconds=10, control=Control(executor=ThreadPoolExecutor()))
    first = whole.part(0.5)
    whole.control.end_run(2)
    assert (first.seconds_left, whole.seconds_left, whole.part(0.5, at_most=3).seconds) == (3, 8, 3)
    whole.control.end_run(9)
    assert whole.is_spent
    assert trace_curves(ContactQuestion(), [EVERYTHING], whole).points == [[]]


def test_runs_are_charged_to_the_budget():
    budget = Budget(seconds=1000)
    ContactQuestion().importance(relcore.load("dodecahedron"), budget)
    assert 0 < budget.seconds_used < 1000
    assert budget.seconds_left < 1000


def test_work_between_runs_is_charged_too(monkeypatch):
    now = [50.0]
    monkeypatch.setattr("relcore.runs.control.time", SimpleNamespace(perf_counter=lambda: now[0]))
    budget = Budget(seconds=10)
    now[0] += 100  # loading
    budget.control.begin_run()
    now[0] += 30  # of which 29 went to compiling
    budget.control.end_run(1)
    now[0] += 3
    assert budget.seconds_left == 6
