"""What the question `circuits` returns."""

from dataclasses import dataclass, field

from relcore.figures import Figure, Grade, Interval, Rated, maximum
from relcore.model import Element, Kind, Scenario
from relcore.model.circuits import Path
from relcore.questions.findings import Noted


@dataclass(frozen=True, kw_only=True)
class CircuitFigure:
    """The chance that a circuit is down. It holds a `Figure`, and is none, since its `grade` is a value."""

    id: str
    figure: Figure = field(repr=False)

    @property
    def estimate(self) -> float:
        return self.figure.estimate

    @property
    def std_error(self) -> float:
        return self.figure.std_error

    @property
    def bounds(self) -> Interval:
        return self.figure.bounds

    @property
    def exact(self) -> bool:
        return self.figure.exact

    @property
    def trusted(self) -> bool:
        return self.figure.trusted

    @property
    def proven(self) -> bool:
        return self.figure.proven


@dataclass(frozen=True, kw_only=True)
class CircuitRow(CircuitFigure):
    PUBLIC = (
        "id source target estimate bounds exact trusted proven std_error per_year mean_hours sla grade "
        "breach breach_is_rough round_trip_ms longest_round_trip_ms single_points shared"
    )

    source: str
    target: str
    per_year: float | None  # outages; None without repair times, or if too little is known of them
    mean_hours: float | None
    sla: float | None
    grade: Grade | None  # against the SLA
    breach: float | None  # the chance that one period's downtime is more than the SLA allows
    breach_is_rough: bool  # it may be off by over 5%
    round_trip_ms: float | None  # on its first path that is whole, or on the shortest route
    longest_round_trip_ms: float | None  # on any path or route that it may take
    single_points: tuple[Element, ...]  # what takes it down alone, but for itself and its ends
    shared: tuple[Element, ...]  # what breaks two or more of its paths, likewise


@dataclass(frozen=True, kw_only=True)
class Protection(CircuitFigure):
    """Its figure is the circuit's with the paths that are added."""

    PUBLIC = "id estimate bounds exact trusted proven before path paths round_trip_ms optimal"

    before: float
    added: tuple[Path, ...]  # one, or two for a circuit that had none; none if no path helps
    paths: tuple[Path, ...]  # all of them
    round_trip_ms: float | None  # on `path`
    optimal: bool  # no other choice leaves it down less

    @property
    def path(self) -> Path | None:
        return self.added[-1] if self.added else None


@dataclass(frozen=True)
class SharedRisk:
    """An element under two paths of one circuit, or under both of two circuits."""

    kind: Kind
    id: str
    probability: float
    takes_down: tuple[str, ...]  # those of the circuits that it takes down alone

    @property
    def element(self) -> Element:
        return Element(self.kind, self.id)


@dataclass(frozen=True, kw_only=True)
class Circuits(Rated, Noted):
    """Its standing is the weakest of its rows'."""

    PUBLIC = (
        "circuits expected_down bounds period_hours protection shared exact trusted proven complete notes "
        "question"
    )

    circuits: tuple[CircuitRow, ...]  # the worst first
    down: Figure  # the number of circuits that is expected to be down
    period_hours: float  # over which an SLA is measured
    protection: tuple[Protection, ...] = ()
    shared: tuple[SharedRisk, ...] | None = None  # if that was asked for
    question: str = "circuits"

    @property
    def expected_down(self) -> float:
        return self.down.estimate

    @property
    def bounds(self) -> Interval:
        return self.down.bounds

    @property
    def figure(self) -> Figure:
        return maximum([row.figure for row in self.circuits])

    def applied_to(self, scenario: Scenario) -> Scenario:
        """Return the scenario with the paths of `protection`."""
        return with_protection(scenario, self.protection)

    def _rows(self) -> tuple[CircuitRow, ...]:
        return self.circuits


def with_protection(scenario: Scenario, protection: tuple[Protection, ...]) -> Scenario:
    return scenario.with_values("paths", {Element("circuit", row.id): row.paths for row in protection})
