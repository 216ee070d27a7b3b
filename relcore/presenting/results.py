"""One result, or a sweep of them, as facts and tables."""

from collections.abc import Sequence

from relcore.figures import SMALLEST, Rated
from relcore.messages import of_kind, without_kind
from relcore.presenting.listings import Column, Fact, Listing, Look, number_column
from relcore.runs.result import Result
from relcore.runs.wording import (
    downtime_text,
    estimate_text,
    half_width,
    has_bounds_alone,
    interval_text,
    nines,
    number_text,
    proven_share,
    spread_text,
)


def look_of(rated: Rated) -> Look:
    if not rated.trusted:
        return "warn"
    return "good" if rated.proven else "checked"


def figure_facts(result: Result, quantity: str, downtime: str) -> list[Fact]:
    """`downtime` names the figure as a time in a year, and is empty if it is no probability."""
    facts = [Fact(quantity, estimate_text(result), "strong")]
    if not (result.exact or has_bounds_alone(result)):
        width = half_width(result)
        spread = f" ({spread_text(width)})" if width else ""
        facts.append(Fact("95% interval", interval_text(result.interval) + spread))
        if not result.trusted and result.proven_range != result.bounds:
            facts.append(Fact("99.99% limits", interval_text(result.proven_range)))
        facts.append(Fact("Certain bounds", interval_text(result.bounds)))
    facts.append(Fact("Trust", _trust_text(result), look_of(result)))
    if downtime and not has_bounds_alone(result) and SMALLEST <= result.estimate <= 1:
        facts.append(Fact("Nines", f"{nines(result.estimate):.2f}"))
        if time := downtime_text(result.estimate):
            facts.append(Fact(downtime, time))
    return facts


def run_facts(result: Result, with_variance: bool) -> list[Fact]:
    """RE and WNRV compare methods, so they are given only `with_variance`."""
    facts = [Fact("Method", f"{result.method}, {result.seconds:.3g} s")]
    if result.samples:
        facts.append(Fact("Samples", f"{result.samples:,} (seed {result.seed})"))
    if result.samples and with_variance:
        facts.append(
            Fact("RE, WNRV", f"{number_text(result.relative_error, 3)}, {number_text(result.wnrv, 3)}")
        )
    return facts


def sweep_listing(
    points: Sequence[tuple[float, Result]], axis: str, quantity: str, with_variance: bool
) -> tuple[Listing, list[str]]:
    """Return the table, and the checks that hold for all of it. Rows refer to other warnings by number."""
    every = dict.fromkeys(warning for _, result in points for warning in result.warnings)
    warnings = without_kind(every, "check")

    def cells(point: tuple[float, Result]) -> tuple[object, ...]:
        value, result = point
        marks = "".join(
            f"[{warnings.index(warning) + 1}]" for warning in result.warnings if warning in warnings
        )
        return (
            result.method,
            value,
            estimate_text(result),
            None if result.exact else half_width(result),
            result.relative_error if with_variance else None,
            result.wnrv if with_variance and result.samples else None,
            result.samples or None,
            result.seconds,
            f"{result.standing} {marks}".strip(),
        )

    columns = (
        Column("Method"),
        number_column(axis),
        Column(quantity, kind="number"),
        Column("± 95%", _percent, "number"),
        number_column("RE", 3),
        number_column("WNRV", 2),
        number_column("Samples", 5),
        Column("Time", "{:.2f}".format, "number"),
        Column("Evidence"),
    )
    footnotes = " ".join(f"[{number}] {warning}" for number, warning in enumerate(warnings, 1))
    return Listing("Sweep", columns, points, cells, about=footnotes), list(of_kind(every, "check"))


def _trust_text(result: Result) -> str:
    if not result.trusted:
        return "NOT TRUSTED: rely on the certain bounds"
    if result.exact:
        return "exact"
    if result.proven and result.estimate:
        return f"proven {spread_text(proven_share(result))}"
    return f"{result.standing}: trusted to within five standard errors or 0.1%"


def _percent(share: float) -> str:
    return spread_text(share).removeprefix("± ")
