"""Take the manual's pictures from the real page: `python -m scripts.make_pictures [NAME ...]`.

It needs the `test` and `docs` extras, and Chromium. To add a picture, write a function that works a fresh
tab until it shows the right thing, and list it in `PICTURES`. It may return the one part of the page to keep.
"""

import io
import sys
from collections.abc import Callable

from PIL import Image
from playwright.sync_api import Browser, Locator, expect, sync_playwright

from tests.browser.driving import PATIENCE_MS, ROOT, Server, Tab, launch_chromium

FOLDER = ROOT / "docs" / "pictures"
SCREEN = {"width": 1366, "height": 768}
SETTLING_MS = 4000  # a quick run is drawn in slow motion, and a toast takes a while to go

Scene = Callable[[Tab], Locator | None]


def convergence(tab: Tab) -> None:
    tab.run()


def lesson(tab: Tab) -> None:
    tab.press("Lessons")
    tab.press("Bounded and vanishing relative error")
    tab.until(lambda: {"growing", "bounded", "vanishing"} <= set(tab.plotted("labels").get("text", ())))
    expect(tab.button("Run")).to_be_visible(timeout=PATIENCE_MS)


def step_through(tab: Tab) -> None:
    tab.view("Learn", "Step through", "paths")
    tab.says("Step 0 of")
    tab.press("Add 100")
    tab.plot()
    for step in range(1, 4):
        tab.press("Next")
        tab.says(f"Step {step} of")


def shared_duct(tab: Tab) -> None:
    tab.open_entry("Kestrel Fibre")
    tab.cells("Circuit").get_by_text("Bank").click()
    tab.says("Its paths share")


def protect(tab: Tab) -> None:
    shared_duct(tab)
    tab.press("Protect")
    tab.says("No choice does better")


def works(tab: Tab) -> None:
    tab.open_entry("Kestrel Fibre")
    tab.view("Improve", "Planned works")
    tab.says("1 clash")


def layer(tab: Tab) -> None:
    tab.open_entry("Kestrel Fibre")
    tab.choose("Circuits down", "Carrying the traffic")
    tab.view("Over circuits", "Risks")
    tab.says("The range comes from the rates")


PICTURES: dict[str, Scene] = {
    "convergence": convergence,
    "lesson": lesson,
    "step-through": step_through,
    "shared-duct": shared_duct,
    "protect": protect,
    "works": works,
    "layer": layer,
}


def take(name: str, browser: Browser, url: str) -> None:
    with browser.new_context(viewport=SCREEN, color_scheme="light") as window:
        tab = Tab(window.new_page(), url)
        tab.value()
        subject = PICTURES[name](tab) or tab.page
        tab.value()
        tab.page.mouse.move(0, 0)
        tab.page.wait_for_timeout(SETTLING_MS)
        picture = Image.open(io.BytesIO(subject.screenshot())).convert("RGB")
    # A palette keeps the file small. A round of k-means keeps the backgrounds' own colours.
    small = picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1)
    small.save(FOLDER / f"{name}.png", optimize=True)


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with Server() as server, sync_playwright() as playwright, launch_chromium(playwright) as browser:
        for name in sys.argv[1:] or PICTURES:
            take(name, browser, server.url)


if __name__ == "__main__":
    main()
