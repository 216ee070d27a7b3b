"""The page is right the second time too: on another network, after a reload, and through a link."""

import re

import pytest
from playwright.sync_api import expect

from relgui.questions import QUESTIONS
from tests.browser.driving import PATIENCE_MS

LESSONS = {lesson.name: lesson for question in QUESTIONS for lesson in question.lessons}
SMALL = ("small.csv", b"from,to,availability\nA,B,99.9%\nB,C,99.9%\nC,A,99%\n")


def figures(tab):
    """The view, the answer, the view's table and its plot's legend and points, as they stand."""
    page = tab.page
    view = page.locator(".view-card")
    drawn = tab.plotted() if view.locator(".key button").count() else {}
    points = list(zip(*(drawn.get(column, ()) for column in ("colour", "x", "y", "fill")), strict=True))
    if view.get_by_role("tab", name="Convergence", selected=True).count():
        points = list(
            {point[0]: point for point in points}.values()
        )  # those on the way are picked by the clock
    return {
        "view": page.locator("[aria-label=Views] [aria-selected=true]").all_inner_texts(),
        "switches": view.locator(".switch [aria-selected=true]").all_inner_texts(),
        "answer": tab.value(),
        "table": view.locator("td").all_inner_texts(),
        "legend": view.locator(".key button").all_inner_texts(),
        "points": points,
        "range": view.get_by_text("The median is").all_inner_texts(),
    }


def settled(tab):
    """The figures, once the run has ended and the plot has been drawn to its end."""
    expect(tab.page.get_by_role("region", name="Lesson")).to_be_visible(timeout=PATIENCE_MS)
    expect(tab.page.locator(".view-card").locator("td, .key button").first).to_be_visible(timeout=PATIENCE_MS)
    seen = []

    def is_still():
        is_busy = tab.button("Stop").count() or tab.button("Pause").count()
        seen.append(None if is_busy else figures(tab))
        tab.page.wait_for_timeout(300)
        return seen[-1] and seen[-3:] == [seen[-1]] * 3

    tab.until(is_still)
    return seen[-1]


@pytest.fixture(scope="module")
def students_window(browser):
    with browser.new_context(viewport={"width": 1366, "height": 768}) as window:
        yield window


@pytest.mark.parametrize("name", LESSONS)
def test_a_lessons_shared_link_shows_the_senders_view_and_figures(open_tab, server, students_window, name):
    teacher = open_tab(f"{server.url}?lesson={name}")
    theirs = settled(teacher)
    assert theirs["table"] or theirs["points"] or theirs["range"]
    teacher.press("Share")
    link = teacher.until(teacher.field("Link").input_value)

    student = open_tab(link, students_window)
    student.until(lambda: figures(student) == theirs)
    student.until(lambda: student.kept() and student.kept().lesson == name)
    student.page.reload()
    student.until(lambda: figures(student) == theirs)
    expect(student.page.get_by_role("region", name="Lesson")).to_contain_text(LESSONS[name].title)
    student.page.evaluate("localStorage.clear()")


def test_two_designs_on_different_questions_are_reopened_in_turn(tab):
    tab.upload(SMALL)
    expect(tab.links).to_have_count(3)
    small = tab.value()
    tab.open_entry("Abilene")
    tab.choose("Losing contact", "Sites cut off")
    tab.view("Network", "Nodes")
    tab.cells("Source").first.click()
    tab.view("Risks")
    tab.says("The worst is")
    large = tab.value()
    for name, links, answer in [("small", 3, small), ("Abilene", 14, large)] * 2:
        tab.press("Open")
        tab.press(f"Reopen {name}")
        expect(tab.links).to_have_count(links)
        tab.until(lambda answer=answer: tab.value() == answer)
    tab.press("Open")
    expect(tab.button("Reopen Abilene")).to_contain_text(re.compile("Last change: sources.*open in this tab"))
    expect(tab.button("Reopen small")).not_to_contain_text("open in this tab")


def test_a_silent_server_covers_the_page_until_it_answers(browser, open_tab, server):
    held = []

    def route(socket):
        far = socket.connect_to_server()
        socket.on_message(lambda message: held.append((far, message)) if is_cut else far.send(message))

    is_cut = False
    with browser.new_context() as window:
        window.route_web_socket(re.compile("/ws"), route)
        tab = open_tab(server.url, window)
        tab.value()
        is_cut = True
        tab.click("link:1")
        expect(tab.page.get_by_role("alertdialog")).to_contain_text("The server is not answering")
        tab.keys("Delete")
        is_cut = False
        for far, message in held:
            far.send(message)
        expect(tab.page.get_by_role("alertdialog")).to_have_count(0)
        assert len(tab.saved_scenario()["links"]) == 30
