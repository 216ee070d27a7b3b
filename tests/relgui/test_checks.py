"""Checks lapse once edits have overtaken them, and one that is accepted becomes an assumption."""

import pickle
from dataclasses import replace

import pytest

import relcore
from relcore import InputError
from relcore.formats.options import ImportOptions
from relcore.formats.reading import read_bytes
from relcore.formats.scenario_file import from_document, to_document
from relcore.model import Element, Fixed
from relcore.questions.traffic.assumptions import with_assumed_demands
from relgui.editor import arranging
from relgui.parts import preview, saving
from relgui.state import edits
from tests.relgui.pages import Page
from tests.relgui.test_belonging import propose
from tests.relgui.waiting import settle
from tests.support import bridge, report_html

PARTLY_KNOWN = b"from,to,availability\nA,B,99.9%\nB,C,\nC,A,99%\n"
SPELT_TWICE = b"from,to\nOslo,Bergen\nBergen,Molde\nMolde,Oslo\nOSLO,Molde\nOstfold,Bergen\nOstfold,Oslo\n"


@pytest.fixture
def page():
    made = Page()
    yield made
    made.workspace.close()


def open_table(page, data):
    imported = read_bytes(data, "table.csv")
    page.open(imported.scenario, import_notes=imported.notes)


def with_fixed_laws(scenario):
    return scenario.with_laws({each: Fixed(0.01) for each in scenario.elements if each.kind != "node"})


@pytest.mark.parametrize(
    ("data", "words", "remedy"),
    [
        (b"from,to\nA,B\nB,C\n", "each fails with probability ε", with_fixed_laws),
        (PARTLY_KNOWN, "so ε is used there", with_fixed_laws),
        (b"from,to,srlg\nA,B,duct\nB,C,duct\n", "Set their probabilities", with_fixed_laws),
        (b"from,to\nA,B\nC,D\n", "2 separate parts", lambda scenario: edits.add_link(scenario, "B", "C")),
        (
            SPELT_TWICE,
            "look alike",
            lambda scenario: arranging.merge(scenario, {Element("node", "Oslo"), Element("node", "OSLO")}),
        ),
    ],
)
def test_a_note_on_the_file_goes_once_it_is_untrue_even_after_a_reload(page, data, words, remedy):
    open_table(page, data)
    again = page.reloaded().workspace
    assert words in " ".join(again.import_notes)
    assert again.edit(remedy)
    assert words not in " ".join([*again.import_notes, *again.checks])
    again.document.undo()
    assert words in " ".join(again.import_notes)


def test_merging_names_on_import_leaves_no_check_on_the_name_that_went():
    data = SPELT_TWICE + b"Oslo Nord,Molde\n"
    assert "'Oslo Nord' may be 'OSLO'" in " ".join(read_bytes(data, "table.csv").cautions)
    assert "OSLO" not in " ".join(read_bytes(data, "table.csv", ImportOptions(merge_names=True)).cautions)


def test_scaling_and_pickling_keep_a_check():
    scenario = read_bytes(PARTLY_KNOWN, "table.csv").scenario
    copy = pickle.loads(pickle.dumps(scenario))
    assert scenario.scaled(2).cautions == copy.cautions == scenario.cautions != ()
    assert with_fixed_laws(copy).cautions == ()


def test_an_accepted_check_leaves_the_card_for_the_assumptions_until_it_is_untrue(page):
    open_table(page, PARTLY_KNOWN)
    [check], problem = page.workspace.checks, page.document.problem
    page.show("cuts")
    assert check in page.words()
    page.card._accepter._take(["Accept the check"])
    assert (check in page.words(), page.document.problem) == (False, problem)
    saved = from_document(to_document(page.workspace.scenario))
    assert relcore.estimate(saved).warnings == ()
    above, assumptions = report_html(saved).split("<h2>Assumptions</h2>")
    assert (check in above, f"<li>{check}</li>" in assumptions) == (False, True)
    assert with_fixed_laws(saved).assumptions == ()
    page.document.undo()
    assert check in page.words()


def test_assumed_values_stay_accepted_as_some_are_typed_over():
    assumed = with_assumed_demands(bridge(), "uniform")
    accepted = from_document(to_document(assumed.accepting(assumed.cautions_for("traffic"))))
    typed = accepted.with_values("volume", {Element("demand", accepted.demands[0].id): 7})
    assert assumed.cautions_for("traffic") != typed.cautions_for("traffic") == ()
    assert len(typed.assumptions[0].values) == len(assumed.demands) - 1


@pytest.mark.parametrize(
    "check",
    [7, {"text": "x", "while": "raining", "names": []}, {"text": "x", "while": "nodes exist", "names": [1]}],
)
def test_a_damaged_check_is_refused(check):
    with pytest.raises(InputError, match=r"Assumption 1: .* is not a note"):
        from_document(to_document(bridge()) | {"version": 3, "assumptions": [{"check": check}]})


@pytest.mark.parametrize("kind", ["json", "graphml"])
def test_a_draft_with_one_terminal_is_saved_and_opened_again(page, kind):
    files = []
    page.workspace.param.watch(lambda event: event.new and files.append(event.new), "errand")
    page.workspace.edit(replace, terminals=("s",))
    saving.save_network(page.workspace, kind)
    settle(page.workspace)
    reading = preview._read(files[0]["data"], files[0]["name"], ImportOptions())
    assert reading.settled().scenario.terminals == ("s",)


def test_a_candidate_with_no_price_is_not_weighed_against_prices(page):
    propose(page, "s, t, 90000\nu, v")
    assert page.view.found is None
    assert "Some candidates have a cost, but not 'u – v'" in page.view.job.error
    found = relcore.improve(bridge(), add=1, candidates=[("s", "t", 90_000), ("u", "v")])
    assert "Check: Some candidates have a cost, but not 'u – v'" in " ".join(found.notes)
