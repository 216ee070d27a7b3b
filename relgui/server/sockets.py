"""Replies that leave at once."""

import functools
from typing import Any

from bokeh.server.views.ws import WSHandler


@functools.cache
def send_without_delay() -> None:
    """Bokeh sends a message as several small frames, and Nagle's algorithm holds the last for 40 ms."""
    bokehs_open = WSHandler.open

    def open_without_delay(handler: Any, *arguments: Any, **keywords: Any) -> Any:
        handler.set_nodelay(True)
        return bokehs_open(handler, *arguments, **keywords)

    WSHandler.open = open_without_delay
