"""Scenarios and results as the bytes of a file."""

import json
from typing import Literal

from relcore.errors import InputError, quoted
from relcore.formats.graphs.graphml_writing import graphml_text
from relcore.formats.maps.geojson import geojson_text
from relcore.formats.scenario_file import to_document
from relcore.formats.tables.csv_writing import links_csv, lost_in_csv, results_csv
from relcore.model import Scenario
from relcore.model.kinds import PART_TYPES, plural
from relcore.model.limits import MAX_FILE_BYTES

__all__ = ["FileKind", "lost_in_csv", "results_csv", "scenario_bytes"]

FileKind = Literal["json", "graphml", "geojson", "csv", "xlsx"]
_ONE_TO_A_LINE = {"assumptions", *map(plural, PART_TYPES)}


def scenario_bytes(scenario: Scenario, kind: FileKind) -> bytes:
    """All but CSV hold it whole. That holds the links, and `lost_in_csv` names the rest."""
    try:
        if kind == "csv":
            data = links_csv(scenario)
        elif kind == "xlsx":
            from relcore.formats.scenario_book.writing import workbook_bytes  # with openpyxl

            data = workbook_bytes(scenario)
        elif write := {"json": _json_text, "graphml": graphml_text, "geojson": geojson_text}.get(kind):
            data = write(scenario).encode()
        else:
            raise InputError(
                f"A scenario can be written as json, xlsx, graphml, geojson or csv, not {quoted(kind)}."
            )
    except UnicodeEncodeError as error:
        around = error.object[max(0, error.start - 20) : error.end + 20]
        raise InputError(f"No file can hold the half of a character in {quoted(around)}.") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            f"As {kind} this scenario takes {len(data) / 1e6:.1f} MB, and a file past the limit of "
            f"{MAX_FILE_BYTES // 10**6} MB could not be opened again."
        )
    return data


def _json_text(scenario: Scenario) -> str:
    """One node, link or shock to a line: easy to read, to edit and to compare."""
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
    entries = []
    for key, value in to_document(scenario).items():
        if key in _ONE_TO_A_LINE and value:
            entries.append(f'  "{key}": [\n    ' + ",\n    ".join(map(encode, value)) + "\n  ]")
        else:
            entries.append(f'  "{key}": {encode(value)}')
    return "{\n" + ",\n".join(entries) + "\n}\n"
