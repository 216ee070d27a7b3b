"""The `relgui` command."""

import gc
import logging
import socket
import threading
from dataclasses import replace
from typing import Annotated, Any

import typer

from relcore.front.files import load
from relcore.front.runs import warm_up_in_background
from relcore.front.scenarios import InputError, Scenario
from relgui.server.loading import without_collecting
from relgui.server.settings import Settings

_USUAL_PORT = 5006
_ROOM = "For a shared server"

command = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@command.command()
def relgui(
    file: Annotated[str | None, typer.Argument(help="A network file or a catalogue name to open.")] = None,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="Unless given, 5006 or any free one.")
    ] = None,
    address: Annotated[
        str, typer.Option(help="Where to listen; 0.0.0.0 lets other machines in.")
    ] = "127.0.0.1",
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open the page.")] = False,
    method: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE.py:NAME", help="An estimator of your own, read again at each Run."),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(help="Workers that all tabs share.", rich_help_panel=_ROOM)
    ] = None,
    max_seconds: Annotated[
        float | None, typer.Option(help="Cap on a run's time.", rich_help_panel=_ROOM)
    ] = None,
    max_memory_gb: Annotated[
        float | None, typer.Option(help="Cap on a run's memory.", rich_help_panel=_ROOM)
    ] = None,
    allow_host: Annotated[
        list[str] | None, typer.Option(help="A reverse proxy's host name.", rich_help_panel=_ROOM)
    ] = None,
) -> None:
    """Serve the network reliability workbench, and open it in a browser."""
    flags: dict[str, Any] = {
        "workers": workers,
        "max_seconds": max_seconds,
        "max_memory_gb": max_memory_gb,
        "allowed_hosts": tuple(allow_host) if allow_host else None,
        "methods": tuple(method) if method else None,
    }
    try:
        settings = replace(Settings.from_environment(), **{k: v for k, v in flags.items() if v is not None})
        opening = None if file is None else load(file)
        _serve(settings, opening, address, port, show=not no_browser)
    except InputError as error:
        # A file's own text may be in the message, and must not steer the terminal.
        typer.echo("".join(letter if letter.isprintable() else " " for letter in str(error)), err=True)
        raise typer.Exit(2) from None


def _serve(settings: Settings, opening: Scenario | None, address: str, port: int | None, show: bool) -> None:
    import webbrowser

    warm_up_in_background()
    with without_collecting():
        from relgui.page import build_page
        from relgui.server.hosts import guard
        from relgui.server.room import Room
        from relgui.server.sockets import send_without_delay
        from relgui.state.edits import placed

        gc.freeze()  # later collections pass over all this
    room = Room(settings, opening and placed(opening))
    guard(settings.allowed_hosts)
    send_without_delay()
    server = _listen(lambda: build_page(room), address, port)
    host = {"0.0.0.0": "127.0.0.1", "::": "::1", "": "127.0.0.1"}.get(address, address)
    url = f"http://{f'[{host}]' if ':' in host else host}:{server.port}/"
    server.start()
    typer.echo(f"relgui is at {url} (Ctrl-C stops it)")
    if host != address:
        typer.echo(f"Other machines can try http://{socket.gethostname()}:{server.port}/")
    if show:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    server.io_loop.start()


def _listen(page: Any, address: str, port: int | None) -> Any:
    import panel as pn

    # The guard checks Host and Origin, so Bokeh need not know this machine's names, nor warn of that.
    logging.getLogger("bokeh.server.util").setLevel(logging.ERROR)
    try:
        return pn.serve(
            page,
            port=_USUAL_PORT if port is None else port,
            address=address,
            websocket_origin="*",
            title="relgui",
            show=False,
            start=False,
            verbose=False,
        )
    except OSError as error:
        if port is None:
            return _listen(page, address, 0)
        raise InputError(f"Cannot listen on {address}, port {port}: {error.strerror}.") from None


def main() -> None:
    command()
