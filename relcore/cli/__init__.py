"""The `relcore` command. Its modules import Numba and the file readers only when a command needs them."""

import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import Annotated, Any, NoReturn

import typer

from relcore.cli.job import INTERRUPTED
from relcore.cli.output import print_error
from relcore.errors import InputError
from relcore.version import __version__

BAD_INPUT = 2
_UsageError: Any = typer.BadParameter.__base__  # Typer does not export it

# Each command's module and function, in the order of --help.
_GENERAL = {
    "estimate": "computing.estimate",
    "sweep": "computing.sweep",
    "info": "inspecting.info",
    "list": "inspecting.list_all",
    "convert": "inspecting.convert",
    "warm-up": "warming.warm_up",
}
_PLANNING = {
    "sites": "service.sites",
    "outages": "service.outages",
    "single-failures": "weak_points.single_failures",
    "importance": "weak_points.importance",
    "cuts": "weak_points.cuts",
    "pairs": "weak_points.pairs",
    "traffic": "traffic.traffic",
    "circuits": "circuits.circuits",
    "maintenance": "circuits.maintenance",
    "uncertainty": "uncertainty.uncertainty",
    "improve": "designs.improve",
    "what-if": "designs.what_if",
    "compare": "designs.compare",
    "edit": "editing.edit",
    "ducts": "weak_points.ducts",
    "fit": "fitting.fit",
    "report": "designs.report",
}
COMMANDS = _GENERAL | _PLANNING


def app_for(arguments: Sequence[str]) -> typer.Typer:
    """Where the arguments name a command, only that one is set up, since that starts sooner."""
    app = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback(invoke_without_command=True)(_overview)
    for name in [arguments[0]] if arguments and arguments[0] in COMMANDS else COMMANDS:
        module, function = COMMANDS[name].split(".")
        command = getattr(importlib.import_module(f"relcore.cli.commands.{module}"), function)
        app.command(name, rich_help_panel="Planning" if name in _PLANNING else None)(command)
    return app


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
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        return app_for(arguments)(arguments, prog_name="relcore", standalone_mode=False) or 0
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
    gc.freeze()  # or the exit would spend a tenth of a short command on collecting
    sys.exit(status)
