"""Replies that leave at once, and none that is left behind."""

import functools
import logging
from typing import Any

from bokeh.document import events
from bokeh.server.views.ws import WSHandler
from panel.io import document
from tornado.websocket import WebSocketClosedError


@functools.cache
def send_without_delay() -> None:
    _send_small_frames_at_once()
    _send_all_that_is_queued()
    _name_no_unknown_model()
    logging.getLogger("asyncio").addFilter(_is_not_about_a_closed_tab)


def _send_small_frames_at_once() -> None:
    """Bokeh sends a message as several small frames, and Nagle's algorithm holds the last for 40 ms."""
    bokehs_open = WSHandler.open

    def open_without_delay(handler: Any, *arguments: Any, **keywords: Any) -> Any:
        handler.set_nodelay(True)
        return bokehs_open(handler, *arguments, **keywords)

    WSHandler.open = open_without_delay


def _send_all_that_is_queued() -> None:
    """In Panel 1.9, a write that ends marks the queue as empty even if a message joined it meanwhile.

    That message, often a job's answer, then waits for the next click. Panel 1.11 has another queue.
    """
    try:
        dispatch, queued, marked = document._dispatch_msgs, document._WRITE_MSGS, document._WRITE_BLOCK
    except AttributeError:
        return

    async def dispatch_queued(page: Any) -> None:
        if page in queued:
            marked[page] = True
        await dispatch(page)

    document._dispatch_msgs = dispatch_queued


def _name_no_unknown_model() -> None:
    """Bokeh names a changed model by its id, even one that came and went within the same update.

    The browser has never heard of that one, and drops the whole update. So a new model is sent in full.
    """

    def define_first(kind: Any) -> None:
        bokehs = kind.to_serializable

        def to_serializable(event: Any, serializer: Any) -> Any:
            is_new = event.model in event.document.models._new_models
            defined = {"model": serializer.encode(event.model)} if is_new else {}
            return bokehs(event, serializer) | defined

        kind.to_serializable = to_serializable

    define_first(events.ModelChangedEvent)
    define_first(events.ColumnDataChangedEvent)


def _is_not_about_a_closed_tab(record: logging.LogRecord) -> bool:
    """Panel does not await a write to a tab that closes meanwhile, and asyncio would log that as a fault."""
    return not (record.exc_info and isinstance(record.exc_info[1], WebSocketClosedError))
