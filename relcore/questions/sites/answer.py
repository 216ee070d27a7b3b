"""What the question `sites` returns, and its facts and table."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from relcore.figures import Figure, Interval, Rated, maximum
from relcore.model import Element, Scenario
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.length_limits import length_limit_text
from relcore.presenting.listings import (
    A_YEAR,
    EVIDENCE,
    WEIGHT,
    Column,
    Evidence,
    Fact,
    FigureCell,
    Listing,
    figure_column,
)
from relcore.presenting.names import Names
from relcore.presenting.times import hours_text, how_often_text
from relcore.questions.findings import Noted
from relcore.questions.question import Answer, Question, Shading, stop_flags
from relcore.questions.targets import Grading, grading_of
from relcore.runs.budget import Budget
from relcore.runs.wording import amount_text, figure_text, interval_text, number_text
from relcore.tabular import as_plain


@dataclass(frozen=True, kw_only=True)
class Site(Figure):
    """The chance that a site is down, or reaches no source that is up."""

    PUBLIC = "id estimate bounds trusted proven exact std_error weight per_year mean_hours"

    id: str
    weight: float
    per_year: float | None = None  # outages; None without repair times, or if too little is known of them
    mean_hours: float | None = None


@dataclass(frozen=True, kw_only=True)
class Sites(Rated, Noted):
    """Its standing is the weakest of its rows'."""

    PUBLIC = "sites expected_cut_off bounds saifi saidi exact trusted proven complete notes customer_hours"

    sites: tuple[Site, ...]  # the worst first
    cut_off: Figure  # the weight that is expected to be cut off
    saifi: float | None  # outages a year, as a mean over the weights
    saidi: float | None  # hours a year, likewise

    @property
    def expected_cut_off(self) -> float:
        return self.cut_off.estimate

    @property
    def bounds(self) -> Interval:
        return self.cut_off.bounds

    @property
    def customer_hours(self) -> float:
        """In a year, where each unit of weight is a customer."""
        return HOURS_A_YEAR * self.cut_off.estimate

    @property
    def weighted(self) -> tuple[Site, ...]:
        """The sites that count: those with any weight, or all if none has."""
        return tuple(row for row in self.sites if row.weight) or self.sites

    @property
    def worst(self) -> Site:
        return self.weighted[0]

    @property
    def figure(self) -> Figure:
        """The largest chance of any site that counts."""
        return maximum(self.weighted)

    def _rows(self) -> tuple[Site, ...]:
        return self.sites


@dataclass(frozen=True)
class SitesAnswer(Answer):
    found: Sites

    @property
    def needs_more_time(self) -> bool:
        return not self.found.complete

    @property
    def focus(self) -> Question:
        return replace(self.question, site=self.found.worst.id)  # type: ignore[call-arg]

    @property
    def row_figures(self) -> Mapping[str, Figure]:
        return {row.id: row for row in self.found.sites}

    def graded(self, target: float) -> Grading:
        """A target binds every site that has any weight."""
        return grading_of(target, (site.grade(target) for site in self.found.sites if site.weight), "site")

    def summary(self) -> str:
        return (
            f"Weight expected to be cut off {figure_text(self.found.cut_off)}, worst site {super().summary()}"
        )

    def facts(self, names: Names) -> list[Fact]:
        found, worst = self.found, self.found.worst
        weight = f"{figure_text(found.cut_off)}, or {customer_hours_text(found.cut_off)}"
        if found.cut_off.standing != self.result.standing:
            weight += f" ({found.cut_off.standing})"
        facts = [Fact("The site", names.node(worst.id))]
        if worst.per_year and worst.mean_hours:
            facts.append(
                Fact("Its outages", f"{how_often_text(worst.per_year)}, for {hours_text(worst.mean_hours)}")
            )
        facts.append(Fact("Weight expected to be cut off", weight))
        if found.saifi is not None and found.saidi is not None:
            facts.append(Fact("SAIFI", f"{number_text(found.saifi, 3)} a year"))
            facts.append(Fact("SAIDI", f"{hours_text(found.saidi)} a year"))
        return facts

    def listings(self, names: Names, target: float | None = None) -> list[Listing]:
        rows, evidence = self.found.sites, Evidence(self.found.sites)
        has_weights = any(row.weight != 1 for row in rows)

        def cells(row: Site) -> tuple[object, ...]:
            return (
                names.node(row.id),
                FigureCell(row),
                row.estimate if row.trusted else None,
                row.per_year if row.estimate < 1 else None,  # its one outage never ends
                row.mean_hours,
                row.weight if has_weights else None,
                row.grade(target) if target and row.weight else None,
                evidence.cell(row),
            )

        def record(row: Site) -> Mapping[str, Any]:
            return as_plain(row) | ({"grade": row.grade(target)} if target else {})

        columns = (
            Column("Site"),
            figure_column("Cut off"),
            A_YEAR,
            Column("Outages", how_often_text, "number"),
            Column("Each", hours_text, "number"),
            WEIGHT,
            Column("Target", kind="grade"),
            EVIDENCE,
        )
        limit = length_limit_text(names.scenario)
        within = limit and f" within {limit}"
        about = f"A site is cut off while it is down, or reaches no source that is up{within}. "
        about += evidence.sentence
        return [
            Listing(
                "Every site", columns, rows, cells, lambda row: Element("node", row.id), about.strip(), record
            )
        ]

    def shading(self, scenario: Scenario) -> Shading:
        caption = (
            "Squares are sources. The redder a site, the likelier it is to be cut off; "
            "the redder a link, the more critical."
        )
        return Shading(caption, scenario.sources, sites={row.id: row.estimate for row in self.found.sites})

    def records(self) -> list[dict[str, Any]]:
        return list(as_plain(self.found.sites))

    def command(self, file: str, budget: Budget) -> str:
        return f"relcore sites {file} {stop_flags(budget)}"


def customer_hours_text(weight: Figure) -> str:
    """Return an expected weight as the hours that it adds up to in a year."""
    low, high = (HOURS_A_YEAR * end for end in weight.bounds)
    hours = amount_text(HOURS_A_YEAR * weight.estimate) if weight.trusted else interval_text((low, high))
    return f"{hours} customer-hours a year"
