"""Keeps the visitor's work in their browser, and opens what it kept, or what the address asks for."""

from typing import Any, NamedTuple

import param

from relcore.front.scenarios import Scenario
from relgui.parts.summary import last_change, summary
from relgui.resources import script
from relgui.state.resuming import begin_lesson, follow_link, read, resume, snapshot_to_keep
from relgui.state.snapshot import MOST_KEPT_BYTES, Snapshot, pack, screen_text, with_screen
from relgui.state.workspace import Workspace
from relgui.widgets.basic import Component


class _Unkept(NamedTuple):
    snapshot: Snapshot
    is_own: bool
    previous: Scenario | None


class Keeper(Component):
    recalling = param.Boolean(False, doc="Set it once the page has loaded, to ask for the kept work.")

    _esm = script("keeper")

    def __init__(self, workspace: Workspace, opens_latest: bool = True) -> None:
        super().__init__(self._take, margin=0)
        self._workspace, self._document = workspace, workspace.document
        self._unkept: dict[int, _Unkept] = {}  # by opening, the latest last
        self._packed: tuple[int, Snapshot | None, bool] = (-1, None, False)  # the last to go to the packer
        self._screen = ""
        self._watched: list[tuple[Any, Any]] = []
        self._origins: dict[int, Any] = {}  # the browser's name for the record that an opening came from
        self._address: Any = None
        self._packer, self._recaller = workspace.job(), workspace.job()
        self._recaller.param.watch(self._give_up, "error")
        self.show({"opensLatest": opens_latest})
        for owner, names in (
            (self._document, ["scenario", "problem", "designs", "selection"]),
            (workspace.run_settings, list(workspace.run_settings.values())),
            (workspace, ["lesson", "view", "answers"]),
            (workspace.runner, ["running"]),
        ):
            owner.param.watch(self._keep_soon, names, precedence=3)
        self._document.param.watch(self._watch_desk, "desk")
        self._watch_desk()

    def reopen(self, record: Any) -> None:
        """`record` is one of the browser's, as assets/js/storage.js gives it."""
        workspace = self._workspace

        def unpacked(_control: object) -> Snapshot:
            snapshot = read(workspace, record["text"], "The kept design", MOST_KEPT_BYTES)
            return with_screen(snapshot, record.get("screen"))

        def show(snapshot: Snapshot) -> None:
            resume(workspace, snapshot, bool(record.get("own", True)), undoable=workspace.ready)
            self._origins[self._document.opening] = record.get("origin")
            self._become_ready()

        (workspace.opener if workspace.ready else self._recaller).start(unpacked, show)

    def _take(self, message: Any) -> None:
        self._address = message
        if self._workspace.ready or not message.get("record"):
            self._become_ready()
        else:
            self.reopen(message["record"])

    def _give_up(self, event: Any) -> None:
        if event.new:
            self._become_ready()
            self._workspace.complain(event.new)

    def _become_ready(self) -> None:
        address, self._address, self._workspace.ready = self._address, None, True
        match address:
            case {"link": str(text)}:
                follow_link(self._workspace, text)
            case {"lesson": str(name)}:
                begin_lesson(self._workspace, name)

    def _watch_desk(self, *_events: object) -> None:
        for owner, watcher in self._watched:
            owner.param.unwatch(watcher)
        owners = self._document.desk.entries, self._document.desk.looks
        self._watched = [(owner, owner.param.watch(self._keep_soon, "revision")) for owner in owners]

    def _keep_soon(self, *_events: object) -> None:
        """Only a whole design is kept: halfway through a change, some of the page is still the last one's."""
        if self._workspace.ready:
            self._workspace.after_change(self._keep)

    def _keep(self) -> None:
        document, snapshot = self._document, snapshot_to_keep(self._workspace)
        is_own = document.is_own or bool(snapshot.designs or snapshot.entries)
        work, screen = (document.opening, snapshot.without_screen(), is_own), screen_text(snapshot)
        if work != self._packed:
            self._packed, self._screen = work, screen
            self._unkept.pop(document.opening, None)
            self._unkept[document.opening] = _Unkept(snapshot, is_own, document.previous)
            unkept = dict(self._unkept)
            self._packer.start(lambda _control: [_record(*each) for each in unkept.items()], self._send)
        elif screen != self._screen:
            self._screen = screen
            if self._unkept:
                self._unkept[document.opening] = self._unkept[document.opening]._replace(snapshot=snapshot)
            else:
                self._send_msg({"opening": document.opening, "screen": screen})

    def _send(self, records: list[dict[str, Any]]) -> None:
        for record in records:
            opening = record["opening"]
            screen = screen_text(self._unkept.pop(opening).snapshot)
            self._send_msg(record | {"screen": screen, "origin": self._origins.get(opening)})


def _record(opening: int, unkept: _Unkept) -> dict[str, Any]:
    snapshot = unkept.snapshot
    return {
        "opening": opening,
        "text": pack(snapshot.without_screen()),
        "name": (snapshot.scenario.name or "Untitled network")[:100],
        "summary": summary(snapshot),
        "change": last_change(unkept.previous, snapshot.scenario),
        "own": unkept.is_own,
    }
