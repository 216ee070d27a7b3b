"""A visitor's work as one short text, which the browser keeps and a shared link carries."""

import base64
import json
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple, get_args

from relcore.front.scenarios import (
    MAX_FILE_BYTES,
    Element,
    InputError,
    Kind,
    Scenario,
    from_document,
    plain_note,
    read_note,
    real,
    to_document,
    whole,
)
from relgui.state.designs import MOST_KEPT, Design, Designs
from relgui.state.edits import placed
from relgui.state.results import Run
from relgui.state.run_settings import checked_settings, with_defaults

MOST_LINK_LETTERS = 16_000  # mail and chat programs cut longer links
MOST_NOTE_LETTERS = 2000
MOST_LINK_BYTES, MOST_KEPT_BYTES = 2 * 10**6, 4 * MAX_FILE_BYTES  # once unpacked
_MOST_RUNS = 2

# What was on show, rather than work. The browser keeps these apart, since they change with every click.
_SCREEN = ("view", "looks", "selection", "runs")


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
    designs: Designs = ()
    prices: Mapping[str, float] = {}
    notes: Sequence[str] = ()  # this and the next two are the `Desk`'s
    entries: Mapping[str, Any] = {}
    looks: Mapping[str, Any] = {}
    selection: Sequence[Element] = ()
    runs: Sequence[Run] | None = None  # those that give its results again; None where they were not recorded

    def without_screen(self) -> "Snapshot":
        return self._replace(**{name: self._field_defaults[name] for name in _SCREEN})


def pack(snapshot: Snapshot) -> str:
    plain = {
        **snapshot._asdict(),
        "scenario": to_document(snapshot.scenario),
        "import_notes": [plain_note(note) for note in snapshot.scenario.import_notes],
        "notes": [plain_note(note) for note in snapshot.notes],
        "designs": [(name, to_document(scenario)) for name, scenario in snapshot.designs],
    }
    given = {name: value for name, value in plain.items() if value or (name == "runs" and value is not None)}
    text = json.dumps(given, separators=(",", ":"))
    return base64.urlsafe_b64encode(zlib.compress(text.encode(), 6)).decode().rstrip("=")


def screen_text(snapshot: Snapshot) -> str:
    return json.dumps({name: getattr(snapshot, name) for name in _SCREEN}, separators=(",", ":"))


def unpack(text: str, subject: str, most_bytes: int) -> Snapshot:
    """The text comes from the browser, so it is checked like any file. `subject` names it in a refusal."""
    with _reading(subject):
        inflater, letters = zlib.decompressobj(), text.encode("ascii")
        if len(letters) % 4 == 1:  # a cut has left six bits over, which base64 refuses
            letters = letters[:-1]
        data = inflater.decompress(base64.urlsafe_b64decode(letters + b"=="), most_bytes)
        if len(data) == most_bytes:
            raise InputError(f"Unpacked, it is over the limit of {most_bytes // 10**6} MB.")
        if not inflater.eof:
            raise InputError("Its end is missing.")
        return _checked(json.loads(data))


def with_screen(snapshot: Snapshot, text: Any) -> Snapshot:
    """Return it with a `screen_text`. No work is in that, so one that cannot be read is passed over."""
    try:
        with _reading("The screen"):
            return snapshot._replace(**_checked_screen(json.loads(text)))
    except InputError:
        return snapshot


@contextmanager
def _reading(subject: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject} could not be read. {error}") from None
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError, zlib.error):
        raise InputError(f"{subject} could not be read: it is damaged.") from None


def _checked(plain: dict[str, Any]) -> Snapshot:
    def scenario(document: Any, notes: Iterable[object] = ()) -> Scenario:
        return placed(from_document(document, draft=True, import_notes=map(read_note, notes)))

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
        scenario=opened,
        settings=checked_settings(settings),
        question=str(plain.get("question", "")),
        choices=choices,
        lesson=str(plain.get("lesson", "")),
        note=str(plain.get("note", ""))[:MOST_NOTE_LETTERS],
        own_settings=checked_settings(plain.get("own_settings", {})),
        designs=tuple(
            Design(str(name), scenario(kept)) for name, kept in plain.get("designs", [])[:MOST_KEPT]
        ),
        prices={link: real(cost, "A price", 0) for link, cost in plain.get("prices", {}).items()},
        notes=tuple(map(read_note, plain.get("notes", ()))),
        entries=dict(plain.get("entries", {})),
        **_checked_screen(plain),
    )


def _checked_screen(plain: dict[str, Any]) -> dict[str, Any]:
    runs = plain.get("runs")
    return {
        "view": str(plain.get("view", "")),
        "looks": dict(plain.get("looks", {})),
        "selection": elements_from(plain.get("selection", ())),
        "runs": None if runs is None else tuple(_checked_run(*run) for run in runs[:_MOST_RUNS]),
    }


def _checked_run(settings: Any, compares: Any, samples: Any) -> Run:
    counts = {key: whole(count, "A number of samples", 1) for key, count in samples.items()}
    return Run(with_defaults(checked_settings(settings)), bool(compares), counts)


def elements_from(pairs: Iterable[Any]) -> tuple[Element, ...]:
    """Return the elements among these pairs of a kind and an id."""
    return tuple(
        Element(*pair)
        for pair in pairs
        if isinstance(pair, list) and len(pair) == 2
        if pair[0] in get_args(Kind) and isinstance(pair[1], str)
    )
