"""How much each link, node and shock matters."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from relcore.figures import NO_LIMITS, SMALLEST, Rated, exactly, weakest, within_limits
from relcore.graph.alike_shocks import merge_alike_shocks
from relcore.measures.running import contact_with
from relcore.model import Element, Kind, Scenario
from relcore.model.network import network_of
from relcore.questions.contact.swept import sweep_if_narrow
from relcore.questions.contact.wide_importance import Slopes, wide_slopes
from relcore.questions.findings import Findings, scenario_notes
from relcore.runs.budget import Budget
from relcore.runs.request import Request
from relcore.runs.runner import spending

_PRECISION = 1e-3


@dataclass(frozen=True, kw_only=True)
class Importance(Rated):
    """Its standing and its `std_error` are those of `birnbaum`."""

    PUBLIC = "kind id birnbaum criticality exact std_error trusted proven"

    kind: Kind
    id: str
    birnbaum: float  # the derivative of the answer by this element's probability
    criticality: float  # that, times its probability, over the answer
    std_error: float

    @property
    def element(self) -> Element:
        return Element(self.kind, self.id)


def by_criticality(rows: Iterable[Importance]) -> list[Importance]:
    return sorted(rows, key=lambda row: (-row.criticality, -row.birnbaum))


def rank_elements(scenario: Scenario, budget: Budget) -> Findings[Importance]:
    """Return every element, the most critical first."""
    notes, merged = scenario_notes(scenario), merge_alike_shocks(network_of(scenario))
    with spending(budget) as runner:
        swept, search = sweep_if_narrow(runner, merged.network)
        if swept:
            birnbaum = swept.birnbaum.clip(0.0, 1.0)
            slopes, total = Slopes(birnbaum, birnbaum, birnbaum), swept.unreliability
        else:
            request = Request(precision=_PRECISION, seed=budget.seed)
            answer = contact_with(runner, scenario, merged.network, request)
            slopes, total = wide_slopes(runner, scenario, merged.network, search, answer), answer.estimate
    if runner.was_stopped:
        return Findings([], notes + runner.stop_notes("before any element was ranked"), "contact")
    slopes = Slopes(*map(merged.birnbaum, slopes))
    rows = importance_rows(scenario.elements, scenario.probabilities, slopes, total, is_exact=bool(swept))
    if total < SMALLEST:
        notes.append(f"The unreliability is 0 or below {SMALLEST:g}, so criticality is given as 0.")
    if not swept:
        notes.append(
            f"The network is too wide to sweep exactly, so these are estimates. {standing_note(rows)}"
        )
    return Findings(rows, notes, "contact")


def importance_rows(
    elements: Sequence[Element], failure: Sequence[float], slopes: Slopes, total: float, is_exact: bool
) -> list[Importance]:
    """Return the most critical first. Each row's standing comes from its own range."""
    rows = []
    for element, down, estimate, low, high in zip(
        elements, failure, *(part.tolist() for part in slopes), strict=True
    ):
        figure = exactly(estimate) if is_exact else within_limits(estimate, NO_LIMITS, (low, high))
        rows.append(
            Importance(
                kind=element.kind,
                id=element.id,
                birnbaum=figure.estimate,
                criticality=min(1.0, figure.estimate * (down / total)) if total >= SMALLEST else 0.0,
                std_error=figure.std_error,
                **weakest([figure]),
            )
        )
    return by_criticality(rows)


def standing_note(rows: Sequence[Importance]) -> str:
    rough = [row for row in rows if not row.trusted]
    if not rough:
        return "Every row is proven to within five of its errors."
    return f"{len(rough):,} of the {len(rows):,} rows are not trusted: too little is proven of each."
