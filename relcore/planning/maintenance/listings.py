"""Planned works as facts and tables."""

from collections.abc import Iterable
from datetime import datetime

from relcore.formats.notes import counted
from relcore.planning.maintenance.results import Clash, Maintenance, Move, Period
from relcore.presenting.listings import Column, Fact, FigureCell, Listing, chips_column, figure_column
from relcore.presenting.names import Names
from relcore.presenting.times import hours_text

_MOST_NAMED = 4


def moment_column(title: str) -> Column:
    return Column(title, lambda text: text.replace("T", " "))


def move_text(move: Move) -> str:
    way = "later" if move.hours > 0 else "earlier"
    return f"{move.window} {hours_text(abs(move.hours))} {way}"


def row_names(found: Maintenance, ids: Iterable[str], names: Names) -> list[str]:
    return list(map(names.node, ids) if found.question == "sites" else ids)


def maintenance_facts(found: Maintenance) -> list[Fact]:
    noun = found.question.removesuffix("s")

    def whom(which: str) -> str:
        periods = [period for period in found.periods if getattr(period, which)]
        ids = {name for period in periods for name in getattr(period, which)}
        hours = sum(map(_hours, periods))
        return f"{counted(len(ids), noun)}, in {hours_text(hours)} of works" if ids else f"no {noun}"

    clashes = f"{len(found.clashes):,}" if found.clashes else "none" if found.complete else "none so far"
    return [
        Fact("Clashes", clashes, "bad" if found.clashes else "good" if found.complete else "warn"),
        Fact("Down", whom("down")),
        Fact("Unprotected", whom("unprotected")),
    ]


def clashes_listing(found: Maintenance, names: Names) -> Listing:
    def cells(clash: Clash) -> tuple[object, ...]:
        move = move_text(clash.move) if clash.move else None
        caution = "starts another clash" if clash.move and not clash.move.is_clear else None
        return list(clash.windows), clash.start, row_names(found, clash.down, names), move, caution

    columns = (
        chips_column("Windows"),
        moment_column("From"),
        chips_column("Together they take down", _MOST_NAMED),
        Column("To end it, move"),
        Column("But that", kind="warning"),
    )
    return Listing("Clashes", columns, found.clashes, cells, lambda clash: clash.windows)


def periods_listing(found: Maintenance, names: Names) -> Listing:
    def cells(period: Period) -> tuple[object, ...]:
        down = set(period.down)
        worst = max(
            (row for row in period.rows if row.id not in down), key=lambda row: row.estimate, default=None
        )
        return (
            period.start,
            _hours(period),
            list(period.windows),
            row_names(found, period.down, names) or None,
            row_names(found, period.unprotected, names) or None,
            FigureCell(worst) if worst else None,
        )

    columns = (
        moment_column("From"),
        Column("For", hours_text, "number"),
        chips_column("Windows", _MOST_NAMED),
        chips_column("Down", _MOST_NAMED),
        chips_column("Unprotected", _MOST_NAMED),
        figure_column("Worst of the rest"),
    )
    about = "Unprotected means that one failure would now take it down, and usually would not."

    def record(period: Period) -> dict[str, object]:
        return {name: value for name, value in vars(period).items() if name != "rows"}

    return Listing("Periods", columns, found.periods, cells, lambda period: period.start, about, record)


def _hours(period: Period) -> float:
    return (datetime.fromisoformat(period.end) - datetime.fromisoformat(period.start)).total_seconds() / 3600
