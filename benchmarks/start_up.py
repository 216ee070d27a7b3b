"""The first minute, from the command to a real browser: `python -m benchmarks.start_up`.

The page is timed against a bare panel-material-ui page with one button, turn about in the same run.
With `--against CHECKOUT`, the page and `relcore estimate germany50` are also timed in that checkout.
The exit status is 1 if a target is missed.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from tests.browser.driving import PATIENCE_MS, ROOT, launch_chromium

BARE_PAGE = """
import logging, panel as pn, panel_material_ui as pmui
page = lambda: pmui.Page(main=[pmui.Button(label="Run")])
logging.getLogger("bokeh.server.util").setLevel(logging.ERROR)
quiet = dict(show=False, start=False, verbose=False)
server = pn.serve(page, address="127.0.0.1", port=0, websocket_origin="*", **quiet)
server.start()
print(f"http://127.0.0.1:{server.port}/", flush=True)
server.io_loop.start()
"""
RELGUI = ("-m", "relgui", "--no-browser", "--port", "0")
COMMAND = ("-m", "relcore", "estimate", "germany50")
# A figure, the one that it is measured against, and the most that their ratio may be.
TARGETS = (
    ("first answer, warm", "bare page", 1.5),
    ("first answer, cold", "bare page", 2.0),
    ("first plots, warm", "bare page", 5.0),
    ("first plots, cold", "bare page", 5.0),
)
OTHER = " in the other checkout"


def environment(checkout: Path, kernels: str | None) -> dict[str, str]:
    """Python keeps its bytecode, as in any install. `kernels` stands in for the usual cache."""
    values = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    return values | {"PYTHONPATH": str(checkout)} | ({"NUMBA_CACHE_DIR": kernels} if kernels else {})


@contextmanager
def visited(
    browser: Browser, *arguments: str, checkout: Path = ROOT, kernels: str | None = None
) -> Iterator[tuple[Page, float]]:
    """A first visit to a server as soon as it names its address, and the time at which it was started."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as window:
        page, began = window.new_page(), time.perf_counter()
        command, values = [sys.executable, *arguments], environment(checkout, kernels)
        with subprocess.Popen(command, cwd=checkout, env=values, stdout=subprocess.PIPE, text=True) as server:
            try:
                page.goto(next(word for word in server.stdout.readline().split() if "http" in word))
                yield page, began
            finally:
                server.kill()


def wait_for(page: Page, selector: str) -> None:
    """Playwright's own wait looks only twice a second."""
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while not page.locator(selector).count():
        assert time.monotonic() < deadline, selector
        time.sleep(0.05)


def time_bare_page(browser: Browser) -> float:
    with visited(browser, "-c", BARE_PAGE) as (page, began):
        wait_for(page, "button:has-text('Run')")
        return time.perf_counter() - began


def time_page(browser: Browser, checkout: Path, kernels: str | None) -> tuple[float, float]:
    """Until the first answer, and until a Run that is pressed at once has ended and is plotted."""
    with visited(browser, *RELGUI, checkout=checkout, kernels=kernels) as (page, began):
        wait_for(page, "div.answer [data-value]")
        answered = time.perf_counter() - began
        page.get_by_role("button", name="Run", exact=True).click()
        for selector in ("button:has-text('Stop')", "button:has-text('Run')", ".bk-Figure"):
            wait_for(page, selector)
        return answered, time.perf_counter() - began


def time_command(checkout: Path, kernels: str | None, command: tuple[str, ...] = COMMAND) -> float:
    began, values = time.perf_counter(), environment(checkout, kernels)
    subprocess.run([sys.executable, *command], cwd=checkout, env=values, check=True, capture_output=True)
    return time.perf_counter() - began


def measure(rounds: int, other: Path | None) -> dict[str, list[float]]:
    times = defaultdict(list)
    checkouts = {"": ROOT, OTHER: other} if other else {"": ROOT}
    with sync_playwright() as playwright, launch_chromium(playwright) as browser:
        for checkout in checkouts.values():  # so that every file has been read once
            time_command(checkout, None, ("-m", "relcore", "warm-up"))
            time_page(browser, checkout, None)
        for _ in range(rounds):
            times["bare page"].append(time_bare_page(browser))
            for state, (where, checkout) in product(("warm", "cold"), checkouts.items()):
                with tempfile.TemporaryDirectory() as empty:
                    kernels = empty if state == "cold" else None
                    times[f"command, {state}{where}"].append(time_command(checkout, kernels))
                    answered, plotted = time_page(browser, checkout, kernels)
                    times[f"first answer, {state}{where}"].append(answered)
                    times[f"first plots, {state}{where}"].append(plotted)
    return times


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    given = parser.parse_args()
    times = measure(given.rounds, given.against and given.against.resolve())
    medians = {name: statistics.median(values) for name, values in times.items()}
    for name, values in times.items():
        against = (
            f"  {medians[name] / medians[name + OTHER]:.2f}× the other's" if name + OTHER in times else ""
        )
        print(f"{name:42} {medians[name]:6.2f} s  ({min(values):.2f} to {max(values):.2f}){against}")
    ratios = [(name, medians[name] / medians[base], most) for name, base, most in TARGETS]
    for name, ratio, most in ratios:
        print("met   " if ratio <= most else "MISSED", f"{name}: {ratio:.2f}×, at most {most:g}×")
    return all(ratio <= most for _, ratio, most in ratios)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
