"""From the bytes of a file in any supported format to a scenario. Nothing here touches the disk."""

import gc
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import NamedTuple

from relcore.errors import InputError
from relcore.formats.decoding import decode
from relcore.formats.notes import Doubt, Notes, counted, listed
from relcore.formats.options import ImportOptions
from relcore.formats.scenario_file import from_document
from relcore.formats.topology import Source, Topology
from relcore.model import Scenario
from relcore.model.classing import with_classes
from relcore.model.connected import parts_of
from relcore.model.demands import with_demands_both_ways
from relcore.model.limits import MAX_FILE_BYTES
from relcore.model.remarks import Remark, holding

__all__ = ["ImportOptions", "Imported", "Reading", "examine", "import_topology", "read_bytes"]

SCENARIO_FORMAT = "relcore scenario"
SCENARIO_WORKBOOK = "relcore workbook"
_MOST_QUESTIONS = 6


@dataclass(frozen=True)
class Imported:
    scenario: Scenario
    notes: tuple[str, ...]  # what was read, and then each assumption
    format: str
    cautions: tuple[str, ...] = ()  # those of the notes that the user should check
    advice: Mapping[str, str] = field(default_factory=dict)  # for a note, the option that overrules it

    def advised(self, note: str) -> str:
        return f"{note} {self.advice[note]}" if note in self.advice else note


class Reading(NamedTuple):
    """All that came of a file, whether or not it gave a scenario."""

    notes: Notes
    imported: Imported | None = None
    error: str = ""

    def settled(self) -> Imported:
        """The import, or an error with each question and the options that answer it."""
        if self.imported:
            return self.imported
        questions = [f"{note.text} {note.advice}".strip() for note in self.notes.at("question")]
        if len(questions) > _MOST_QUESTIONS:
            questions[_MOST_QUESTIONS:] = [
                f"{counted(len(questions) - _MOST_QUESTIONS, 'more question')} will follow."
            ]
        raise InputError("\n".join(filter(None, [*questions, self.error])))


def read_bytes(data: bytes, name: str, options: ImportOptions = ImportOptions()) -> Imported:  # noqa: B008
    return examine(data, name, options).settled()


def examine(data: bytes, name: str, options: ImportOptions, draft: bool = False) -> Reading:
    """`name` is the file's. Its extension is only a hint, for content that does not show its format.

    A `draft` may list fewer than two terminals.
    """
    path = PurePath(name.encode(errors="replace").decode())
    return _attempt(lambda notes: _read(data, path, options, notes), options, draft)


def import_entry(scenario: Scenario, options: ImportOptions) -> Imported:
    """Return a network of the catalogue, with those options that are not about reading it."""
    if options.classes is None:
        return Imported(
            with_demands_both_ways(scenario) if options.demands_both_ways else scenario, (), "catalogue"
        )
    return _attempt(lambda notes: ("catalogue", _with_classes(scenario, options, notes)), options).settled()


def import_topology(topology: Topology, label: str, options: ImportOptions) -> Imported:
    return _attempt(lambda notes: (label, _assembled(topology, options, notes)), options).settled()


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes many objects and no cycles, and searching them for cycles outgrows the reading."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def _attempt(
    read: Callable[[Notes], tuple[str, Scenario]], options: ImportOptions, draft: bool = False
) -> Reading:
    notes = Notes()
    try:
        with notes.asking():
            label, scenario = read(notes)
            if not draft and scenario.terminals != "all":
                scenario.require_question()
            if options.demands_both_ways:
                scenario = with_demands_both_ways(scenario)
    except InputError as error:
        return Reading(notes, error=str(error))
    if notes.at("question"):
        return Reading(notes)
    notes.entries = {text: notes.entries[text] for text in holding(notes.entries, scenario)}
    return Reading(notes, _imported(scenario, label, notes))


def _read(data: bytes, path: PurePath, options: ImportOptions, notes: Notes) -> tuple[str, Scenario]:
    # The readers are imported here, so that a name from the catalogue does not wait for them.
    from relcore.formats.recognition import (
        LAYERS,
        NET2PLAN,
        WORKBOOK,
        doubt_comments,
        packed_format,
        read_json,
        text_format,
    )
    from relcore.formats.strict_json import parse_json

    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"The file is too large: the limit is {MAX_FILE_BYTES // 10**6} MB.")
    kind = packed_format(data)
    text = "" if kind else decode(data, options.encoding, notes)
    kind, source = kind or text_format(text, path.suffix.lower()), Source(data, text, options, notes)
    if options.sheets and kind not in (WORKBOOK, LAYERS, NET2PLAN):
        notes.add("The file is not a workbook, so the choice of sheets does not apply.")
    if kind.read is not None:
        label, topology = kind.name, kind.read(source)
        if isinstance(topology, Scenario):
            return SCENARIO_WORKBOOK, _with_classes(topology, options, notes)
        doubt_comments(kind, source)
    else:
        document = parse_json(text, allow_nan='"relcore-scenario"' not in text)
        if isinstance(document, dict) and "format" in document:
            return SCENARIO_FORMAT, _with_classes(from_document(document, draft=True), options, notes)
        label, topology = read_json(document, source)
    topology.name = topology.name or path.stem
    return label, _assembled(topology, options, notes)


def _assembled(topology: Topology, options: ImportOptions, notes: Notes) -> Scenario:
    from relcore.formats.assembly.assembly import assemble

    if options.classes is None or topology.settings is not None:
        scenario = _with_classes(assemble(topology, options, notes), options, notes)
    else:
        from relcore.formats.plant.tables import add_classes

        with _of_the_classes():
            add_classes(topology, options.classes, options.columns, notes)
        scenario = assemble(topology, options, notes)
    ends = ((link.source, link.target) for link in scenario.links)
    if scenario.links and (parts := len(set(parts_of(scenario.node_index, ends).values()))) > 1:
        text = f"The network is in {parts:,} separate parts. Terminals in different parts never meet."
        notes.caution(Remark(text, "in parts"))
    return scenario


def _with_classes(scenario: Scenario, options: ImportOptions, notes: Notes) -> Scenario:
    """A scenario of our own has its members already, and takes only the second file's laws."""
    if options.classes is None:
        return scenario
    from relcore.formats.plant.tables import read_class_table

    with _of_the_classes():
        classes = read_class_table(options.classes, scenario, options.columns, notes)
    if new := [one.id for one in classes if one.id not in scenario.class_index]:
        notes.add(f"These classes are new, and have no members yet: {listed(new)}.")
    if old := [one.id for one in classes if one.id in scenario.class_index]:
        notes.add(f"These classes take their laws from the table: {listed(old)}.")
    return with_classes(scenario, classes)


@contextmanager
def _of_the_classes() -> Iterator[None]:
    try:
        yield
    except Doubt:
        raise
    except InputError as error:
        raise InputError(f"The table of classes: {error}") from None


def _imported(scenario: Scenario, label: str, notes: Notes) -> Imported:
    counts = [counted(len(scenario.nodes), "node"), counted(len(scenario.links), "link")]
    counts += [
        counted(len(parts), kind)
        for kind in ("shock", "demand", "circuit", "window")
        if (parts := scenario.parts_of(kind))
    ]
    summary = f"Read {', '.join(counts[:-1])} and {counts[-1]} ({label})."
    cautions = tuple(note.text for note in notes.at("check"))
    advice = {note.text: note.advice for note in notes.entries.values() if note.remedies}
    scenario = replace(scenario, import_notes=cautions) if cautions else scenario
    return Imported(scenario, (summary, *notes.entries), label, cautions, advice)
