"""Networks that open by name: examples from the literature, generated families, and real backbones."""

import json
import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import cache

from relcore.catalogue.backbones import backbone_entries, open_backbone
from relcore.catalogue.entry import TOPOLOGIES, Entry, read_index
from relcore.catalogue.generators import GENERATORS, Generator
from relcore.errors import InputError, quoted
from relcore.formats.scenario_file import from_document
from relcore.model import Scenario

__all__ = [
    "EXAMPLE_LOG",
    "GENERATORS",
    "Entry",
    "Generator",
    "entries",
    "example_log",
    "has_entry",
    "has_example_log",
    "open_entry",
    "suggestion",
]

EXAMPLE_LOG = "kestrel-tickets"  # in place of a file's name
_CARRIER_NAME = "Kestrel Fibre"
_GENERATED = re.compile(rf"({'|'.join(GENERATORS)})(?:-([0-9]{{1,9}}))?")


@cache
def entries() -> Sequence[Entry]:
    examples = (
        Entry(row["name"], row["title"], "Examples", _example(row["name"]).description, "")
        for row in read_index("examples.tsv")
    )
    return (*examples, *backbone_entries())


def has_entry(name: str) -> bool:
    return name.strip().lower() in _by_name() or bool(_GENERATED.fullmatch(name.strip().lower()))


def open_entry(name: str) -> Scenario:
    """An entry, by its name or a backbone's short name in any case, or a generated one such as "grid-8"."""
    key = name.strip().lower()
    if entry := _by_name().get(key):
        return open_backbone(entry) if "/" in entry.name else _example(entry.name)
    if match := _GENERATED.fullmatch(key):
        generator = GENERATORS[match[1]]
        return generator.generate(int(match[2] or generator.default))
    raise InputError(f"The catalogue has no entry {quoted(name)}.{suggestion(name)}")


def example_log() -> tuple[bytes, str]:
    """Return the made-up carrier's log of outages, and its name."""
    return (TOPOLOGIES / f"{EXAMPLE_LOG}.csv").read_bytes(), f"{EXAMPLE_LOG}.csv"


def has_example_log(scenario: Scenario) -> bool:
    return scenario.name == _CARRIER_NAME


def suggestion(name: str) -> str:
    """A sentence to follow a message about a misspelt name, or nothing."""
    close = get_close_matches(name[:100].lower(), _by_name(), n=1, cutoff=0.75)
    return f" Did you mean {quoted(close[0])}?" if close else ""


@cache
def _by_name() -> dict[str, Entry]:
    short = {entry.name.rpartition("/")[2].lower(): entry for entry in reversed(entries())}  # the first wins
    return short | {entry.name.lower(): entry for entry in entries()}


@cache
def _example(name: str) -> Scenario:
    return from_document(json.loads((TOPOLOGIES / f"{name}.json").read_text(encoding="utf-8")))
