import os

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.browser.driving import Server, Tab, launch_chromium

expect.set_options(timeout=30_000)


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright)
        except Error:
            advice = "No Chromium was found. Set RELGUI_CHROMIUM, or run `playwright install chromium`."
            (pytest.fail if os.environ.get("CI") else pytest.skip)(advice)
        yield chromium
        chromium.close()


@pytest.fixture(scope="package")
def server():
    with Server("--workers", "2") as running:
        yield running


@pytest.fixture(scope="package")
def window(browser):
    """One for most tests, so that the scripts are fetched once."""
    return browser.new_context(viewport={"width": 1366, "height": 768})


@pytest.fixture
def open_tab(window, server):
    """Opens tabs, and checks afterwards for script errors, dropped updates, server faults and other hosts."""
    tabs = []

    def open_at(url, context=window):
        tabs.append(Tab(context.new_page(), url))
        return tabs[-1]

    yield open_at
    for tab in tabs:
        tab.page.close()
    with window.new_page() as page:  # or the next test would open on this one's work
        kept = {"origin": server.url.rstrip("/"), "storageTypes": "local_storage"}
        window.new_cdp_session(page).send("Storage.clearDataForOrigin", kept)
    assert server.new_faults() == ""
    for tab in tabs:
        assert tab.errors == []
        assert [
            url for url in tab.requests if not url.startswith(("http://localhost:", "data:", "blob:"))
        ] == []


@pytest.fixture
def tab(open_tab, server):
    """The opening screen, with its first answer."""
    opened = open_tab(server.url)
    opened.value()
    return opened
