import asyncio
import gc
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

from bokeh.core.serialization import Serializer
from bokeh.document import Document
from bokeh.document.events import TitleChangedEvent
from bokeh.models import Column, Div
from panel.io.document import extra_socket_handlers, schedule_write_events
from tornado.websocket import WebSocketClosedError

from relgui.server.sockets import send_without_delay


class Connection:
    """Its own socket too. A message is the title that it sets."""

    protocol = SimpleNamespace(create=lambda _kind, events: events[0].title)

    def __init__(self):
        self._socket, self.sent, self.flushed = self, [], asyncio.Future()

    def write(self, msg):
        self.sent.append(msg)
        return [self.flushed]


def test_a_message_that_is_queued_as_a_write_ends_still_goes_out(monkeypatch):
    async def send_two():
        page, connection = Document(), Connection()
        schedule_write_events(page, [connection], [TitleChangedEvent(page, "running")])
        await asyncio.sleep(0)
        connection.flushed.set_result(None)
        schedule_write_events(page, [connection], [TitleChangedEvent(page, "done")])
        for _ in range(10):
            await asyncio.sleep(0)
        return connection.sent

    monkeypatch.setitem(extra_socket_handlers, Connection, Connection.write)
    send_without_delay()
    with ThreadPoolExecutor(1) as thread:  # this thread's loop may be Playwright's
        assert thread.submit(asyncio.run, send_two()).result() == ["running", "done"]


def test_an_update_in_which_a_model_comes_changes_and_goes_can_be_applied():
    send_without_delay()
    page, slot, events = Document(), Column(), []
    page.add_root(slot)
    browsers = Document.from_json(page.to_json())
    page.on_change(lambda event: events.append(event))
    page.hold("combine")
    slot.children = [passing := Div()]
    passing.text = "passing"
    slot.children = [Div(text="lasting")]
    page.unhold()
    browsers.apply_json_patch({"events": Serializer(references=page.models.synced_references).encode(events)})
    assert browsers.roots[0].children[0].text == "lasting"


def test_a_write_to_a_closed_tab_is_not_logged_but_other_faults_are(caplog):
    async def fail(error):
        raise error

    async def leave_two_behind():
        asyncio.ensure_future(fail(WebSocketClosedError()))  # noqa: RUF006
        asyncio.ensure_future(fail(KeyError()))  # noqa: RUF006
        await asyncio.sleep(0)

    send_without_delay()
    with ThreadPoolExecutor(1) as thread:
        thread.submit(asyncio.run, leave_two_behind()).result()
    gc.collect()
    assert [record.exc_info[0] for record in caplog.records] == [KeyError]
