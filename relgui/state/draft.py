"""The drawing as a short text that the browser keeps over a reload."""

import base64
import json
import zlib
from collections.abc import Sequence

from relcore.errors import InputError
from relcore.estimators.table import METHODS
from relcore.formats.scenario_file import from_document, to_document
from relcore.model import Scenario
from relcore.model.limits import MAX_FILE_BYTES
from relgui.state.edits import placed


def pack(scenario: Scenario, methods: Sequence[str]) -> str:
    text = json.dumps({"scenario": to_document(scenario), "methods": methods}, separators=(",", ":"))
    return base64.b64encode(zlib.compress(text.encode(), 3)).decode()


def unpack(draft: str) -> tuple[Scenario, list[str]]:
    """The text comes from the browser, so it is checked like any file."""
    try:
        kept = json.loads(zlib.decompressobj().decompress(base64.b64decode(draft), 2 * MAX_FILE_BYTES))
        methods = [name for name in METHODS if name in kept["methods"]]
        return placed(from_document(kept["scenario"], draft=True)), methods
    except (ValueError, TypeError, KeyError, RecursionError, zlib.error):
        raise InputError("The drawing that this tab had kept could not be read.") from None
