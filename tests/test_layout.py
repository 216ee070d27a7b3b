"""The shape of the code: no module imports itself by way of others, and a field is declared once."""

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
assert changes(plain, scenario, {}).others == ["14 links given another delay."]
assert [column.title for column in NumberColumns(relcore.Link, {""}).columns] == ["km", "Delay"]
"""


def test_there_is_no_circle_of_imports():
    modules = grimp.build_graph("relcore", "relgui", cache_dir=None)
    imports = nx.DiGraph({name: modules.find_modules_directly_imported_by(name) for name in modules.modules})
    assert [group for group in nx.strongly_connected_components(imports) if len(group) > 1] == []


@pytest.mark.slow
def test_one_line_gives_links_a_new_field(tmp_path):
    for folder in ("relcore", "relgui", "topologies", "assets"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    parts = tmp_path / "relcore" / "model" / "parts.py"
    last_line = "\n    def __post_init__(self) -> None:\n        _check_id(self, self.source"
    parts.write_text(parts.read_text("utf-8").replace(last_line, NEW_FIELD + last_line, 1), "utf-8")
    subprocess.run([sys.executable, "-c", WITH_NEW_FIELD], cwd=tmp_path, check=True)
