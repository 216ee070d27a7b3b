"""The `relcore` command. Its modules import Numba and the file readers only when a command needs them."""

import io
import os
import sys
from collections.abc import Sequence
from typing import Annotated, Any, NoReturn

import typer

from relcore.cli.commands import (
    computing,
    designs,
    editing,
    inspecting,
    service,
    traffic,
    warming,
    weak_points,
)
from relcore.cli.job import INTERRUPTED
from relcore.cli.output import print_error
from relcore.errors import InputError
from relcore.version import __version__

BAD_INPUT = 2
_UsageError: Any = typer.BadParameter.__base__  # Typer does not export it

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(computing.estimate)
app.command()(computing.sweep)
app.command()(inspecting.info)
app.command("list")(inspecting.list_all)
app.command()(inspecting.convert)
app.command()(warming.warm_up)
_plan = app.command(rich_help_panel="Planning")
_plan(service.sites)
_plan(service.outages)
_plan(weak_points.single_failures)
_plan(weak_points.importance)
_plan(weak_points.cuts)
_plan(weak_points.pairs)
_plan(traffic.traffic)
_plan(designs.improve)
_plan(designs.what_if)
_plan(designs.compare)
_plan(editing.edit)
_plan(weak_points.ducts)
_plan(designs.report)


@app.callback(invoke_without_command=True)
def _overview(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """How likely is it that chosen sites lose contact when links fail?

    Try: relcore estimate arpanet --epsilon 1e-4
    """
    if version:
        print(f"relcore {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        typer.echo(context.get_help())


def run_command(arguments: Sequence[str] | None = None) -> int:
    """Returns the exit status."""
    try:
        return app(arguments, prog_name="relcore", standalone_mode=False) or 0
    except InputError as error:
        print_error(str(error))
    except _UsageError as error:
        command = error.ctx.command_path if error.ctx else "relcore"
        print_error(f"{error.format_message().rstrip('.')} (see {command} --help).")
    return BAD_INPUT


def main() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # not every console has an ε
    status = run_command()
    if status == INTERRUPTED:
        sys.stdout.flush()
        os._exit(status)  # a plain exit would wait for any compilation under way
    sys.exit(status)
