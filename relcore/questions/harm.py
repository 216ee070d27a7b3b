"""Whom one state hurts."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from relcore.formats.notes import counted
from relcore.presenting.listings import Fact, Look
from relcore.presenting.names import Names

_MOST_NAMED = 8


class Sentence(NamedTuple):
    text: str
    look: Look


NOBODY = Sentence("Nobody is cut off.", "good")


@dataclass(frozen=True)
class Harm:
    lost_links: tuple[str, ...]
    cut_off: tuple[str, ...]  # nodes
    lost_circuits: tuple[str, ...] = field(default=(), kw_only=True)  # where the question is about circuits

    def sentences(self, names: Names) -> list[Sentence]:
        return [Sentence(cut_off_text(names, self.cut_off, "site"), "bad") if self.cut_off else NOBODY]

    def record(self) -> dict[str, Any]:
        """Return what `--json` prints of it."""
        return {"cut_off": self.cut_off}

    def facts(self, names: Names) -> list[Fact]:
        """Unlike the sentences, these name everyone."""
        return [Fact("Cut off", ", ".join(map(names.node, self.cut_off)) or "nobody")]


def cut_off_text(names: Names, nodes: Sequence[str], noun: str) -> str:
    return f"{counted(len(nodes), noun)} cut off: {names.some_nodes(nodes, _MOST_NAMED)}."
