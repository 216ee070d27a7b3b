"""The arguments and options that commands share, and how their texts are read."""

import csv
import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated

import typer

from relcore.errors import InputError, quoted
from relcore.formats.options import COLUMN_MEANINGS
from relcore.model.typed import (
    parse_count,
    parse_hours,
    parse_length,
    parse_number,
    parse_seconds,
    parse_share,
)


def _parser(read: Callable[[str], float]) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            return read(str(text))  # a default comes as it was declared
        except InputError as error:
            raise typer.BadParameter(str(error)) from None

    return parse


number = _parser(parse_number)
share = _parser(parse_share)
count = _parser(parse_count)
samples = _parser(partial(parse_count, unit="samples"))
hours = _parser(parse_hours)
seconds = _parser(parse_seconds)
km = _parser(parse_length)
metres = _parser(partial(parse_length, unit="m"))


def _or_none(read: Callable[[str], float]) -> Callable[[str], float]:
    """For a limit, which "none" lifts."""
    return _parser(lambda text: math.inf if text.strip().lower() == "none" else read(text))


def _parse_ms(text: str) -> float:
    return parse_number(text.strip().removesuffix("ms"))


def budget(text: str, cost_unit: str) -> float:
    try:
        return parse_number(text, "km" if cost_unit == "km" else "")
    except InputError as error:
        raise InputError(f"--budget: {error}") from None


_IMPORT, _STOP = "Reading the file", "When to stop (at the first; with none, at 1% or 10 s)"

Source = Annotated[str, typer.Argument(metavar="S", help="A file, or a name from 'relcore list'.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON alone.")]
CsvPath = Annotated[str | None, typer.Option("--csv", metavar="FILE", help="Also write the results as CSV.")]

Epsilon = Annotated[
    float | None,
    typer.Option(
        parser=share, metavar="E", help="ε: how likely a link with no law of its own is to be down."
    ),
]
Terminals = Annotated[
    str | None, typer.Option(metavar="A,B|all", help="The sites that must stay joined, by id or label.")
]
MethodOptions = Annotated[
    list[str] | None,
    typer.Option("--option", metavar="NAME=VALUE", help="An option of the method; 'relcore list' has them."),
]
Seed = Annotated[int | None, typer.Option(parser=count, metavar="K", help="Makes a run repeatable.")]
Workers = Annotated[
    int | None, typer.Option(parser=count, metavar="W", help="Threads; all cores by default.")
]

Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Work on the Dask cluster with this scheduler.")
]

Samples = Annotated[
    int | None,
    typer.Option(parser=samples, metavar="N", help="After so many samples.", rich_help_panel=_STOP),
]
Precision = Annotated[
    float | None,
    typer.Option(
        parser=share,
        metavar="P",
        help="When half the 95% interval is this share of the estimate: 0.01 or 1%.",
        rich_help_panel=_STOP,
    ),
]
Seconds = Annotated[
    float | None,
    typer.Option(
        parser=seconds, metavar="T", help="After this time, without compiling.", rich_help_panel=_STOP
    ),
]

Rows = Annotated[int, typer.Option(parser=count, metavar="N", help="Rows of the table; JSON has all.")]
Sources = Annotated[
    str | None, typer.Option(metavar="A,B", help="The nodes that serve the others, by id or label.")
]
MaxKm = Annotated[
    float | None,
    typer.Option(
        parser=_or_none(parse_length),
        metavar="L",
        help="Serve a site only within L km; none lifts any limit.",
    ),
]
MaxMs = Annotated[
    float | None,
    typer.Option(
        parser=_or_none(_parse_ms), metavar="T", help="Or within a round trip of T ms, at 100 km each."
    ),
]
MaxStretch = Annotated[
    float | None,
    typer.Option(
        parser=_or_none(parse_number), metavar="F", help="Or within F times its distance with nothing failed."
    ),
]
Layer = Annotated[
    str | None,
    typer.Option(metavar="links|circuits", help="Ask of the links, or of the circuits as a network."),
]
Target = Annotated[
    str | None,
    typer.Option(metavar="U", help='The most unreliability allowed: 1e-5, 99.999% or "five nines".'),
]
PeriodHours = Annotated[
    float | None, typer.Option(parser=hours, metavar="P", help="The length of a contract's period.")
]
AllowHours = Annotated[
    float | None, typer.Option(parser=hours, metavar="A", help="The time down that it allows, in all.")
]
RepairTime = Annotated[
    float | None, typer.Option(parser=hours, metavar="H", help="The repair time where a law gives none.")
]
BothDirections = Annotated[
    str,
    typer.Option(
        metavar="guess|pair|keep",
        help="Whether A to B and B to A are one link (pair) or two (keep).",
        rich_help_panel=_IMPORT,
    ),
]
Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="NAME=MEANING",
        help=f"What a column or attribute holds: {', '.join(COLUMN_MEANINGS)}.",
        rich_help_panel=_IMPORT,
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The text's encoding, such as cp1250.", rich_help_panel=_IMPORT),
]


def split_list(text: str, option: str) -> list[str]:
    """Items between commas. One that has a comma in it goes in double quotation marks."""
    try:
        items = [item.strip() for item in next(csv.reader([text], skipinitialspace=True))]
    except csv.Error:
        items = []
    if not any(items):
        raise InputError(f"{option} needs a list with commas between, not {quoted(text)}.")
    return [item for item in items if item]


def split_numbers(text: str, option: str) -> list[float]:
    items = split_list(text, option)
    if any(item[0] == "0" and item[1:2].isdigit() for item in items):
        raise InputError(f"{option}: commas separate the numbers here, so write decimals with a point.")
    try:
        return [parse_number(item) for item in items]
    except InputError as error:
        raise InputError(f"{option}: {error}") from None


def split_assignments(texts: Sequence[str] | None, option: str) -> dict[str, str]:
    values: dict[str, str] = {}
    for text in texts or ():
        name, _, value = (part.strip() for part in text.rpartition("="))
        if not name:
            raise InputError(f"{option} needs a name, an equals sign and a value, not {quoted(text)}.")
        if values.setdefault(name, value) != value:
            raise InputError(f"{option} gives {quoted(name)} twice.")
    return values
