"""A page with no server, and a plain twin of the browser's storage (assets/js/storage.js and keeper.js)."""

from itertools import count

import panel as pn

from relgui.parts.answer import AnswerCard
from relgui.parts.dialogs import Dialogs
from relgui.parts.keeper import Keeper
from relgui.parts.sharing import link_text
from relgui.questions import QUESTIONS
from relgui.server.room import Room
from relgui.server.settings import Settings
from relgui.state.resuming import snapshot_to_share
from relgui.state.workspace import Workspace
from relgui.views.host import ViewHost
from tests.relgui.waiting import settle
from tests.support import bridge

ROOM = Room(Settings(workers=2))


class Storage:
    def __init__(self):
        self.records = {}  # by id, the latest last
        self._fresh = count()

    def store(self, record, origin):
        same = next((name for name, old in self.records.items() if old["text"] == record["text"]), None)
        old = self.records.get(origin["id"]) if origin else None
        replaces = old and old["origin"] == origin and (record["own"] or not old["own"])
        name = origin["id"] if replaces and (old["own"] or not same) else same or f"id {next(self._fresh)}"
        before = self.records.pop(name, {})
        if before.get("text") != record["text"]:
            before = {"origin": {"id": name, "stamp": next(self._fresh)}, "own": False}
        self.records = {other: kept for other, kept in self.records.items() if kept["own"]}
        self.records[name] = record | {"origin": before["origin"], "own": record["own"] or before["own"]}
        return before["origin"]


class Page:
    """It opens on `record`, as a reloaded tab does, or on what a `link` holds."""

    def __init__(self, storage=None, record=None, link=None):
        self.storage, self.record, self._origins = storage or Storage(), record, {}
        self.workspace = workspace = Workspace(ROOM, bridge(), QUESTIONS)
        workspace.run_settings.epsilons = []
        self.document, self.keeper = workspace.document, Keeper(workspace)
        self.host, self.card = ViewHost(workspace), AnswerCard(workspace, Dialogs(workspace))
        self.keeper._send_msg = self._keep
        self.keeper._take({"record": record, "link": link})
        settle(workspace)

    @property
    def view(self):
        return self.host._view

    def open(self, scenario, **options):
        self.workspace.open(lambda: scenario, **options)
        settle(self.workspace)

    def show(self, key):
        self.workspace.view = key
        settle(self.workspace)
        return self.view

    def press(self, label):
        self.control(label).param.trigger("clicks")
        settle(self.workspace)

    def control(self, label):
        return pn.panel(self.host).select(lambda part: getattr(part, "label", None) == label)[0]

    def start(self):
        self.view.start()
        settle(self.workspace)

    def words(self):
        panes = [*pn.panel(self.card).select(pn.pane.HTML), *pn.panel(self.host).select(pn.pane.HTML)]
        return " ".join(pane.object or "" for pane in panes if pane.visible)

    def reloaded(self):
        settle(self.workspace)
        self.workspace.close()
        return Page(self.storage, self.record)

    def shared(self):
        """The page of someone who follows its link in a clean profile."""
        return Page(link=link_text(snapshot_to_share(self.workspace))[0])

    def _keep(self, message):
        opening = message["opening"]
        if "text" in message:
            self._origins[opening] = self.storage.store(
                message, self._origins.get(opening) or message["origin"]
            )
            self.record = message | {"origin": self._origins[opening]}
            return
        self.record = self.record | {"screen": message["screen"]}
        stored = self.storage.records.get(self._origins[opening]["id"])
        if stored and stored["origin"] == self._origins[opening]:
            stored["screen"] = message["screen"]
