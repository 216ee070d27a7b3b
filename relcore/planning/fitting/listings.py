"""A fit as facts and tables, for the terminal and the page."""

from relcore.formats.notes import counted
from relcore.formats.tickets.tickets import REASONS, LeftOut
from relcore.model import Element, FibreCuts, OwnLaw, Repairable
from relcore.model.law_text import law_text
from relcore.model.laws import HOURS_A_YEAR, repair_hours
from relcore.planning.fitting.fit import Fit, class_record
from relcore.planning.fitting.rates import FittedClass
from relcore.planning.fitting.signals import Outlier, SuggestedShock
from relcore.presenting.listings import Column, Fact, Listing, chips_column, number_column
from relcore.presenting.names import Names
from relcore.presenting.times import hours_text, how_often_text
from relcore.runs.wording import number_text
from relcore.tabular import as_plain

_OUTAGES = Column("Outages", "{:,}".format, "number")
_REPAIR = Column("Repair", hours_text, "number")
_SPREAD = Column("Spread", lambda spread: f"×{number_text(spread, 3)}", "number")
_CHANCE = number_column("By chance", 1)


def fit_facts(fit: Fit) -> list[Fact]:
    facts = [
        Fact("Period", f"From {fit.start} until {fit.end}"),
        Fact(
            "Counted",
            f"{counted(fit.outages, 'outage')}, from a log of {counted(fit.tickets, 'ticket')}",
            "strong",
        ),
    ]
    if fit.left_out:
        facts.append(Fact("Not counted", counted(len(fit.left_out), "ticket"), "warn"))
    return facts


def fit_listings(fit: Fit, names: Names) -> list[Listing]:
    """Return the classes, the outliers, the shocks and what was not counted. Some may have no rows."""
    return [_classes(fit), _outliers(fit, names), _shocks(fit, names), _left_out(fit)]


def _classes(fit: Fit) -> Listing:
    def cells(row: FittedClass) -> tuple[object, ...]:
        before = _with_repair(row.before) if row.fitted else "kept"
        return (
            row.id,
            row.members,
            row.outages,
            _rate(row.failure),
            repair_hours(row.failure),
            row.spread,
            before,
        )

    members = Column("Members", "{:,}".format, "number")
    columns = (Column("Class"), members, _OUTAGES, Column("Fails"), _REPAIR, _SPREAD, Column("Before"))
    about = "Nine times in ten, a fitted class's true odds of being down are within its spread, either way."
    return Listing("Classes", columns, fit.classes, cells, lambda row: row.id, about, class_record)


def _outliers(fit: Fit, names: Names) -> Listing:
    def element(row: Outlier) -> Element:
        return Element(row.kind, row.id)

    def cells(row: Outlier) -> tuple[object, ...]:
        return names.with_kind(element(row)), row.plant_class, row.outages, row.expected, row.chance

    columns = (Column("Element"), Column("Class"), _OUTAGES, number_column("Expected", 2), _CHANCE)
    about = "Their outages raise the rate of the whole class. Give one a class of its own, and fit again."
    return Listing("Far worse than their class", columns, fit.outliers, cells, element, about)


def _shocks(fit: Fit, names: Names) -> Listing:
    def cells(row: SuggestedShock) -> tuple[object, ...]:
        links = [names(Element("link", link)) for link in row.links]
        accepted = "accepted" if row.accepted else None
        return row.id, links, row.outages, row.failure.mttr_hours, row.spread, row.chance, accepted

    def record(row: SuggestedShock) -> dict[str, object]:
        return as_plain(row) | {"failure": law_text(row.failure)}

    columns = (
        Column("Shock"),
        chips_column("Links", 8),
        _OUTAGES,
        _REPAIR,
        _SPREAD,
        _CHANCE,
        Column("State"),
    )
    about = "Until its shock is accepted, these links are taken to fail apart, and look safer than they are."
    return Listing("Down together", columns, fit.shocks, cells, lambda row: row.id, about, record)


def _left_out(fit: Fit) -> Listing:
    def cells(row: LeftOut) -> tuple[object, ...]:
        return (
            row.row,
            row.sheet or None,
            row.ticket or None,
            row.element or None,
            REASONS[row.reason],
            row.detail,
        )

    columns = (Column("Row", kind="number"), *map(Column, ("Sheet", "Ticket", "Element", "Why", "Detail")))
    return Listing("Not counted", columns, fit.left_out, cells)


def _rate(law: OwnLaw) -> str:
    if isinstance(law, FibreCuts):
        return f"{number_text(law.cuts_per_1000km_year, 3)} cuts/1000 km/year"
    return how_often_text(HOURS_A_YEAR / law.mttf_hours) if isinstance(law, Repairable) else law_text(law)


def _with_repair(law: OwnLaw) -> str:
    hours = repair_hours(law)
    return _rate(law) if hours is None else f"{_rate(law)}, {hours_text(hours)}"
