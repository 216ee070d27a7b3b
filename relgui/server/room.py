"""The one object that all tabs of a server share."""

import functools
import logging
from collections.abc import Sequence
from dataclasses import replace

from relcore.front.runs import METHODS, Method, UserMethod, methods_typed, warm_up_in_background
from relcore.front.scenarios import InputError, Scenario
from relgui.server.hosts import guard
from relgui.server.pool import FairPool
from relgui.server.settings import Settings
from relgui.server.sockets import send_without_delay


class Room:
    def __init__(self, settings: Settings, opening: Scenario | None = None) -> None:
        self.settings = settings
        self.opening = opening  # what a new tab shows, in place of the dodecahedron
        self.pool = FairPool(settings.workers)
        # All the code that a visitor can run. A page or a link only ever names one of these.
        self.own_methods = _own_methods(settings.methods)
        self.methods = self.own_methods | METHODS


def _own_methods(typed: Sequence[str]) -> dict[str, Method]:
    """One with a syntax error is offered all the same, since it may be mended before the first Run."""
    methods: dict[str, Method] = {}
    for method in methods_typed(typed):
        if not isinstance(method, UserMethod):
            raise InputError(
                f"The page always offers {method.name}. Give a method of your own, as FILE.py:NAME."
            )
        try:
            method.check_syntax()
        except InputError as error:
            logging.getLogger("relgui").warning("%s Mend it, and press Run.", error)
        methods[method.name] = replace(method, is_isolated=True)
    return methods


@functools.cache
def room_from_environment() -> Room:
    settings = Settings.from_environment()
    guard(settings.allowed_hosts)
    send_without_delay()
    warm_up_in_background()
    return Room(settings)
