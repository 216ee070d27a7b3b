"""Failure laws from probabilities, availabilities, downtimes, or rates and times with a time to repair."""

import math
import re
from decimal import Decimal
from statistics import median

from relcore.errors import InputError, quoted
from relcore.formats.columns.attributes import Attributes
from relcore.formats.columns.cells import is_number, split_unit, spreadsheet_fault
from relcore.formats.columns.headings import FAILURE_DATA, Column, names_repair, with_units
from relcore.formats.columns.vocabulary import PERCENT, squashed, words_of
from relcore.formats.notes import Doubt, column_remedies, counted
from relcore.model import FibreCuts, Fixed, Law, Repairable
from relcore.model.law_text import LIKELY_AVAILABILITY, parse_law
from relcore.model.laws import HOURS_A_YEAR, law_of_rate
from relcore.model.quantities import spelt_nines
from relcore.model.records import read_law

_LAW_WORDS = re.compile("eps|ε|ϵ|mttr|^class ", re.IGNORECASE)
_RATES = ("failures_per_year", "failures_per_km_year", "fit")


def read_laws(attributes: Attributes, *, of_group: bool = False) -> dict[int, Law]:
    """A law for each record that gives one. The user's choice comes first, then the most direct figure."""
    notes, repairs = attributes.notes, {}
    columns = attributes.meaning(*FAILURE_DATA[:-1], of_group=of_group)
    if columns:
        with notes.asking():
            repairs = attributes.amounts(attributes.meaning("mttr", of_group=of_group))
        for column in (c for c in attributes.meaning("mttr", of_group=of_group) if not names_repair(c)):
            notes.caution(f"{quoted(column.name)} was read as the length of one outage, not a yearly sum.")
    laws: dict[int, Law] = {}
    for column in columns:
        try:
            found = _READERS[column.meaning](attributes, column, repairs)
        except Doubt as doubt:
            is_spare = len(laws) == len(attributes.records) and not column.chosen
            if is_spare and not any(map(spreadsheet_fault, attributes.filled(column))):
                attributes.use(column, "ignore")
                notes.caution(f"Another column gives every probability, so this was passed over. {doubt}")
            else:
                notes.ask(str(doubt), *doubt.remedies)
            continue
        if differing := [at for at in found if at in laws and _differ(laws[at], found[at])]:
            notes.caution(
                f"{attributes.records[differing[0]].place}: {quoted(column.name)} disagrees with the failure "
                f"probability from another column for {counted(len(differing), attributes.kind)}. "
                "The other was used.",
                *column_remedies(column.name, "ignore"),
            )
        if found.keys() - laws.keys():
            owners = "group" if of_group else attributes.kind
            notes.add(f"The {owners}s' failure probability is {_account(attributes, column)}.")
        laws = found | laws
    return laws | {at: _with_repair(laws[at], hours) for at, hours in repairs.items() if at in laws}


def _account(attributes: Attributes, column: Column) -> str:
    name, used_as = quoted(column.name), attributes.notes.uses[attributes.kind, column.name]
    percent = ", read in percent" if used_as.endswith("percent") else ""
    if column.meaning in ("availability", "sla"):
        return f"one minus {name}{percent}"
    repair = " and the MTTR" if column.meaning in ("mttf", "rate") else ""
    return f"{name}{percent}" if column.meaning == "failure" else f"from {name}{repair}"


def _differ(law: Law, other: Law) -> bool:
    if isinstance(law, Fixed | Repairable) and isinstance(other, Fixed | Repairable):
        return not math.isclose(law.probability(0), other.probability(0), rel_tol=0.05)
    return law != other


def _with_repair(law: Law, hours: float) -> Law:
    """The same probability, with the time to repair that outages need."""
    if isinstance(law, Fixed) and 1e-200 < law.value < 1 and 0 < hours < 1e9:
        return Repairable(hours * (1 - law.value) / law.value, hours)
    return law


def _share_laws(attributes: Attributes, column: Column, _repairs: object) -> dict[int, Law]:
    is_failure = column.meaning == "failure"

    def number_or_law(cell: object) -> tuple[Decimal, Column | None] | Law | None:
        if isinstance(cell, str):
            cell = cell.lstrip(
                "≤<= " if is_failure else "≥>= "
            )  # a contract's bound is the figure to plan by
            if not is_number(cell) and (nines := spelt_nines(cell)):
                return Fixed(float(1 - nines))
        if is_failure and isinstance(cell, Law | dict):
            return read_law(cell) if isinstance(cell, dict) else cell
        units = split_unit(cell)[1]
        if is_failure and (_LAW_WORDS.search(str(cell)) or (units and not with_units(column, units))):
            return parse_law(str(cell))
        return attributes.quantity(column, cell, small=True)

    cells = attributes.read(column, number_or_law)
    bare = {at: cell[0] for at, cell in cells.items() if isinstance(cell, tuple) and cell[1] is None}
    unit = _unit(attributes, column, bare)
    named = {cell[1].unit for cell in cells.values() if isinstance(cell, tuple) and cell[1]}
    if is_failure and not column.unit and named and (odd := [at for at in bare if bare[at] > 0.01]):
        place = attributes.records[odd[0]].place
        attributes.notes.caution(
            f"{place}: {quoted(column.name)} lacks the others' unit, so it is a fraction."
        )
    attributes.use(
        column,
        ""
        if column.of_group
        else ("failure" if is_failure else "availability") + "_percent" * (unit == PERCENT),
    )
    laws: dict[int, Law] = {}
    made: dict[int, Law] = {}  # cells of one text share their tuple, and so their law
    for position, cell in cells.items():
        if id(cell) in made:
            laws[position] = made[id(cell)]
        elif isinstance(cell, tuple):
            share = cell[0] * Decimal(str((cell[1] and cell[1].unit) or unit))
            if not 0 <= share <= 1:
                typed = quoted(attributes.raw(column)[position])
                raise attributes.doubt(position, column, f"{typed} is not a probability from 0 to 1 (100%).")
            # In decimals, so that an availability of 0.999999999 gives exactly 1e-9.
            laws[position] = made[id(cell)] = Fixed(float(share if is_failure else 1 - share))
        elif cell is not None:
            laws[position] = cell
    if not column.chosen and not attributes.topology.is_ours:
        _doubt_reversal(attributes, column, laws)
        if (
            is_failure
            and not column.unit
            and attributes.topology.by_hand
            and bare
            and max(bare.values()) > 0.01
        ):
            _doubt_percent(attributes, column)
    return laws


def _doubt_percent(attributes: Attributes, column: Column) -> None:
    """A probability is a fraction, but planners often leave the % off an unavailability."""
    if not {"probability", "failure"} & {word.sense for word in words_of(column.name) or ()}:
        text = f"{quoted(column.name)} is high, and names no unit. It was read as a fraction, not in percent."
        attributes.notes.caution(text, *column_remedies(column.name, "failure_percent", "failure"))


def _doubt_reversal(attributes: Attributes, column: Column, laws: dict[int, Law]) -> None:
    often = [at for at, law in laws.items() if isinstance(law, Fixed) and law.value > LIKELY_AVAILABILITY]
    sometimes_up = [at for at in often if laws[at] != Fixed(1)]
    if sometimes_up and 2 * len(often) > len(laws):
        typed = quoted(attributes.raw(column)[sometimes_up[0]])
        message = f"{typed} would mean down nearly all the time. Is it the other way round?"
        percent = "_percent" * (column.unit == PERCENT)
        raise attributes.doubt(
            sometimes_up[0], column, message, f"availability{percent}", f"failure{percent}"
        )
    if (often and column.meaning != "failure") or sometimes_up:
        place = attributes.records[often[0]].place
        attributes.notes.caution(f"{place}: {quoted(column.name)} means that it is down nearly all the time.")


def _unit(attributes: Attributes, column: Column, bare: dict[int, Decimal]) -> float:
    """The unit of the numbers that have none of their own."""
    if not bare or column.meaning == "failure" or (column.chosen and column.unit == PERCENT):
        return column.unit or 1
    low, high = min(bare, key=bare.__getitem__), max(bare, key=bare.__getitem__)
    if column.unit in (None, 1) and 1 < bare[high] <= 100:
        if bare[high] < 50:
            message = f"{bare[high]} is above 1, yet too low for a percentage."
            raise attributes.doubt(high, column, message, "nines", "availability_percent")
        if 0 < bare[low] <= 1:
            other = f"{attributes.records[high].place.lower()} has {bare[high]}, a percentage"
            raise attributes.doubt(low, column, f"{bare[low]} looks like a fraction, but {other}.")
    elif column.unit == PERCENT and (doubtful := [at for at in bare if 0 < bare[at] <= 1]):
        message = f"{bare[doubtful[0]]} could be a fraction or a percentage."
        raise attributes.doubt(doubtful[0], column, message, "availability", "availability_percent")
    else:
        return column.unit or 1
    if bare[low] < 50 <= median(bare.values()) and bare[low]:
        raise attributes.doubt(low, column, f"{bare[low]} is far below the others.", "availability_percent")
    if 0 < bare[low] < 90 and not column.chosen:
        text = f"{quoted(column.name)} was read in percent, though {bare[low]} is low for an availability."
        attributes.notes.caution(text, *column_remedies(column.name, "availability_percent", "ignore"))
    return PERCENT


def _nines_laws(attributes: Attributes, column: Column, _repairs: object) -> dict[int, Law]:
    def law(cell: object) -> Law:
        if nines := spelt_nines(str(cell)) or spelt_nines(f"{cell} nines"):
            if nines > Decimal("0." + "9" * 15):
                raise InputError(f"{quoted(cell)} is too many for a number of nines.")
            return Fixed(float(1 - nines))
        count = attributes.quantity(column, cell, small=True)[0]
        if not 1 <= count <= 15:
            raise InputError(f"{quoted(cell)} is not a number of nines.")
        if count % 1:
            attributes.notes.caution(
                f"In {quoted(column.name)}, n nines is 10⁻ⁿ down: 3.5 is 99.968%, not 99.95%."
            )
        return Fixed(float(10**-count))

    return attributes.read(column, law)


def _downtime_laws(attributes: Attributes, column: Column, _repairs: object) -> dict[int, Law]:
    def law(cell: object) -> Law:
        is_clock, own = ":" in str(cell), with_units(column, split_unit(cell)[1]) or column
        if not own.period or not (own.unit or is_clock or split_unit(cell)[1]):
            raise InputError(f"{quoted(cell)} needs both a unit and a period, as in minutes a year.")
        return Fixed(attributes.amount(column, cell) / own.period)

    try:
        return attributes.read(column, law)
    except Doubt as doubt:
        meanings = ("downtime_minutes_per_year", "downtime_hours_per_year", "mttr_hours", "ignore")
        raise Doubt(str(doubt), column_remedies(column.name, *meanings)) from None


def _repair_laws(attributes: Attributes, column: Column, repairs: dict[int, float]) -> dict[int, Law]:
    """From a time to failure or a rate, each of which needs a time to repair."""
    if re.search("mtbf|between", squashed(column.name)):
        attributes.notes.add("MTBF was taken as the mean time up, like MTTF.")
    is_rate = column.meaning == "rate"
    rates = attributes.read(column, lambda cell: attributes.quantity(column, cell)) if is_rate else {}
    times = {} if is_rate else attributes.amounts([column])
    laws: dict[int, Law] = {}
    for position in rates or times:
        count, own = rates.get(position, (None, None))
        if is_rate and not (own or column).period:
            raise attributes.doubt(position, column, "this rate does not say per what.", *_RATES, "failure")
        if position not in repairs and count != 0:
            message = "this gives no probability without an MTTR. Add one, or name its column."
            doubt = attributes.doubt(position, column, message)
            raise Doubt(str(doubt), [*attributes.offers("mttr_hours", "mttr_minutes"), *doubt.remedies])
        try:
            if count is None:
                laws[position] = Repairable(times[position], repairs[position])
            else:
                laws[position] = _rate_law(float(count), own or column, repairs.get(position, 0))
        except InputError as error:
            raise attributes.doubt(position, column, str(error)) from None
    _doubt_units(attributes, column, times, repairs)
    return laws


def _doubt_units(
    attributes: Attributes, column: Column, times: dict[int, float], repairs: dict[int, float]
) -> None:
    mttrs = attributes.meaning("mttr", of_group=column.of_group)
    # In a graph, "mttf" and "mttr" are a program's pair, and their unit cancels.
    is_pair = times and not attributes.topology.by_hand and not any(c.unit for c in (column, *mttrs))
    if not column.unit and any(times[at] < 10 * repairs[at] for at in times):
        text = f"In hours, {quoted(column.name)} is hardly longer than the time to repair."
        attributes.notes.caution(text, *column_remedies(column.name, "mttf_years"))
    elif times and not is_pair:
        attributes.doubt_unit(column, "hours", "mttf_hours", "mttf_years")
    for mttr in () if is_pair else mttrs:
        attributes.doubt_unit(mttr, "hours", "mttr_hours", "mttr_minutes", "mttr_days")


def _rate_law(count: float, column: Column, mttr_hours: float) -> Law:
    count, period = count * (column.unit or 1), column.period or 1
    if column.km:
        return FibreCuts(count * (1000 / column.km) * (HOURS_A_YEAR / period), mttr_hours)
    return law_of_rate(count, period, mttr_hours)


_READERS: dict = {
    **dict.fromkeys(("failure", "availability", "sla"), _share_laws),
    **dict.fromkeys(("mttf", "rate"), _repair_laws),
    "nines": _nines_laws,
    "downtime": _downtime_laws,
}
