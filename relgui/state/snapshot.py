"""A visitor's work as one short text, which the browser keeps and a shared link carries."""

import base64
import json
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from relcore.front.scenarios import MAX_FILE_BYTES, InputError, Scenario, from_document, to_document
from relgui.state.designs import MOST_KEPT, Design
from relgui.state.edits import placed
from relgui.state.run_settings import checked_settings

MOST_LINK_LETTERS = 16_000  # mail and chat programs cut longer links
MOST_NOTE_LETTERS = 2000
MOST_LINK_BYTES, MOST_KEPT_BYTES = 2 * 10**6, 4 * MAX_FILE_BYTES  # once unpacked


class Snapshot(NamedTuple):
    """The names of its fields are in links and in browsers, so they can never change."""

    scenario: Scenario
    settings: Mapping[str, Any] = {}
    question: str = ""
    choices: Mapping[str, Any] = {}
    view: str = ""
    lesson: str = ""
    note: str = ""
    own_settings: Mapping[str, Any] = {}  # what to go back to, where `settings` are a lesson's or a link's
    designs: tuple[Design, ...] = ()


def pack(snapshot: Snapshot) -> str:
    plain = {
        **snapshot._asdict(),
        "scenario": to_document(snapshot.scenario),
        "import_notes": snapshot.scenario.import_notes,
        "designs": [(name, to_document(scenario)) for name, scenario in snapshot.designs],
    }
    text = json.dumps({name: value for name, value in plain.items() if value}, separators=(",", ":"))
    return base64.urlsafe_b64encode(zlib.compress(text.encode(), 6)).decode().rstrip("=")


def unpack(text: str, subject: str, most_bytes: int) -> Snapshot:
    """The text comes from the browser, so it is checked like any file. `subject` names it in a refusal."""
    try:
        inflater, letters = zlib.decompressobj(), text.encode("ascii")
        if len(letters) % 4 == 1:  # a cut has left six bits over, which base64 refuses
            letters = letters[:-1]
        data = inflater.decompress(base64.urlsafe_b64decode(letters + b"=="), most_bytes)
        if len(data) == most_bytes:
            raise InputError(f"Unpacked, it is over the limit of {most_bytes // 10**6} MB.")
        if not inflater.eof:
            raise InputError("Its end is missing.")
        return _checked(json.loads(data))
    except InputError as error:
        raise InputError(f"{subject} could not be read. {error}") from None
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError, zlib.error):
        raise InputError(f"{subject} could not be read: it is damaged.") from None


def _checked(plain: dict[str, Any]) -> Snapshot:
    def scenario(document: Any, notes: Iterable[object] = ()) -> Scenario:
        return placed(from_document(document, draft=True, import_notes=map(str, notes)))

    # The first release kept the methods beside the scenario, and no other setting.
    settings = plain.get("settings") or {name: plain[name] for name in ("methods",) if name in plain}
    opened, choices = (
        scenario(plain["scenario"], plain.get("import_notes", ())),
        dict(plain.get("choices", {})),
    )
    # The second release kept the target among the choices.
    if (target := choices.pop("target", None)) is not None:
        opened = replace(opened, target=target)
    return Snapshot(
        opened,
        checked_settings(settings),
        str(plain.get("question", "")),
        choices,
        str(plain.get("view", "")),
        str(plain.get("lesson", "")),
        str(plain.get("note", ""))[:MOST_NOTE_LETTERS],
        checked_settings(plain.get("own_settings", {})),
        tuple(Design(str(name), scenario(kept)) for name, kept in plain.get("designs", [])[:MOST_KEPT]),
    )
