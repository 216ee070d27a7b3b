"""The files that the Save menu offers."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

from relcore.front.scenarios import Scenario
from relgui.state.workspace import Workspace

NETWORK_KINDS = {
    "Scenario (JSON)": "json",
    "Workbook (Excel)": "xlsx",
    "GraphML": "graphml",
    "GeoJSON": "geojson",
    "Links (CSV)": "csv",
}


def file_stem(scenario: Scenario) -> str:
    return re.sub(r"\W+", "-", scenario.name).strip("-")[:60].lower() or "network"


def save_network(workspace: Workspace, kind: Any) -> None:
    from relcore.front.files import lost_in_csv, scenario_bytes

    scenario = workspace.scenario
    workspace.download(f"{file_stem(scenario)}.{kind}", partial(scenario_bytes, scenario, kind))
    if kind == "csv" and (lost := lost_in_csv(scenario)):
        workspace.say(f"A table of links leaves out {', '.join(lost)}. The scenario file keeps everything.")


def save_results(workspace: Workspace) -> None:
    if workspace.study and (not workspace.study_is_stale or not workspace.answers):
        save_rows(workspace, "results", workspace.study.rows())
    else:
        save_rows(workspace, "results", workspace.answer.records() if workspace.answers else [])


def save_rows(workspace: Workspace, name: str, rows: Sequence[dict[str, Any]]) -> None:
    from relcore.front.files import results_csv

    if rows:
        workspace.download(f"{file_stem(workspace.scenario)}-{name}.csv", partial(results_csv, rows))
    else:
        workspace.complain("There are no results to save yet. Press Run first.")
