import base64
import json
import zlib
from dataclasses import replace
from pathlib import Path

import pytest

from relcore import InputError
from relcore.formats.scenario_file import from_document, to_document
from relgui.questions.contact.outages import OutagesView
from relgui.questions.target import TargetBar
from relgui.state.designs import with_baseline
from relgui.state.resuming import begin_lesson, follow_link, read, resume, snapshot_to_keep
from relgui.state.snapshot import MOST_KEPT_BYTES, Snapshot, pack, unpack
from tests.relgui.test_arranging import RICH
from tests.relgui.waiting import settle
from tests.support import bridge, close


def packed(**fields):
    text = json.dumps({"scenario": to_document(bridge(name="linked")), **fields})
    return base64.urlsafe_b64encode(zlib.compress(text.encode())).decode()


def kept_and_read(workspace):
    return read(workspace, pack(snapshot_to_keep(workspace)), "It", MOST_KEPT_BYTES)


def test_all_of_an_unfinished_design_is_kept(workspace):
    workspace.document.open(replace(RICH, terminals=("a",), import_notes=("Check: miles.",)))
    workspace.document.set_aside(with_baseline((), RICH))
    workspace.run_settings.param.update(seconds=None, seed=0, options={"paths": {"paths": (("1", "2"),)}})
    back = kept_and_read(workspace)
    assert back == snapshot_to_keep(workspace)
    assert back.scenario.import_notes == ("Check: miles.",)


def test_the_visitors_own_settings_are_kept_behind_a_lessons(workspace):
    workspace.run_settings.methods = ["turnip"]
    begin_lesson(workspace, "false-confidence")
    settle(workspace)
    kept = kept_and_read(workspace)
    workspace.document.open(RICH)
    workspace.run_settings.methods = []
    resume(workspace, kept, is_own=True)
    assert (workspace.lesson.name, workspace.run_settings.methods) == ("false-confidence", ["rvr", "brd"])
    workspace.document.open(RICH)
    assert workspace.run_settings.methods == ["turnip"]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("junk", "damaged"),
        ("é", "damaged"),
        (pack(Snapshot(RICH))[:40], "end is missing"),
        (packed(note="x" * 3_000_000), "over the limit of 2 MB"),
        (packed(scenario={"format": "relcore-scenario", "version": 99}), "newer relcore"),
        (packed(question="weather"), "newer relgui"),
        (packed(choices={"colour": 1}), "no option 'colour'"),
        (packed(settings={"seconds": -1}), "seconds must be above 0"),
        (packed(settings={"epsilons": [0.1] * 21}), "at most 20"),
        (packed(settings={"point_seconds": None}), "must be a number"),
        (packed(settings={"options": {"zva": {"x": 1}}}), "no option 'x'"),
        (packed(settings={"options": 7}), "damaged"),
        (packed(settings={"plotted": "<b>"}), "cannot be"),
    ],
    ids=lambda value: value[:24],
)
def test_a_bad_link_says_why_and_changes_nothing(workspace, text, reason):
    follow_link(workspace, text)
    settle(workspace)
    assert reason in workspace.notice.text
    assert not workspace.document.can_undo


def test_a_link_that_is_cut_anywhere_says_that_its_end_is_missing():
    text = pack(Snapshot(RICH))
    for length in range(len(text)):
        with pytest.raises(InputError, match="end is missing"):
            unpack(text[:length], "This link", 10**6)


def test_a_link_leaves_the_visitors_baseline_and_own_settings_alone(workspace):
    workspace.document.set_aside(with_baseline((), RICH))
    theirs = {"settings": {"methods": ["exact"], "epsilons": []}, "own_settings": {"seconds": 1e-3}}
    follow_link(workspace, packed(designs=[("theirs", to_document(bridge()))], view="nowhere", **theirs))
    settle(workspace)
    assert (workspace.scenario.name, workspace.view, workspace.study.methods) == (
        "linked",
        "convergence",
        ["exact"],
    )
    workspace.document.undo()
    assert (workspace.document.baseline, workspace.run_settings.seconds) == (RICH, 5)


def test_a_design_that_version_2_kept_opens_whole(workspace):
    text = (Path(__file__).parent / "kept-by-version-2.txt").read_text().strip()
    resume(workspace, read(workspace, text, "It", MOST_KEPT_BYTES), is_own=True)
    scenario = workspace.scenario
    assert (workspace.asked.key, workspace.asked.routing, workspace.view) == ("traffic", "optimal", "loads")
    assert (scenario.target, workspace.run_settings.seed, scenario.description) == (1e-4, 7, "Three huts.")
    assert len(scenario.cautions_for("traffic")) == len(workspace.document.baseline.assumptions) == 3


def test_the_question_the_target_and_the_contract_are_saved_kept_and_undone(workspace):
    workspace.document.open(replace(RICH, tiers=None), workspace.questions["sites"])
    workspace.ask(workspace.questions["contact"])
    bar, outages = TargetBar(workspace), OutagesView(workspace)
    bar._set("five nines")
    outages._set_allowance("99.9%")
    outages._set_period("1 year")
    for scenario in (
        from_document(to_document(workspace.scenario), draft=True),
        kept_and_read(workspace).scenario,
    ):
        assert (scenario.question, scenario.target) == ("contact", 1e-5)
        assert (scenario.contract.period_hours, scenario.contract.allow_hours) == (8760, close(8.76))
    for _ in range(4):
        workspace.document.undo()
    assert (workspace.scenario.asked, workspace.scenario.target, workspace.scenario.contract) == (
        "sites",
        None,
        None,
    )
