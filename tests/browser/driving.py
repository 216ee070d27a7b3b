"""A real server, and a tab that is worked with the mouse."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

from relcore.questions.registry import QUESTIONS
from relgui.state.snapshot import MOST_KEPT_BYTES, unpack, with_screen

ROOT = Path(__file__).parents[2]
PATIENCE_MS = 180_000  # an answer may have to wait for its kernels to compile
_OFFLINE = re.compile("WebSocket|Failed to load resource|not connected")  # where a test stops the server


def chromium_path():
    """RELGUI_CHROMIUM, or one on the PATH, or else None for Playwright's own."""
    names = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
    return os.environ.get("RELGUI_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def launch_chromium(playwright):
    return playwright.chromium.launch(executable_path=chromium_path())


class Server:
    """`relgui`, or `panel serve`, on a free loopback port."""

    def __init__(self, *flags, panel=False, environment=()):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        start = ["panel", "serve", "relgui/app.py"] if panel else ["relgui", "--no-browser"]
        place = ["--address", "127.0.0.1", "--port", str(self.port)]
        self._command = [sys.executable, "-m", *start, *place, *flags]
        self._environment = {**os.environ, **dict(environment)}
        self.url = f"http://localhost:{self.port}/{'app' if panel else ''}"

    def __enter__(self):
        self._log = tempfile.TemporaryFile("a+", errors="replace")
        self._read = 0
        self.process = subprocess.Popen(
            self._command, cwd=ROOT, env=self._environment, stdout=subprocess.DEVNULL, stderr=self._log
        )
        deadline = time.monotonic() + 60
        while self.process.poll() is None and time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return self
            time.sleep(0.05)
        self.__exit__()
        raise RuntimeError("The server did not start.")

    def __exit__(self, *_error):
        self.process.kill()
        self.process.wait()
        self._log.close()

    def new_faults(self):
        """What it has logged since the last call, if that holds a traceback."""
        self._log.seek(self._read)
        logged = self._log.read()
        self._read = self._log.tell()
        return logged if "Traceback" in logged else ""


class Tab:
    def __init__(self, page, url):
        self.page = page
        self.requests, self.errors = [], []
        page.on("request", lambda request: self.requests.append(request.url))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("console", self._note_complaint)
        page.goto(url)
        self.canvas = page.get_by_role("application")
        self.nodes, self.links = page.locator("path.node"), page.locator("path.link")
        self.terminals = page.locator("path.terminal")
        self.answer, self.toast = page.locator("div.answer"), page.get_by_role("alert")
        expect(self.canvas).to_be_visible(timeout=PATIENCE_MS / 3)

    def _note_complaint(self, message):
        """Bokeh and Panel catch some errors, such as an update that cannot be applied, and only log them."""
        if message.type == "error" and not _OFFLINE.search(message.text):
            self.errors.append(message.text)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, name):
        self.button(name).click()

    def field(self, label):
        return self.page.get_by_role("textbox", name=label, exact=True)

    def type(self, label, words):
        self.field(label).click()  # waits until it has settled, which fill does not
        self.field(label).fill(words)
        self.field(label).press("Enter")

    def view(self, *titles):
        for title in titles:
            self.page.get_by_role("tab", name=title, exact=True).click()

    def spot(self, across, down):
        """A point of the canvas, by shares of its width and height."""
        box = self.canvas.bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def place(self, key):
        """The middle of "node:1" or "link:1" on the screen."""
        return self.page.locator(f'path[data-key="{key}"]').evaluate(
            """(path) => {
                const box = path.getBBox(), round = path.classList.contains("node")
                const middle = round ? new DOMPoint(box.x + box.width / 2, box.y + box.height / 2)
                                     : path.getPointAtLength(path.getTotalLength() / 2)
                const {x, y} = middle.matrixTransform(path.getScreenCTM())
                return [x, y]
            }"""
        )

    def click(self, *keys):
        """Click the first element, and the others with Shift."""
        self.page.mouse.click(*self.place(keys[0]))
        self.page.keyboard.down("Shift")
        for key in keys[1:]:
            self.page.mouse.click(*self.place(key))
        self.page.keyboard.up("Shift")

    def drag(self, *points):
        self.page.mouse.move(*points[0])
        self.page.mouse.down()
        for point in points[1:]:
            self.page.mouse.move(*point, steps=3)
        self.page.mouse.up()

    def open_entry(self, title):
        self.press("Open")
        self.page.get_by_role("searchbox").fill(title)
        self.press(title)
        expect(self.page.locator("header p.line b")).to_have_text(re.compile(re.escape(title), re.I))
        expect(self.page.get_by_role("dialog")).to_have_count(0)

    def upload(self, file, accept=True):
        """`file` is a path, or a name and bytes."""
        if isinstance(file, tuple):
            file = {"name": file[0], "mimeType": "application/octet-stream", "buffer": file[1]}
        self.press("Open")
        self.page.get_by_role("dialog").locator("input[type=file]").set_input_files(file)
        if accept:
            self.press("Use this network")
            expect(self.page.get_by_role("dialog")).to_have_count(0)

    def choose(self, menu, item):
        self.press(menu)
        self.page.get_by_role("menuitem", name=item, exact=True).click()
        if item in {question.title for question in QUESTIONS.values()}:
            expect(self.button(item)).to_be_visible()  # until then, the fields are the last question's

    def save(self, item, menu="Save"):
        with self.page.expect_download() as download:
            self.choose(menu, item)
        return Path(download.value.path()).read_bytes()

    def cells(self, title):
        return self.page.locator(f'td[data-column="{title}"]')

    def says(self, words):
        expect(self.page.get_by_text(words).first).to_be_visible(timeout=PATIENCE_MS)

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def saved_scenario(self):
        return json.loads(self.save("Scenario (JSON)"))

    def kept(self):
        """The `Snapshot` that a reload would open, or None."""
        text, about = self.page.evaluate(
            "['relgui:/', 'relgui:/:origin'].map((key) => sessionStorage.getItem(key))"
        )
        return text and with_screen(unpack(text, "It", MOST_KEPT_BYTES), json.loads(about)["screen"])

    def choose_methods(self, *names):
        self.press("Methods")
        for box in self.page.locator(".menu input").all():
            wanted = box.get_attribute("aria-label") in names
            if box.is_checked() != wanted:
                box.click()
                chip = self.page.locator(".chips").get_by_text(box.get_attribute("aria-label"), exact=True)
                expect(chip).to_have_count(int(wanted))
        self.page.keyboard.press("Escape")

    @contextmanager
    def advanced(self):
        self.press("Advanced")
        yield
        self.press("Done")
        expect(self.page.get_by_role("dialog")).to_have_count(0)

    def run(self):
        self.press("Run")
        expect(self.button("Stop")).to_be_visible()
        expect(self.button("Run")).to_be_visible(timeout=PATIENCE_MS)

    def value(self):
        """The answer, once it is up to date."""
        number = self.page.locator("div.answer:not(.stale) [data-value]")
        return float(number.get_attribute("data-value", timeout=PATIENCE_MS))

    def plot(self):
        """Bokeh's view of the visible plot, which arrives later than the words beside it."""
        find = """() => Bokeh.index.query_one(({model, el}) => model.name === "plot" && el?.isConnected)"""
        return self.page.wait_for_function(find, timeout=PATIENCE_MS)

    def plotted(self, source="points"):
        """The columns of one of the visible plot's data sources."""
        return self.plot().evaluate(
            """(plot, name) => {
                const parts = [...plot.model.references()]
                const data = parts.find((model) => model.name === name)?.data ?? {}
                const drawn = (_, row) => data.colour[row] !== "#00000000"
                const columns = Object.entries(data).map(([key, all]) => [key, [...all].filter(drawn)])
                return Object.fromEntries(columns)
            }""",
            source,
        )

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while not (found := condition()):
            assert time.monotonic() < deadline, "The page never got there."
            self.page.wait_for_timeout(100)
        return found
