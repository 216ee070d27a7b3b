"""The options that say what is asked, for the commands that take more than one question."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

import typer

from relcore.cli import parameters as given
from relcore.cli.opening import opened
from relcore.cli.sharing import offers
from relcore.errors import InputError
from relcore.formats.options import ImportOptions
from relcore.model import Scenario
from relcore.model.asking import QUESTION_INPUTS
from relcore.questions.choosing import Analysis, Choice, Wish, choose

if TYPE_CHECKING:
    from relcore.formats.reading import Imported

QuestionKey = Annotated[
    str | None,
    typer.Option(metavar="Q", help=f"In place of the file's own: {', '.join(sorted(QUESTION_INPUTS))}."),
]
Site = Annotated[
    str | None, typer.Option(metavar="NODE", help="Ask about this site and the sources, not the terminals.")
]
ForSites = Annotated[bool, typer.Option("--sites", help="The same as --question sites.")]
Routing = Annotated[
    str | None, typer.Option(metavar="shortest|optimal", help="Ask about the traffic, routed this way.")
]


@dataclass(frozen=True)
class Asking:
    question: QuestionKey = None
    epsilon: given.Epsilon = None
    terminals: given.Terminals = None
    sources: given.Sources = None
    layer: given.Layer = None

    def open(self, source: str, reading: ImportOptions, *written: str | None) -> "Imported":
        if self.question == self.layer == "circuits":
            raise InputError("--layer circuits goes with any question but circuits.")
        return opened(source, reading, self.epsilon, self.terminals, self.sources, written, self.layer)

    def choose(
        self, analysis: Analysis, designs: Sequence[Scenario], for_sites: bool = False, **options: Any
    ) -> Choice:
        wish = Wish(
            question=self.question,
            has_terminals=self.terminals is not None,
            has_sources=self.sources is not None,
            for_sites=for_sites,
            options=self._options() | options,
        )
        return choose(analysis, designs, wish)

    def _options(self) -> dict[str, Any]:
        return {}


@dataclass(frozen=True)
class AskingAny(Asking):
    """For a command that serves every question, and so takes their own options too."""

    routing: Routing = None

    def _options(self) -> dict[str, Any]:
        return {"routing": self.routing}


asks = offers("asking", Asking)
asks_any = offers("asking", AskingAny)
