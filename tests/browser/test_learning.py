"""A teacher's jobs: lessons, stepping through a sample, and the levels of splitting."""

import re

from playwright.sync_api import expect

from tests.browser.driving import PATIENCE_MS
from tests.support import close


def lesson(tab):
    return tab.page.get_by_role("region", name="Lesson")


def test_a_lesson_by_click_then_the_next_and_undo(tab):
    tab.press("Lessons")
    tab.press("A narrow interval that is wrong")
    expect(lesson(tab)).to_contain_text("Try next")
    expect(tab.nodes).to_have_count(21)
    tab.says("not trusted")
    tab.until(lambda: set(tab.plotted().get("fill", ())) == {0, 1})

    tab.press("Next lesson")
    expect(lesson(tab)).to_contain_text("Unequal links")
    tab.until(lambda: {"growing", "vanishing"} <= set(tab.plotted("labels").get("text", ())))
    expect(lesson(tab)).to_be_in_viewport(ratio=1)
    tab.press("Close the lesson")
    expect(lesson(tab)).to_be_hidden()

    for nodes in (21, 20):
        tab.press("Undo")
        expect(tab.nodes).to_have_count(nodes)
    expect(tab.page.locator(".chips .chip")).to_have_text(["auto", "paths", "zva"])


def test_a_lesson_by_link_keeps_the_students_edits_over_a_reload(open_tab, server):
    link = f"{server.url}?lesson=sobol"
    tab = open_tab(link)
    expect(tab.field("Link to this lesson")).to_have_value(link)
    tab.says(re.compile(r"slope −0\.[45].*slope −0\.[6-9]"))
    expect(tab.button("Run")).to_be_visible(timeout=PATIENCE_MS)

    tab.click("link:3")
    tab.page.keyboard.press("Delete")
    expect(tab.links).to_have_count(4)
    tab.until(lambda: len(tab.kept().scenario.links) == 4)
    tab.page.reload()
    expect(lesson(tab)).to_contain_text("Sobol' points")
    expect(tab.links).to_have_count(4)

    tab.page.goto(f"{server.url}?lesson=<b>x</b>")
    expect(tab.toast).to_contain_text("There is no lesson")
    expect(tab.toast).to_contain_text("<b>x</b>")
    expect(tab.button("Hop limits and fines")).to_be_visible()
    expect(tab.links).to_have_count(4)


def test_the_skeleton_grows_by_itself_until_the_bounds_meet(open_tab, server):
    tab = open_tab(f"{server.url}?lesson=skeleton")
    tab.says("With only")
    left_out = tab.page.locator("path.link.faded")
    early = tab.until(left_out.count)
    tab.keys("End")
    tab.says("the certain bounds are")
    tab.until(lambda: 0 < left_out.count() < early)
    heights = tab.until(lambda: tab.plotted().get("y"))
    tab.until(lambda: tab.plotted()["y"][-1] == close(tab.value(), 1e-3))
    assert max(heights) > 1000 * tab.value()
    figure = tab.page.locator(".bk-Figure")
    drawn = figure.locator("canvas").first
    tab.until(lambda: drawn.bounding_box()["height"] == close(figure.bounding_box()["height"], 0.01))


def test_stepping_through_a_sample_and_the_levels_of_splitting(tab):
    tab.upload(("odd.csv", b"from,to,failure\n<b>x</b>,$$x$$,0.001\n$$x$$,=1+1,0.001\n"))
    expect(tab.nodes).to_have_count(3)
    assert tab.value() == close(0.002, 0.01)
    tab.view("Learn", "Step through", "paths")
    sentence, broken = tab.page.locator(".sentence"), tab.page.locator("path.link.down")
    tab.says("paths: Samples only")
    tab.press("Next")
    tab.press("Next")
    expect(sentence).to_contain_text("$$x$$")
    expect(broken).to_have_count(1)
    expect(tab.page.locator(".tiles b").nth(2)).to_have_text("0.001999")
    tab.press("Back")
    expect(broken).to_have_count(0)
    tab.page.keyboard.press("End")
    tab.says("Step 4 of 4")
    tab.page.keyboard.press("ArrowLeft")
    tab.says("Step 3 of 4")
    tab.press("New sample")
    tab.says("Step 0 of 4")

    tab.view("crude")
    tab.says("Step 0 of 3")
    tab.page.keyboard.press("End")
    for label in ("<b>x</b>", "$$x$$", "=1+1"):
        expect(tab.page.locator(".step table")).to_contain_text(label)

    tab.view("paths")
    tab.says("Step 0 of 4")
    tab.press("Play")
    tab.says(re.compile(r"^samples\s*2$"))
    tab.press("Pause")
    tab.press("Add 100")
    tab.says(re.compile(r"^samples\s*10[23]$"))
    tab.says(re.compile(r"^mean\s*0.001999$"))

    tab.view("Splitting", "Chance")
    levels = tab.until(lambda: (points := tab.plotted()).get("x", [0])[-1:] == [1] and points)
    assert levels["y"][-1] == close(0.002, 0.6)
    expect(broken).to_have_count(0)
