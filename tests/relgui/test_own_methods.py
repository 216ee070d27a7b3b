"""`relgui --method`: the operator's files, each in a process of its own."""

import json

import psutil
import pytest

from relcore import InputError
from relcore.runs import isolation
from relgui.parts.sharing import link_text
from relgui.server.room import Room
from relgui.server.settings import Settings
from relgui.state.resuming import snapshot_to_share
from tests.methods.users.estimators import PLAIN_FILE
from tests.relgui import pages
from tests.relgui.pages import Page
from tests.relgui.waiting import settle
from tests.support import bridge, keeps_promise


@pytest.fixture
def file(tmp_path):
    (tmp_path / "work.py").write_text(PLAIN_FILE)
    yield tmp_path / "work.py"
    isolation.end_processes()


def page_with(file, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(pages, "ROOM", Room(Settings(workers=2, methods=(f"{file}:mine",))))
        page = Page()
    page.open(bridge(epsilon=0.1))
    assert page.workspace.run_settings.methods == ["auto", "paths", "zva", "mine"]
    page.workspace.run_settings.param.update(methods=["auto", "mine"], samples=20_000, seed=1, seconds=60.0)
    return page


def run(page):
    page.workspace.run()
    settle(page.workspace)
    return page.workspace.study


@pytest.mark.slow
def test_each_run_reads_the_file_afresh_and_no_mistake_harms_the_server(file, monkeypatch, caplog):
    file.write_text("def mine(network, count, rng)\n")
    page = page_with(file, monkeypatch)
    assert "line 1 of work.py" in caplog.text
    run(page)
    assert "line 1 of work.py, `def mine(network, count, rng)`. SyntaxError" in page.words()

    file.write_text(PLAIN_FILE + "print('noise')\n")
    page.workspace.run_settings.epsilons = [0.2]
    study = run(page)
    assert "SyntaxError" not in page.words()
    assert study.latest["mine"].trusted
    assert keeps_promise(study.latest["mine"], 0.02152)
    assert study.latest["mine"].wnrv > 0
    assert [point.result.method for point in study.sweeps["mine"]] == ["mine"]

    page.workspace.run_settings.epsilons = []
    file.write_text("def mine(network, count, rng):\n    return '<b>' + 1\n")
    run(page)
    assert "line 2 of work.py, `return &#x27;&lt;b&gt;&#x27; + 1`. TypeError" in page.words()

    file.write_text("import os\ndef mine(network, count, rng):\n    os._exit(7)\n")
    assert "crashed its process, with status 7" in run(page).errors["mine"]
    file.unlink()
    study = run(page)
    assert "Cannot read 'work.py'" in study.errors["mine"]
    assert study.latest["auto"].exact


@pytest.mark.slow
def test_stop_ends_a_function_that_never_returns_nor_lets_go_of_the_gil(file, monkeypatch):
    mark = file.with_name("pid")
    file.write_text(
        "import os, pathlib\n"
        "def mine(network, count, rng):\n"
        f"    pathlib.Path({json.dumps(str(mark))}).write_text(str(os.getpid()))\n"
        "    return sum(range(10**15))\n"
    )
    workspace = page_with(file, monkeypatch).workspace
    workspace.run()
    while not (mark.exists() and mark.read_text()):
        workspace.ticker.tick()
        assert workspace.runner.running
    child = psutil.Process(int(mark.read_text()))
    workspace.runner.stop()
    settle(workspace)
    assert workspace.study.latest["auto"].exact
    assert not psutil.wait_procs([child], timeout=30)[1]


def test_a_link_that_names_a_method_which_the_server_lacks_opens_whole_and_says_so(file):
    file.write_text(f"open({json.dumps(str(file.with_name('ran')))}, 'w')")
    sender, names = Page(), ["auto", f"{file}:mine", "<i>theirs</i>"]
    sender.open(bridge(epsilon=0.25))
    sender.workspace.run_settings.param.update(methods=names, options={names[2]: {"reduce": True}})
    page = Page(link=link_text(snapshot_to_share(sender.workspace))[0])
    assert "This server has no method" in page.workspace.notice.text
    for each in (page, page.reloaded()):
        assert (each.workspace.scenario.epsilon, each.workspace.run_settings.methods) == (0.25, names)
    page = Page(link=link_text(snapshot_to_share(sender.workspace))[0])
    page.show("results")
    assert "&lt;i&gt;theirs&lt;/i&gt;</td>" in page.words()
    assert "Skipped: this server does not have it." in page.words()
    assert page.workspace.study.methods == ["auto"]
    assert not file.with_name("ran").exists()


@pytest.mark.parametrize("typed", ["zva", "work.py", "absent.py:mine"])
def test_the_server_does_not_start_on_a_method_that_is_no_file(typed):
    with pytest.raises(InputError, match=r"FILE\.py:NAME|Cannot read"):
        Room(Settings.from_environment({"RELGUI_METHOD": typed}))
