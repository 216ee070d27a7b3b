"""Python, the terminal, the page's workspace and the report ask one question, and give one answer."""

import json
import random
import re
from dataclasses import replace
from itertools import product
from pathlib import Path

import pytest

import relcore
from relcore import Demand, Link, Node, Scenario, Shock, Tiers
from relgui.parts.answer import AnswerCard
from relgui.parts.dialogs import Dialogs
from relgui.state.edits import placed
from relgui.views.planning.report import ReportView
from tests import naive
from tests.cli.conftest import command  # noqa: F401
from tests.planning.enumerated import site_chances
from tests.relgui.conftest import workspace  # noqa: F401
from tests.relgui.test_views import words_of
from tests.relgui.waiting import settle
from tests.support import close
from tests.traffic.naive import chances

MIXES = [
    mix
    for mix in product(("all", "two", "none"), ("", "sources"), ("", "tiers"), ("", "demands", "capacities"))
    if mix[0] != "none" or mix[1] or mix[3]  # or nothing could be asked, and it could not be saved
]


def generated(terminals, sources, tiers, traffic):
    """A ring of five with a chord and a shock, whose laws and roles are drawn from the mix's name."""
    rng = random.Random(f"{terminals} {sources} {tiers} {traffic}")
    names = list("abcde")
    ends = [*zip(names, [*names[1:], "a"], strict=True), rng.sample(names, 2)]
    capacity = (lambda: rng.choice([2, 3, 9])) if traffic == "capacities" else lambda: None
    return Scenario(
        nodes=[Node(name, weight=rng.choice([None, 0, 40]) if name != "a" else 5) for name in names],
        links=[
            Link(str(number), *pair, failure=rng.choice([None, 0.02, "2 eps"]), capacity=capacity())
            for number, pair in enumerate(ends, 1)
        ],
        shocks=[Shock("duct", 1e-4, ["1", "3"])],
        epsilon=0.01,
        terminals={"all": "all", "two": rng.sample(names, 2), "none": ()}[terminals],
        sources=rng.sample(names[1:], rng.choice([1, 2])) if sources else (),
        tiers=Tiers([2], [0, 3], 50) if tiers else None,
        demands=[Demand(name, *rng.sample(names, 2), 1.5) for name in "xy"] if traffic else (),
    )


def opened_on(terminals, sources, tiers, traffic):
    if sources:
        return "sites"
    if tiers:
        return "hops"
    return "traffic" if traffic == "capacities" or (traffic and terminals == "none") else "contact"


def answerable(terminals, sources, tiers, traffic):
    has = {
        "contact": terminals != "none",
        "hops": terminals != "none" and tiers,
        "sites": sources,
        "traffic": traffic,
    }
    return [key for key, can in has.items() if can]


def truth(scenario, question):
    if question == "sites":
        return float(
            max(
                chance
                for site, chance in site_chances(scenario).items()
                if scenario.find_node(site).weight != 0
            )
        )
    if question == "traffic":
        return chances(scenario)["shortfall"]
    return naive.expected_cost(scenario) if question == "hops" else naive.unreliability(scenario)


def decision(html):
    question, estimate = re.search(r'data-question="(\w+)" data-estimate="([^"]+)"', html).groups()
    assert f"Question: {question} (" in html
    grade = re.search(r'class="verdict (\w+)"', html)
    return question, float(estimate), grade and grade[1]


def said_everywhere(command, workspace, scenario):  # noqa: F811
    """Return the question, the figure and the grade from each place, for the scenario as a saved file."""
    relcore.save(scenario, "net.json")
    relcore.report("net.json", "python.html")
    reported = json.loads(command("report", "net.json", "terminal.html", "--json").out)
    what_if = json.loads(command("what-if", "net.json", "--links", "1", "--json").out)
    compared = relcore.compare("net.json")
    [point] = [point for point in compared if point.epsilon == scenario.epsilon]
    grade = point.grade(scenario.target) if compared.question != "hops" else None
    first_line = command("compare", "net.json", "net.json").out.splitlines()[0]

    card, view = AnswerCard(workspace, Dialogs(workspace)), ReportView(workspace)
    workspace.ready = True
    workspace.open(lambda: placed(relcore.load("net.json")))
    settle(workspace)
    downloads = []
    workspace.param.watch(lambda event: downloads.append(event.new), "errand")
    view._make()
    settle(workspace)
    on_card = re.search(r"data-grade>(\w+)", words_of(card))
    return {
        "Python": (compared.question, point.estimate, grade),
        "Python's report": decision(Path("python.html").read_text("utf-8")),
        "the terminal": (reported["question"], reported["answer"]["estimate"], reported["grade"]),
        "the terminal's report": decision(Path("terminal.html").read_text("utf-8")),
        "what-if": (what_if["question"], what_if["before"]["estimate"], grade),
        "compare": (re.search(r"Question: (\w+)", first_line)[1], point.estimate, grade),
        "the page": (
            workspace.question.key,
            float(re.search(r'data-value="([^"]+)"', words_of(card))[1]),
            on_card and on_card[1],
        ),
        "the page's report": decision(downloads[0]["data"].decode()),
    }


def assert_all_agree(command, workspace, scenario, question):  # noqa: F811
    value = truth(scenario, question)
    passes = random.Random(str(value)).random() < 0.5 and value < 0.2
    scenario = replace(scenario, target=min(0.4, value * (1.5 if passes else 0.7)))
    grade = None if question == "hops" else "pass" if passes else "fail"
    for place, said in said_everywhere(command, workspace, scenario).items():
        assert said == (question, close(value, 1e-7), grade), place


@pytest.mark.parametrize("mix", [mix for mix in MIXES if mix[0] == "all"], ids="-".join)
def test_a_file_that_names_no_question_is_asked_the_pages(command, workspace, mix):  # noqa: F811
    assert_all_agree(command, workspace, generated(*mix), opened_on(*mix))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mix", "question"),
    [(mix, key) for mix in MIXES for key in answerable(*mix)],
    ids=lambda value: value if isinstance(value, str) else "-".join(value),
)
def test_a_files_own_question_is_asked_everywhere(command, workspace, monkeypatch, mix, question):  # noqa: F811
    scenario = replace(generated(*mix), question=question)
    if question == opened_on(*mix):  # saving would leave the key out, so it is written in by hand
        monkeypatch.setattr(relcore, "save", save_with_question)
    assert_all_agree(command, workspace, scenario, question)


def save_with_question(scenario, path):
    from relcore.formats.scenario_file import to_document

    Path(path).write_text(json.dumps(to_document(scenario) | {"version": 3, "question": scenario.question}))


@pytest.mark.parametrize("mix", [mix for mix in MIXES if mix[0] != "all"], ids="-".join)
def test_a_command_that_asks_another_question_than_the_page_says_so(command, mix):  # noqa: F811
    scenario = generated(*mix)
    relcore.save(scenario, "net.json")
    printed = command("what-if", "net.json", "--links", "1", "--json", status=0 if _can_open(mix) else 2)
    if not _can_open(mix):
        assert "two terminals are needed" in printed.err
        return
    found = json.loads(printed.out)
    assert found["before"]["estimate"] == close(truth(scenario, found["question"]), 1e-7)
    assert (f"the page would ask {opened_on(*mix)}" in printed.err) == (found["question"] != opened_on(*mix))


def _can_open(mix):
    return opened_on(*mix) in answerable(*mix)
