"""One server for a room, on loopback: `python -m benchmarks.classroom`.

Thirty visitors connect, ten press Run, and the others click links. The visitors speak Bokeh's
protocol directly, since thirty browsers would take the cores that are being measured. The exit
status is 1 if a target is missed.
"""

import asyncio
import json
import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from importlib.util import find_spec
from itertools import count, cycle
from typing import Any

import psutil
from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

from tests.browser.driving import Server

VISITORS, RUNNING, ROUNDS = 30, 10, 3
MOST_SLOWDOWN, MOST_GROWTH = 3.0, 1.05
LONGEST_WAIT = 300.0
SESSIONS_END_AFTER = 40.0  # Bokeh drops a closed tab's session after 15 to 32 s


def objects_in(value: Any) -> Iterator[dict]:
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    for item in value if isinstance(value, list) else ():
        yield from objects_in(item)


def as_map(**entries: Any) -> dict:
    return {"type": "map", "entries": list(entries.items())}


class Visitor:
    def __init__(self) -> None:
        self._numbers, self._links = count(), cycle(range(1, 31))
        self._awaited: dict[str, asyncio.Future] = {}
        self.has_plot = False
        self._opening = None  # a gesture names the design that it was made on

    async def connect(self, port: int) -> None:
        page = await AsyncHTTPClient().fetch(f"http://127.0.0.1:{port}/", request_timeout=LONGEST_WAIT)
        (token,) = re.findall(r'"token": ?"([^"]+)"', page.body.decode())
        self._socket = await websocket_connect(f"ws://127.0.0.1:{port}/ws", subprotocols=["bokeh", token])
        self._socket.protocol.set_nodelay(True)
        greeting = self.expect('"ACK"')
        self._reader = asyncio.create_task(self._read())
        await greeting
        document = self.expect('"roots"')
        self._send("PULL-DOC-REQ", {})
        parts = [
            part
            for part in objects_in(json.loads(await document))
            if "class_name" in part.get("attributes", {})
        ]
        self._ids = {part["attributes"]["class_name"]: part["id"] for part in parts}
        self._event("document_ready")

    async def first_answer(self) -> None:
        answer = self.expect("data-value")
        self._event("data_event", model={"id": self._ids["Keeper"]}, data=as_map(record=None))
        await answer

    async def click(self) -> float:
        """The seconds from a click on a link until the inspector names it."""
        link = next(self._links)
        named, began = self.expect(rf"Link {link}\""), time.perf_counter()
        gesture = as_map(do="select", keys=[f"link:{link}"], opening=self._opening)
        self._event("data_event", model={"id": self._ids["Canvas"]}, data=gesture)
        await named
        return time.perf_counter() - began

    async def run(self) -> None:
        ended = self.expect(r"\"main\": true, \"running\": false")
        self._event("data_event", model={"id": self._ids["RunButton"]}, data=False)
        await ended

    def close(self) -> None:
        self._socket.close()

    def expect(self, words: str) -> asyncio.Future:
        self._awaited[words] = asyncio.get_running_loop().create_future()
        return asyncio.ensure_future(asyncio.wait_for(self._awaited[words], LONGEST_WAIT))

    async def _read(self) -> None:
        while (frame := await self._socket.read_message()) is not None:
            if isinstance(frame, str):
                self.has_plot |= "paths: " in frame  # a point's hover text
                for opening in re.findall(r'opening\\": ?(\d+|\\"[^\\]+\\")', frame):
                    self._opening = json.loads(opening.replace("\\", ""))
                for words in [words for words in self._awaited if words in frame]:
                    self._awaited.pop(words).set_result(frame)

    def _event(self, name: str, **values: Any) -> None:
        event = {"type": "event", "name": name, "values": as_map(**values)}
        self._send(
            "PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}]}
        )

    def _send(self, kind: str, content: dict) -> None:
        for frame in ({"msgid": str(next(self._numbers)), "msgtype": kind}, {}, content):
            self._socket.write_message(json.dumps(frame))


async def arrive(port: int) -> Visitor:
    visitor = Visitor()
    await visitor.connect(port)
    await visitor.first_answer()
    return visitor


async def median_click(visitors: list[Visitor], until: asyncio.Future) -> float:
    times = []
    for visitor in cycle(visitors):
        times.append(await visitor.click())
        await asyncio.sleep(0.1)
        if until.done():
            break
    return statistics.median(times)


async def one_round(server: Server) -> dict[str, float]:
    visitors = [await arrive(server.port) for _ in range(VISITORS)]
    runners, clickers = visitors[:RUNNING], visitors[RUNNING:]
    idle = await median_click(clickers, asyncio.ensure_future(asyncio.sleep(5)))
    began, runs = time.perf_counter(), asyncio.gather(*(visitor.run() for visitor in runners))
    busy = await median_click(clickers, runs)
    await runs
    seconds = time.perf_counter() - began
    for visitor in visitors:
        visitor.close()
    await asyncio.sleep(SESSIONS_END_AFTER)
    process = psutil.Process(server.process.pid)
    return {
        "idle click, ms": 1000 * idle,
        "busy click, ms": 1000 * busy,
        "jobs with results": sum(visitor.has_plot for visitor in runners),
        "all done, s": seconds,
        "threads after": process.num_threads(),
        "MB after": process.memory_info().rss / 1e6,
    }


def bokehs_threads() -> int:
    """From 3.10, Bokeh serves from asyncio's pool and one of four threads. They fill, and never shrink."""
    has_pools = find_spec("bokeh.server.executor") is not None
    # The first visitor has started one thread of each.
    return min(32, os.cpu_count() + 4) + 4 - 2 if has_pools else 0


async def classroom() -> bool:
    subprocess.run([sys.executable, "-m", "relcore", "warm-up"], check=True, capture_output=True)
    with Server() as server:
        teacher = await arrive(server.port)
        await teacher.run()  # loads what the class will need
        await asyncio.sleep(4)
        threads = psutil.Process(server.process.pid).num_threads()
        print(f"{VISITORS} visitors, {RUNNING} running; {threads} threads before")
        rounds = []
        for number in range(1, ROUNDS + 1):
            rounds.append(await one_round(server))
            print(
                f"Round {number}:",
                "; ".join(f"{name} {value:.4g}" for name, value in rounds[-1].items()),
                flush=True,
            )
    targets = {
        "every job finishes with results": all(each["jobs with results"] == RUNNING for each in rounds),
        f"a click takes at most {MOST_SLOWDOWN:g}× its idle time": all(
            each["busy click, ms"] <= MOST_SLOWDOWN * each["idle click, ms"] for each in rounds
        ),
        "threads are gone": all(each["threads after"] <= threads + bokehs_threads() for each in rounds),
        "memory does not grow": rounds[-1]["MB after"] <= MOST_GROWTH * rounds[-2]["MB after"],
    }
    for target, met in targets.items():
        print("met   " if met else "MISSED", target)
    return all(targets.values())


if __name__ == "__main__":
    sys.exit(0 if asyncio.run(classroom()) else 1)
