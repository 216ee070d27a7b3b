"""The scenario that a command is about, and what was assumed in reading it."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from relcore.cli.output import print_aside, print_check
from relcore.cli.parameters import split_list
from relcore.errors import InputError, quoted
from relcore.formats.options import ImportOptions
from relcore.questions.sites.hub import with_sources

if TYPE_CHECKING:
    from relcore.formats.reading import Imported


def opened(
    source: str,
    reading: ImportOptions,
    epsilon: float | None = None,
    terminals: str | None = None,
    sources: str | None = None,
    written: Iterable[str | None] = (),
    layer: str | None = None,
) -> "Imported":
    """`written` are the files that the command will write, where they are given."""
    from relcore.files import open_source

    imported = open_source(source, reading)
    chosen = terminals if terminals in (None, "all") else split_list(terminals or "", "--terminals")
    scenario = imported.scenario.at(epsilon, chosen).on_layer(layer)
    if sources is not None:
        scenario = with_sources(scenario, split_list(sources, "--sources"))
    for path in written:
        if path is not None:
            check_writable(path, source)
    return replace(imported, scenario=scenario)


def print_assumptions(*read: "Imported") -> set[str]:
    """Print each note of these files once on standard error, and return them.

    Call it once the input has passed, so that bad input gets a single message.
    """
    said: set[str] = set()
    for imported in read:
        for note in imported.notes if len(imported.notes) > 1 else ():
            if note not in said:
                said.add(note)
                say = print_check if note in imported.cautions else print_aside
                say(imported.advised(note))
    return said


def check_writable(path: str, source: str) -> None:
    """Before a run, so that a slip in a name costs neither the run nor the input."""
    target = os.path.realpath(os.path.expanduser(path))  # noqa: PTH111
    if not os.access(Path(target).parent, os.W_OK) or os.path.isdir(target):  # noqa: PTH112
        raise InputError(
            f"Cannot write {quoted(path, 200)}: it is not a file in a folder that can be written."
        )
    if target == os.path.realpath(source):
        raise InputError(f"Writing {quoted(path, 200)} would replace the input. Choose another name.")
