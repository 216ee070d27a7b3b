"""The shape of the code: it has no circles, and a new field or question stays in its place."""

import shutil
import subprocess
import sys

import grimp
import networkx as nx
import pytest

from tests.support import ROOT

NEW_FIELD = """
    delay_ms: float | None = declare("delay", "number", between(0), since=3, headings="latenz")
"""
WITH_NEW_FIELD = """
from dataclasses import replace
from pathlib import Path
import relcore
from relcore.formats.scenario_file import to_document
from relcore.reporting.changes import changes
from relgui.views.number_columns import NumberColumns

Path("others.csv").write_text("from,to,Latenz\\na,b,7\\n")
assert relcore.load("others.csv").links[0].delay_ms == 7
plain = relcore.load("abilene")
scenario = replace(plain, links=[replace(link, delay_ms=2.5) for link in plain.links])
assert to_document(scenario)["version"] == 3
for suffix in ("json", "graphml", "geojson", "csv"):
    relcore.save(scenario, f"saved.{suffix}")
    assert relcore.load(f"saved.{suffix}").links[3].delay_ms == 2.5, suffix
assert changes(plain, scenario, {}).facts[0].text == "the delay of 14 links"
assert [column.title for column in NumberColumns(relcore.Link, {""}).columns] == ["km", "Delay"]
"""
NEW_QUESTION = """
import math
from relcore.figures import exactly
from relcore.questions.harm import Harm
from relcore.questions.question import Answer, Question
from relcore.runs.result import result_of

class BlackoutQuestion(Question):
    key, title, quantity, downtime = "blackout", "Blackout", "All down", "Dark a year"
    def lack(self, scenario): return ""
    def subject(self, names): return "every link"
    def sentence(self, names, emphasis=str): return "The chance that every link is down"
    def harm(self, scenario, control): return Harm((), ())
    def solve(self, scenario, budget):
        chance = math.prod(map(scenario.probability, scenario.links))
        return Answer(self, result_of(exactly(chance), "auto", scenario.epsilon, budget.seed))
"""
NEW_PAGE = """
from relcore.questions.blackout import BlackoutQuestion
from relgui.state.question import QuestionPage
from relgui.views import tabs

class BlackoutPage(QuestionPage):
    asks, tabs = BlackoutQuestion, (*tabs.NETWORK, tabs.WHAT_IF, tabs.COMPARE, tabs.REPORT)
"""
WITH_NEW_QUESTION = """
from pathlib import Path
import relcore
from relcore.cli import run_command
from relgui.parts.card import card_markup
from relgui.questions import QUESTIONS
from relgui.server.room import Room
from relgui.server.settings import Settings
from relgui.state.workspace import Workspace
from relcore.presenting.names import Names

assert run_command("edit bridge net.json --question blackout --target 0.001".split()) == 0
for line in ("what-if net.json --links 1", "sweep net.json", "compare bridge net.json"):
    assert run_command(line.split()) == 0
assert run_command(["report", "net.json", "r.html"]) == 0
assert run_command(["cuts", "net.json"]) == 2
assert 'data-question="blackout" data-estimate="1' in Path("r.html").read_text("utf-8")
workspace = Workspace(Room(Settings()), relcore.load("net.json"), QUESTIONS)
workspace.ready = True
while not workspace.answers:
    assert not workspace.follower.error
    workspace.ticker.tick()
assert "10<sup>−15" in card_markup(workspace.question, workspace.answer, Names(workspace.scenario), ())
"""


def test_there_is_no_circle_of_imports():
    modules = grimp.build_graph("relcore", "relgui", cache_dir=None)
    imports = nx.DiGraph({name: modules.find_modules_directly_imported_by(name) for name in modules.modules})
    assert [group for group in nx.strongly_connected_components(imports) if len(group) > 1] == []


@pytest.fixture
def checkout(tmp_path):
    for folder in ("relcore", "relgui", "topologies", "assets"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    return tmp_path


def put_before(path, anchor, text):
    before = path.read_text("utf-8")
    assert anchor in before
    path.write_text(before.replace(anchor, text + anchor, 1), "utf-8")


@pytest.mark.slow
def test_one_line_gives_links_a_new_field(checkout):
    end_of_link = "\n    def __post_init__(self) -> None:\n        check_id(self, self.source"
    put_before(checkout / "relcore/model/parts.py", end_of_link, NEW_FIELD)
    subprocess.run([sys.executable, "-c", WITH_NEW_FIELD], cwd=checkout, check=True)


@pytest.mark.slow
def test_a_new_question_takes_a_module_in_each_package_and_an_entry_in_each_registry(checkout):
    (checkout / "relcore/questions/blackout.py").write_text(NEW_QUESTION)
    (checkout / "relgui/questions/blackout.py").write_text(NEW_PAGE)
    put_before(
        checkout / "relcore/model/asking.py", '"contact": I', '"blackout": Inputs(set(), lambda _: False),'
    )
    for registry, module, name, entry in (
        (
            "relcore/questions/registry.py",
            "relcore",
            "BlackoutQuestion",
            ("ContactQuestion,", "BlackoutQuestion,"),
        ),
        ("relgui/questions/__init__.py", "relgui", "BlackoutPage", ("ContactPage(),", "BlackoutPage(),")),
    ):
        put_before(checkout / registry, "from rel", f"from {module}.questions.blackout import {name}\n")
        put_before(checkout / registry, *entry)
    subprocess.run([sys.executable, "-c", WITH_NEW_QUESTION], cwd=checkout, check=True)
