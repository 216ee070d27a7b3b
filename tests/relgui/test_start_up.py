import subprocess
import sys

from tests.support import ROOT

FIRST_ANSWER = """
import sys
import relgui.cli
from relgui import page
from relgui.server.settings import Settings
from tests.relgui.waiting import tick_until

opened = []
page._import_the_rest_after_the_first_answer = opened.append
page.build_page(page.Room(Settings()))
(workspace,) = opened
workspace.ready = True
tick_until(workspace, lambda: workspace.answers)
heavy = {"numba", "scipy", "holoviews", "pandas", "networkx", "highspy", "shapely", "pyogrio", "pyproj"}
print(workspace.answer.result.exact, *heavy & sys.modules.keys())
"""


def test_the_first_answer_waits_for_no_heavy_library():
    printed = subprocess.check_output([sys.executable, "-c", FIRST_ANSWER], cwd=ROOT, text=True)
    assert printed.split() == ["True"]
