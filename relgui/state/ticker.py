"""The page's heartbeat, which beats only while something is under way."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any
from weakref import WeakSet

import panel as pn

_PERIOD_MS = 200
_MOST_AT_FULL_RATE = 2  # more tabs than this share that many beats, which leaves the server free for clicks

_beating: WeakSet["Ticker"] = WeakSet()


class Ticker:
    """Calls each poll under the page's lock until it returns False. With no server, call `tick` yourself."""

    def __init__(self) -> None:
        document = pn.state.curdoc
        self._document = document if document and document.session_context else None
        self._polls: dict[Callable[[], bool], None] = {}
        self._periodic: Any = None
        # Not the running loop: newer versions of Bokeh build pages and call back on other threads.
        server = self._document and self._document.session_context.server_context
        self._loop = server and server.application_context.io_loop
        self._credit = 0.0
        self._closed = False

    @property
    def busy(self) -> bool:
        return bool(self._polls)

    @property
    def abandoned(self) -> bool:
        """Whether the tab is gone. The server itself says so only half a minute later."""
        if self._closed or self._document is None:
            return self._closed
        session = self._document.session_context.session
        return session is not None and session.connection_count == 0

    def add(self, poll: Callable[[], bool]) -> None:
        self._polls[poll] = None
        if self._document and not self._periodic:
            self._periodic = self._document.add_periodic_callback(self._beat, _PERIOD_MS)
            _beating.add(self)

    def wake(self) -> None:
        """Tick soon. Any thread may call this."""
        if self._loop:
            with suppress(RuntimeError):  # the server has stopped
                self._loop.add_callback(self._schedule_tick)

    def tick(self) -> None:
        with pn.io.hold(self._document):
            for poll in list(self._polls):
                # Taken out first: it may add itself again, and one that raises must not do so for ever.
                del self._polls[poll]
                if poll():
                    self._polls[poll] = None
        if self._document and self._periodic and not self._polls:
            self._document.remove_periodic_callback(self._periodic)
            self._periodic = None
            _beating.discard(self)

    def close(self) -> None:
        self._closed, self._document = True, None
        self._polls.clear()
        _beating.discard(self)

    def _beat(self) -> None:
        self._credit += _MOST_AT_FULL_RATE / max(len(_beating), _MOST_AT_FULL_RATE)
        if self._credit >= 1:
            self._credit -= 1
            self.tick()

    def _schedule_tick(self) -> None:
        if self._document:
            self._document.add_next_tick_callback(self.tick)
