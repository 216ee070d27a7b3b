"""The options for reading a file, which every command that opens one shares."""

import functools
from typing import Annotated

import typer

from relcore.cli import parameters as given
from relcore.cli.sharing import offers
from relcore.formats.options import DEFAULT_SNAP_METRES, SHEET_ROLES, ImportOptions

_option = functools.partial(typer.Option, rich_help_panel="Reading the file")
_ROWS = "A status such as planned, or hidden, struck, repeated or all"

Sheets = Annotated[
    list[str] | None,
    _option(metavar="NAME[=ROLE]", help=f"A sheet or layer of links, or its role: {', '.join(SHEET_ROLES)}."),
]
Keep = Annotated[list[str] | None, _option(metavar="ROWS", help=f"{_ROWS}: read these rows.")]
Drop = Annotated[list[str] | None, _option(metavar="ROWS", help=f"{_ROWS}: leave these rows out.")]
MergeNames = Annotated[
    bool, _option("--merge-names", help="Names that differ by case or punctuation are one.")
]
SnapMetres = Annotated[
    float, _option(metavar="M", help="On a map, a line's end joins a site within this distance.")
]
Passing = Annotated[
    str, _option(metavar="guess|join|skip", help="On a map, whether a line joins a site that it passes.")
]
Crs = Annotated[str | None, _option(metavar="EPSG:N", help="The coordinate system of layers that name none.")]
Classes = Annotated[str | None, _option(metavar="FILE", help="A table of classes, each with its rates.")]
DemandsBothWays = Annotated[
    bool, _option("--demands-both-ways", help="A demand that is listed one way only also runs back.")
]


def _import_options(
    column: given.Columns = None,
    sheet: Sheets = None,
    keep: Keep = None,
    drop: Drop = None,
    merge_names: MergeNames = False,
    both_directions: given.BothDirections = "guess",
    snap_metres: SnapMetres = DEFAULT_SNAP_METRES,
    passing: Passing = "guess",
    crs: Crs = None,
    demands_both_ways: DemandsBothWays = False,
    classes: Classes = None,
    encoding: given.Encoding = None,
) -> ImportOptions:
    from relcore.files import read_file

    sheets = [text if "=" in text else f"{text}=links" for text in sheet or ()]
    return ImportOptions(
        both_directions,  # type: ignore[arg-type]
        given.split_assignments(column, "--column"),
        encoding,
        given.split_assignments(sheets, "--sheet"),
        tuple(keep or ()),
        tuple(drop or ()),
        merge_names,
        snap_metres,
        passing,  # type: ignore[arg-type]
        demands_both_ways,
        crs,
        None if classes is None else read_file(classes)[0],
    )


reads_files = offers("reading", _import_options)
