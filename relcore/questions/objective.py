"""What new links are to lower. Each question that `improve` serves has its own."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from relcore.figures import ROUNDING, Figure
from relcore.graph.reductions import any_of
from relcore.jit import Flag
from relcore.model import Element, Scenario
from relcore.model.network import Floats, Network
from relcore.presenting.names import Names
from relcore.runs.wording import number_text

_MOST_NAMED = 4


@dataclass(frozen=True, kw_only=True)
class Score(Figure):
    warnings: tuple[str, ...] = ()
    focus: tuple[int, ...] = ()  # the sites that count most against it


@dataclass(frozen=True)
class Objective(ABC):
    quantity: str  # as `Improvement` names it
    scenario: Scenario  # whose network the links are added to
    weights: Floats | None  # by node, where a cut counts by what it cuts off from the first terminal
    seed: int
    precision: float

    @abstractmethod
    def scores(self, networks: list[Network], stop: Flag) -> list[Score]:
        """Solve each network, as one task."""

    @abstractmethod
    def beyond_links(self, target: float) -> str | None:
        """Return what fails too often for the target, whatever links are built."""


class NodeCauses:
    """What takes each node down, however it is linked."""

    def __init__(self, scenario: Scenario) -> None:
        self._names = Names.for_messages(scenario)
        self.chance = dict(zip(scenario.elements, scenario.probabilities, strict=True))
        self.shocks: dict[str, list[Element]] = {node.id: [] for node in scenario.nodes}
        for shock in scenario.resolved_shocks:
            for node in shock.nodes:
                self.shocks[node].append(Element("shock", shock.id))

    def of(self, node: str) -> list[Element]:
        return [Element("node", node), *self.shocks[node]]

    def too_often(self, what: str, causes: Iterable[Element], target: float, more: float = 0.0) -> str | None:
        """Return words for it if these causes, with a further chance of `more`, exceed the target."""
        likely = sorted({one for one in causes if self.chance[one]}, key=lambda one: (-self.chance[one], one))
        chance = any_of(np.array([more, *(self.chance[one] for one in likely)]))
        if chance <= target * (1 + ROUNDING):
            return None
        through = f", through {self._names.some_elements(likely, _MOST_NAMED)}" if likely else ""
        return f"{what} with probability {number_text(chance)}{through}"
