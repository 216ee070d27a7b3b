"""The rule that picks a question, the refusals, and the cases in which the wrong one was answered."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import pytest

import relcore
from relcore import Demand, InputError, Link, Node, Scenario, Tiers
from relcore.methods.table import METHODS
from relcore.questions.registry import QUESTIONS
from tests.cli.conftest import command  # noqa: F401
from tests.support import bridge, close, from_edges, report_html

CHAIN = from_edges([("DC1", "A"), ("A", "B"), ("B", "C"), ("C", "DC2")], sources=["DC1", "DC2"], mttr_hours=4)
TRIANGLE = Scenario(
    [Node(name) for name in "abc"],
    [Link(ends, *ends, capacity=1) for ends in ("ab", "bc", "ac")],
    demands=[Demand("1", "a", "b", 5)],
)
SERVED_BY = {
    "importance": {"contact", "sites", "circuits"},
    "cuts": {"contact", "sites"},
    "outages": {"contact", "sites"},
    "improve --add 1": {"contact", "sites"},
    "pairs": {"contact"},
    "single-failures": {"sites", "circuits"},
    "what-if --links 1": set(QUESTIONS),
    "sweep --epsilons 0.1": set(QUESTIONS),
    "compare net.json": set(QUESTIONS),
    "report out.html": set(QUESTIONS),
}
EVERYTHING = bridge(
    sources=["s"],
    tiers=Tiers([2], [0, 1]),
    demands=[Demand("1", "s", "t", 1)],
    mttr_hours=4,
    circuits=[{"id": "c", "source": "s", "target": "t"}],
)


@pytest.fixture
def run(command):  # noqa: F811
    def on(scenario, line, *more, status=0):
        relcore.save(scenario, "net.json")
        name, *arguments = line.split()
        return command(name, "net.json", *arguments, *more, status=status)

    return on


def test_a_chain_with_a_source_at_each_end_loses_nobody_to_one_cut(run):
    found = json.loads(run(CHAIN, "what-if --links 2 --json").out)
    assert (found["question"], found["cut_off"]) == ("sites", [])
    assert found["after"]["estimate"] == close(1 - 0.999**2)
    assert "nobody" in run(CHAIN, "what-if --links 2").out
    assert json.loads(run(CHAIN, "what-if --links 2 --terminals all --json").out)["after"]["estimate"] == 1


def test_traffic_that_cannot_fit_fails_its_target(run):
    assert "fail, for 99.99% available" in run(TRIANGLE, "report out.html --target 99.99%").out
    assert 'class="verdict fail"' in report_html(TRIANGLE, target="99.99%")
    with_terminals = report_html(replace(TRIANGLE, terminals=["a", "b"]), target="99.99%")
    assert with_terminals.index("the page would ask traffic") < with_terminals.index('class="verdict pass"')


def test_improve_keeps_its_question_and_says_that_the_page_has_another(run):
    printed = run(CHAIN, "improve --add 1 --json")
    assert json.loads(printed.out)["question"] == "contact"
    assert "give --question sites" in printed.err
    assert "the page would ask sites" in relcore.improve(CHAIN, 1).notes[-1]
    assert relcore.improve(CHAIN, 1, question="sites").quantity == "expected cut off"


@pytest.mark.parametrize("line", SERVED_BY)
@pytest.mark.parametrize("question", QUESTIONS)
def test_every_analysis_names_its_question_or_refuses_it_by_name(run, line, question):
    if question in SERVED_BY[line]:
        assert f"Question: {question} (" in run(EVERYTHING, line, "--question", question).out.splitlines()[0]
    else:
        refusal = run(EVERYTHING, line, "--question", question, status=2).err
        assert f"{line.split()[0]} cannot serve the question {question}" in refusal


@pytest.mark.parametrize(
    ("saved", "flags", "asked"),
    [
        (None, "", "hops"),  # the terminals are chosen, so as `estimate` does
        ("traffic", "", "traffic"),
        ("traffic", "--terminals s,u", "hops"),
        ("contact", "--terminals s,u", "contact"),
        ("contact", "--sources u", "sites"),
        ("contact", "--routing optimal", "traffic"),
        ("traffic", "--sources u --question contact", "contact"),
    ],
)
def test_an_option_outranks_the_file(run, saved, flags, asked):
    printed = run(replace(EVERYTHING, question=saved), f"what-if --links 1 --json {flags}")
    assert json.loads(printed.out)["question"] == asked


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("cuts --question weather", "no question 'weather'"),
        ("cuts --question contact --site t", "--site asks sites and --question contact asks contact"),
        ("what-if --links 1 --question sites --routing optimal", "--routing asks traffic"),
        ("sweep --question sites --methods crude", "one method, auto"),
        ("report out.html --question hops --target 1e-3", "no probability"),
    ],
)
def test_what_makes_no_sense_is_refused(run, line, message):
    assert message in run(EVERYTHING, line, status=2).err


@pytest.mark.parametrize(
    ("question", "lack"), [("sites", "source"), ("hops", "tiers"), ("traffic", "demands")]
)
def test_a_question_says_what_the_scenario_lacks(question, lack):
    with pytest.raises(InputError, match=lack):
        relcore.compare(bridge(), question=question)


def test_designs_get_one_question():
    assert relcore.compare(replace(CHAIN, sources=()), CHAIN)[0].estimate == close(0.19**2)  # it borrows them
    elsewhere = relcore.compare(from_edges([("x", "y")]), CHAIN)
    assert (elsewhere.question, "the page would ask sites" in elsewhere.notes[-1]) == ("contact", True)
    with pytest.raises(InputError, match="different questions, contact and sites"):
        relcore.compare(replace(CHAIN, question="contact"), replace(CHAIN, question="sites"))


def test_a_feature_that_nothing_declares_is_refused_by_all():
    scenario = replace(EVERYTHING, tiers=None)
    vars(scenario)["features"] = scenario.features | {"tunnels"}
    for method in METHODS:
        with pytest.raises(InputError, match="cannot take tunnels"):
            relcore.estimate(scenario, method)
    for analysis in (relcore.sites, relcore.traffic, relcore.importance, relcore.cuts, relcore.compare):
        with pytest.raises(InputError, match="cannot take tunnels"):
            analysis(scenario)


@pytest.mark.parametrize(
    ("line", "rows", "column"),
    [
        ("sites", 4, "estimate"),
        ("traffic", 10, "table"),
        ("importance", 9, "criticality"),
        ("cuts", 4, "members"),
        ("pairs", 6, "source"),
        ("single-failures", 9, "cut_off"),
        ("outages", 1, "per_year"),
        ("improve --add 1", 1, "cost"),
        ("what-if --links 1 --question contact", 2, "estimate"),
        ("compare net.json", 12, "ratio"),
    ],
)
def test_every_command_writes_all_its_rows_as_csv(run, line, rows, column):
    nodes = [replace(node, label=f"={node.id}") for node in EVERYTHING.nodes]
    run(replace(EVERYTHING, nodes=nodes), line, "--csv", "rows.csv")
    with Path("rows.csv").open(encoding="utf-8-sig") as file:
        found = list(csv.DictReader(file))
    assert (len(found), column in found[0], "wnrv" in found[0]) == (rows, True, False)
    assert not any(cell.startswith("=") for row in found for cell in row.values())


@pytest.mark.parametrize(
    "line", ["estimate", "sites", "traffic", "what-if --links 1", "cuts", "report out.html"]
)
def test_a_planner_sees_no_epsilon_and_no_variance(run, line):
    fixed = replace(EVERYTHING, tiers=None).scaled(2)
    assert not any(word in run(fixed, line).out for word in ("ε", "RE", "WNRV"))


def test_the_weight_cut_off_is_also_given_as_customer_hours(run):
    pair = Scenario(
        [Node("dc"), Node("town", weight=500)], [Link("1", "dc", "town", failure=1e-3)], sources=["dc"]
    )
    assert relcore.sites(pair).customer_hours == close(4380)
    for text in (run(pair, "sites").out, report_html(pair)):
        assert "0.5, or 4,380 customer-hours a year" in text
    assert "4,380 customer-hours" in run(pair, "improve --sites --add 1 --candidate dc,town").out


@pytest.mark.parametrize(
    "line", ["estimate", "sweep", "sites --sources a", "cuts", "outages --mttr-hours 4", "compare parts.csv"]
)
def test_each_check_is_printed_once(command, line):  # noqa: F811
    Path("parts.csv").write_text("from,to\na,b\nc,d\n")
    name, *arguments = line.split()
    printed = command(name, "parts.csv", *arguments)
    assert (printed.out + printed.err).count("2 separate parts") == 1


def test_the_files_target_and_contract_are_used(run):
    held = replace(CHAIN, target=1e-6, contract={"period_hours": 100, "allow_hours": 2})
    assert json.loads(run(held, "sites --json").out)["sites"][0]["grade"] == "fail"
    assert json.loads(run(held, "sites --json --target 1e-3").out)["sites"][0]["grade"] == "pass"
    assert relcore.outages(held).breach == relcore.outages(CHAIN, 100, 2).breach
    assert relcore.improve(held, sites=True).met
    assert relcore.improve(held, 1).target is None
    assert "over 2 h down in 4.17 days" in report_html(held)
