"""The range of any question's answer, given how well the classes' rates are known."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from relcore.figures import ROUNDING, SMALLEST, Rated
from relcore.messages import Message, as_checks
from relcore.model import Scenario
from relcore.model.goals import read_target
from relcore.model.network import Floats
from relcore.planning.replaying import sum_of, worst_of
from relcore.planning.uncertainty.evaluating import ACCURACY, Evaluated, evaluations
from relcore.planning.uncertainty.rates import UncertainRates
from relcore.planning.uncertainty.smoothing import Spread
from relcore.questions.findings import Noted
from relcore.questions.question import Question, Rows
from relcore.runs.budget import Budget
from relcore.runs.wording import percent_text

SECONDS = 25.0
WORST = 5  # `among_worst` counts so many
_MANY_DRAWS, _MOST_SMOOTHED_VALUES = 2**15, 1e6
_ERROR_AIMED_AT = 0.02
_NO_SPREAD = "No class with members has a spread above 1, so the rates count as known and there is no range."


@dataclass(frozen=True, kw_only=True)
class Range:
    """`nominal` is at the rates as given. The last three are the 5th, 50th and 95th percentiles."""

    nominal: float = math.nan
    mean: float = math.nan
    low: float = math.nan
    median: float = math.nan
    high: float = math.nan


@dataclass(frozen=True, kw_only=True)
class RowRange(Range):
    PUBLIC = "id nominal mean low median high among_worst trusted"

    id: str
    among_worst: float  # how often it is one of the five worst
    trusted: bool


@dataclass(frozen=True)
class Swing:
    """The answer with this class alone at its low and its high percentile."""

    id: str
    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class Uncertainty(Range, Rated, Noted):
    """Its standing is that of the percentiles. They are NaN if it was stopped first."""

    PUBLIC = (
        "nominal mean low median high target chance_met classes rows weighted_sum draws computing_error "
        "trusted complete notes question"
    )

    target: float | None = None
    chance_met: float | None = None
    classes: tuple[Swing, ...] = ()  # the one that matters most first
    rows: tuple[RowRange, ...] = ()  # the worst first
    weighted_sum: Range | None = None  # of the rows, such as the weight that is expected to be cut off
    draws: int = 0
    computing_error: float = 0.0  # about how far off a percentile may be, as a share
    question: str

    def _rows(self) -> tuple:
        return self.rows or self.classes or (self,)


def find_uncertainty(
    question: Question, scenario: Scenario, budget: Budget, target: float | str | None = None
) -> Uncertainty:
    """`target` takes the place of the scenario's own."""
    question.require(scenario)
    if target is not None:
        question.require_probability()
    limit = read_target(target) if target is not None else scenario.target if question.downtime else None
    scenario, budget = question.pose(scenario), budget if budget.seconds else budget.part(at_most=SECONDS)
    rates, rows = UncertainRates(question, scenario), question.rows(scenario)
    notes = as_checks(scenario.cautions_for(question.key))
    found = Uncertainty(question=question.key, target=limit, notes=tuple(notes))
    if not rates.classes:
        return _without_doubt(found, question, scenario, rows, budget)
    latest, more_draws = None, rates.draws(_MANY_DRAWS, budget.seed + 1)
    for evaluated in evaluations(question, scenario, rates, budget):
        lows, highs = worst_of(evaluated.at_tails[1:], rows).reshape(-1, 2).T.tolist()
        swings = sorted(
            map(Swing, (one.id for one in rates.classes), lows, highs),
            key=lambda one: -abs(one.high - one.low),
        )
        latest = replace(_with_ranges(found, evaluated, rows, more_draws), classes=tuple(swings))
        if latest.computing_error <= _ERROR_AIMED_AT:
            break
    if latest:
        return latest
    remedy = "" if budget.control.cancelled else " Allow more seconds."
    stopped = Message(
        f"It was stopped early, before there were enough draws of the rates.{remedy}", "stopped"
    )
    return replace(found, notes=(*found.notes, stopped))


def _with_ranges(found: Uncertainty, evaluated: Evaluated, rows: Rows, more_draws: Floats) -> Uncertainty:
    def totals(values: Floats) -> Floats:
        return np.stack((worst_of(values, rows), sum_of(values, rows)), axis=-1)

    spread = Spread(evaluated.draws, totals(evaluated.values), more_draws)
    figure, total = _ranges(totals(evaluated.at_tails[0]), spread)
    error, count = float(spread.errors.max()), len(evaluated.draws)
    is_trusted = evaluated.is_figure_sound and error <= ACCURACY
    basis = f"The range is the doubt about the rates, from {count:,} draws of them by {evaluated.basis}."
    if is_trusted:
        verdict = f"The error of computing it is about {percent_text(max(error, 1e-3))}."
    elif figure["low"] <= 2 * SMALLEST:
        verdict = Message(f"Its low end is below {SMALLEST:g}, too small to compute.", "doubt")
    else:
        rough = f"Computing it may have added an error of over {percent_text(ACCURACY)}. Allow more seconds."
        verdict = Message(rough, "doubt")
    found = replace(
        found,
        **figure,
        chance_met=found.target and float(spread.chance_within(found.target * (1 + ROUNDING))[0]),
        draws=count,
        computing_error=error,
        trusted=is_trusted,
        notes=(*found.notes, basis, verdict),
    )
    if not rows.are_named:
        return found
    return replace(found, weighted_sum=Range(**total), rows=_row_ranges(evaluated, rows, more_draws))


def _row_ranges(evaluated: Evaluated, rows: Rows, more_draws: Floats) -> tuple[RowRange, ...]:
    affordable = 2 ** max(10, int(math.log2(_MOST_SMOOTHED_VALUES / len(rows.ids))))
    spread = Spread(evaluated.draws, evaluated.values, more_draws[:affordable])
    often = _among_worst(spread.values if len(spread.values) >= 256 else spread.many, rows).tolist()
    trusted = (evaluated.is_sound & (spread.errors <= ACCURACY)).tolist()
    columns = zip(rows.ids, _ranges(evaluated.at_tails[0], spread), often, trusted, strict=True)
    found = (
        RowRange(id=name, **own, among_worst=share, trusted=is_ok) for name, own, share, is_ok in columns
    )
    return tuple(sorted(found, key=lambda row: -row.median))


def _ranges(nominal: Floats, spread: Spread) -> list[dict[str, Any]]:
    table = np.vstack((nominal, spread.means, spread.percentiles)).T.tolist()
    return [dict(zip(Range.__dataclass_fields__, values, strict=True)) for values in table]


def _among_worst(values: Floats, rows: Rows) -> Floats:
    """Only rows with some weight compete. Those that tie for the last place share it."""
    weights = np.array(rows.weights)
    competing = np.where((weights > 0) | (not weights.any()), values, 0.0)
    places = min(WORST, competing.shape[1])
    last = np.partition(competing, -places, axis=1)[:, -places, None]
    is_above = competing > last * (1 + 1e-9)
    is_level = (competing >= last * (1 - 1e-9)) & ~is_above & (competing > 0)
    left = (places - is_above.sum(axis=1, keepdims=True)) / np.maximum(1, is_level.sum(axis=1, keepdims=True))
    return np.asarray((is_above + is_level * np.minimum(left, 1.0)).mean(axis=0))


def _without_doubt(
    found: Uncertainty, question: Question, scenario: Scenario, rows: Rows, budget: Budget
) -> Uncertainty:
    answer = question.solve(scenario, budget.part(precision=budget.precision or question.usual_precision))
    figures = [answer.row_figures[name] for name in rows.ids]
    values = np.array([figure.estimate for figure in figures])

    def only(value: float) -> dict[str, Any]:
        return dict.fromkeys(Range.__dataclass_fields__, float(value))

    figure = float(worst_of(values, rows))
    is_met = None if found.target is None else float(figure <= found.target * (1 + ROUNDING))
    found = replace(
        found,
        **only(figure),
        chance_met=is_met,
        trusted=answer.result.trusted,
        notes=(*found.notes, _NO_SPREAD),
    )
    if not rows.are_named:
        return found
    columns = zip(rows.ids, figures, _among_worst(values[None], rows).tolist(), strict=True)
    ranges = [
        RowRange(id=name, **only(one.estimate), among_worst=share, trusted=one.trusted)
        for name, one, share in columns
    ]
    ranges.sort(key=lambda row: -row.median)
    return replace(found, rows=tuple(ranges), weighted_sum=Range(**only(float(sum_of(values, rows)))))
