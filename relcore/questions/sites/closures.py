"""The sites that are cut off, or hang by a thread, while some groups of elements are closed."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from relcore.model import Element, Scenario
from relcore.model.layers import lift
from relcore.model.network import Bools
from relcore.questions.closures import Closed, Closures
from relcore.questions.question import Question
from relcore.runs.budget import Budget
from relcore.runs.control import Control


class SiteClosures(Closures):
    def __init__(self, question: Question, scenario: Scenario, groups: Sequence[Sequence[Element]]) -> None:
        if scenario.layer:  # lifted once, rather than for each closure
            lifted = lift(scenario)
            above = {beneath: element for element, beneath in lifted.beneath.items()}
            scenario, groups = (
                lifted.scenario,
                [[above[one] for one in group if one in above] for group in groups],
            )
        self._question, self._groups = question, groups
        self._scenario = replace(scenario, circuits=(), actions=(), windows=(), demands=())
        self._cut_off = cache(self._find_cut_off)
        self._usual_threats = self._threats(frozenset())

    def down(self, closed: Closed) -> Bools:
        return self._cut_off(closed)

    def unprotected(self, closed: Closed) -> Bools:
        return self._marks([site for _, site in self._threats(closed) - self._usual_threats])

    def _find_cut_off(self, closed: Closed) -> Bools:
        return self._marks(self._question.harm(self._with_closed(closed), Control()).cut_off)

    def _threats(self, closed: Closed) -> set[tuple[Element, str]]:
        """Return each element that can fail, beside each site that it would cut off by itself."""
        rows = self._question.single_failures(self._with_closed(closed), Budget())
        can_fail = (row for row in rows if row.probability and row.cut_off_count)
        return {(Element(row.kind, row.id), site) for row in can_fail for site in row.cut_off}

    def _with_closed(self, closed: Closed) -> Scenario:
        return self._scenario.with_probabilities({one: 1.0 for at in closed for one in self._groups[at]})

    def _marks(self, sites: Sequence[str]) -> Bools:
        marks = np.zeros(len(self._scenario.nodes), np.bool_)
        marks[[self._scenario.node_index[site] for site in sites]] = True
        return marks
