import http.client
import time

import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.driving import Server


def ask(server, path, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)
    connection.request("GET", path, headers=headers)
    response = connection.getresponse()
    answer = response.status, response.read().decode(errors="replace")
    connection.close()
    return answer


def cpu_share(server):
    process = psutil.Process(server.process.pid)
    before = sum(process.cpu_times()[:2])
    time.sleep(0.5)
    return (sum(process.cpu_times()[:2]) - before) / 0.5


def test_two_tabs_share_nothing_and_closing_one_stops_its_work(tab, open_tab, server):
    other = open_tab(server.url)
    other.open_entry("Triangle")
    other.choose_methods("crude")
    with other.advanced():
        other.type("Precision", "")
        other.type("Seconds", "500")
    other.press("Run")
    other.until(lambda: other.plotted().get("x"))
    expect(tab.links).to_have_count(30)
    expect(tab.button("Run")).to_be_visible()
    assert cpu_share(server) > 0.1

    other.page.close()
    assert any(cpu_share(server) < 0.05 for _ in range(20))  # well before the server would end the session


@pytest.mark.parametrize("path", ["/", "/ws", "/static/js/bokeh.min.js"])
def test_a_foreign_host_or_origin_is_refused(server, path):
    assert ask(server, path, Host=f"elsewhere.example:{server.port}")[0] == 403
    assert ask(server, path, Origin="http://elsewhere.example")[0] == 403
    assert ask(server, path)[0] != 403


def test_panel_serve_checks_the_host_keeps_its_caps_and_a_drawing_outlives_a_restart(open_tab):
    server = Server(panel=True, environment={"RELGUI_MAX_SECONDS": "1"})
    with server:
        assert "<title>Refused</title>" in ask(server, "/app", Host="elsewhere.example")[1]
        assert ask(server, "/app", Host="elsewhere.example")[0] == 403
        tab = open_tab(server.url)
        tab.value()
        tab.click("link:1")
        tab.press("Delete selection")
        tab.choose_methods("crude")
        tab.press("Run")
        tab.view("Table")
        tab.says("this server's limit of 1 s")
        place = tab.place("node:2")
    expect(tab.page.get_by_role("alertdialog")).to_contain_text("The connection to the server is lost")
    tab.keys("Escape", "Escape")
    tab.drag(place, tab.spot(0.1, 0.5))
    expect(tab.page.get_by_role("alertdialog")).to_be_visible()
    assert tab.place("node:2") == place
    with server:
        tab.press("Reload")
        expect(tab.page.get_by_role("alertdialog")).to_have_count(0)
        expect(tab.links).to_have_count(29)
        expect(tab.page.locator(".chips .chip")).to_have_text(["crude"])
