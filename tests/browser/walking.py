"""A seeded random walk through the page. After each step, the drawing, the table and the card must agree."""

import functools
import json
import random
import re
import time
from dataclasses import replace

from playwright.sync_api import expect

from relcore.formats.scenario_file import from_document
from relcore.runs.budget import Budget
from relgui.questions import QUESTIONS
from tests.browser.driving import PATIENCE_MS

ENTRIES = ("Bridge", "Shared duct", "Dodecahedron with fines", "Abilene", "Complete graph K6")
TABLE = b"from,to,availability\nOslo,Bergen,99.9%\nBergen,Bodo,99%\nBodo,Oslo,99.9%\nBodo,Alta,99%\n"
LESSONS = [  # those that are quick, and whose tables have one page
    lesson
    for page in QUESTIONS
    for lesson in page.lessons
    if lesson.settings.get("samples", 0) <= 300_000 and len(lesson.scenario().links) < 100
]
PAGES = {page.key: page for page in QUESTIONS}
PATIENCE_SECONDS = PATIENCE_MS / 1000


@functools.cache
def librarys_answer(scenario, choices):
    question = PAGES[scenario.asked].asks.with_choices(dict(choices))
    if not scenario.nodes or question.obstacle(scenario):
        return None
    return question.solve(question.pose(scenario), Budget(precision=1e-3, seconds=20)).result.estimate


class Walk:
    def __init__(self, tab, seed):
        self.tab, self.page, self.random = tab, tab.page, random.Random(seed)
        self.steps = []
        self.meant = None  # the scenario that the last step should leave, where that is plain
        self.check()

    def step(self):
        steps = {
            self.open_entry: 3,
            self.upload: 1,
            self.reopen: 4,
            self.begin_lesson: 2,
            self.reload: 1,
            self.ask: 3,
            self.look: 6,
            self.list_links: 3,
            self.delete: 3,
            self.move: 1,
            self.give_role: 3,
            self.set_epsilon: 2,
            self.assume_traffic: 1,
            self.run: 2,
            self.pin: 1,
            self.apply: 2,
            self.travel: 6,
        }
        [step] = self.random.choices(list(steps), list(steps.values()))
        self.steps.append(step.__name__)
        self.meant = None
        step()
        self.check()
        assert self.meant in (None, self.scenario), self.steps[-8:]

    def check(self):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while disagreement := self.disagreement():
            assert not self.tab.errors, self.steps[-8:]
            assert time.monotonic() < deadline, (disagreement, self.steps[-8:])
            self.page.wait_for_timeout(100)
        assert not self.tab.errors, self.steps[-8:]

    def disagreement(self):
        """Saving waits its turn behind the step, so the file holds what the server made of that."""
        tab = self.tab
        self.scenario = scenario = from_document(tab.saved_scenario(), draft=True)
        kept = tab.kept()
        if not kept or kept.scenario != scenario:
            return "kept"
        self.view = kept.view
        shown = {
            "name": self.page.locator("header p.line b").inner_text(),
            "question": self.page.locator("button[title='Ask another question']").get_attribute("aria-label"),
            "view": self.view_on_show(),
            "links": keys(tab.links),
            "nodes": keys(tab.nodes),
        }
        meant = {
            "name": scenario.name or "Untitled network",
            "question": PAGES[scenario.asked].asks.title,
            "view": kept.view,
            "links": sorted(f"link:{link.id}" for link in scenario.links),
            "nodes": sorted(f"node:{node.id}" for node in scenario.nodes),
        }
        if kept.view in ("links", "nodes"):
            shown["table"] = sorted(tab.cells("Id").all_inner_texts())
            meant["table"] = sorted(scenario.index(kept.view[:-1]))
        if differing := {name: (shown[name], meant[name]) for name in meant if shown[name] != meant[name]}:
            return differing
        return self.wrong_answer(librarys_answer(scenario, tuple(kept.choices.items())))

    def wrong_answer(self, meant):
        numbers = self.page.locator("div.answer:not(.stale) [data-value]")
        shown = numbers.evaluate_all("(all) => all.map((number) => Number(number.dataset.value))")
        if meant is None:
            return shown
        return None if shown and abs(shown[0] - meant) <= 0.02 * meant else (shown, meant)

    def opened(self, action):
        """Do something that opens a network, and wait until it has."""
        drawing = (
            """() => [...Bokeh.documents[0].all_models].find((model) => model.data?.drawing).data.drawing"""
        )
        before = json.loads(self.page.evaluate(drawing))["opening"]
        action()
        self.tab.until(
            lambda: self.tab.errors or json.loads(self.page.evaluate(drawing))["opening"] != before
        )
        expect(self.page.get_by_role("dialog")).to_have_count(0)

    def show(self, key):
        """Go to a view, if the question has it."""
        for tab in PAGES[self.scenario.asked].tabs:
            if tab.key == key:
                if key == self.view:
                    return True
                self.tab.view(tab.section)
                self.page.locator(f'[aria-label=Views] [name="{key}"]').click()
                self.tab.until(lambda: self.tab.errors or self.tab.kept().view == key)
                return True
        return False

    def open_entry(self):
        self.opened(lambda: self.tab.open_entry(self.random.choice(ENTRIES)))

    def upload(self):
        self.opened(lambda: self.tab.upload(("north.csv", TABLE)))

    def reopen(self):
        self.tab.press("Open")
        kept = self.page.get_by_role("button", name=re.compile("^Reopen "))
        expect(kept.first).to_be_visible()
        self.opened(kept.nth(self.random.randrange(min(kept.count(), 6))).click)

    def begin_lesson(self):
        self.tab.press("Lessons")
        self.opened(lambda: self.tab.press(self.random.choice(LESSONS).title))

    def reload(self):
        before = self.view
        self.page.reload()
        expect(self.tab.canvas).to_be_visible(timeout=PATIENCE_MS)
        self.tab.until(lambda: self.view_on_show() == before)
        self.meant = self.scenario

    def ask(self):
        page = self.random.choice(QUESTIONS)
        self.tab.choose(PAGES[self.scenario.asked].asks.title, page.asks.title)
        self.meant = replace(self.scenario, question=page.key)

    def look(self):
        self.show(self.random.choice(PAGES[self.scenario.asked].tabs).key)

    def list_links(self):
        self.show(self.random.choice(["links", "nodes"]))

    def select(self, kind):
        """Click a part in its table, and return it."""
        self.show(f"{kind}s")
        element = self.random.choice([each for each in self.scenario.elements if each.kind == kind])
        self.tab.cells("Id").get_by_text(element.id, exact=True).click()
        self.tab.until(lambda: self.tab.kept().selection == (element,))
        return element

    def delete(self):
        if len(self.scenario.links) > 3:
            element = self.select(self.random.choice(["link", "link", "node"]))
            self.tab.press("Delete selection")
            self.meant = replace(self.scenario.without([element]), question=self.scenario.asked)

    def move(self):
        self.show("nodes")
        x, y = self.tab.place(f"node:{self.random.choice(self.scenario.nodes).id}")
        self.tab.drag((x, y), (x + self.random.uniform(-20, 20), y + self.random.uniform(-20, 20)))

    def give_role(self):
        if role := PAGES[self.scenario.asked].role:
            self.show("nodes")
            self.tab.cells(role.noun).nth(self.random.randrange(len(self.scenario.nodes))).click()

    def set_epsilon(self):
        if self.scenario.depends_on_epsilon:
            epsilon = self.random.choice([0.05, 0.01, 1e-4])
            self.tab.type("ε", str(epsilon))
            self.meant = self.scenario.at(epsilon)

    def assume_traffic(self):
        if not self.scenario.demands and self.show("demands"):
            self.tab.press("Assume a uniform matrix")

    def run(self):
        self.page.get_by_role("button", name=re.compile("^(Run|Stop)$")).first.click()

    def pin(self):
        if self.has_answer() and self.show("compare"):
            self.tab.press("Pin as baseline")
            self.tab.until(
                lambda: [design.scenario for design in self.tab.kept().designs[:1]] == [self.scenario]
            )

    def apply(self):
        before = self.scenario
        if not (self.has_answer() and len(before.nodes) < 15 and self.show("improve")):
            return
        baseline = self.tab.kept().designs[:1]
        self.tab.button("Find links").or_(self.tab.button("Apply")).first.wait_for(timeout=PATIENCE_MS)
        if self.tab.button("Find links").is_visible() and not self.tab.button("Apply").is_visible():
            self.tab.press("Find links")
        outcome = self.tab.button("Apply").or_(self.page.get_by_text(re.compile("No link|already|^There ")))
        outcome.first.wait_for(timeout=PATIENCE_MS)
        if self.tab.button("Apply").is_visible():
            self.tab.press("Apply")
            self.check()
            assert self.scenario.links[: len(before.links)] == before.links != self.scenario.links
            assert self.tab.kept().designs[0].scenario == (baseline[0].scenario if baseline else before)

    def travel(self):
        """Several steps through the history, with no wait between them."""
        self.tab.canvas.focus()
        ways = ["Control+z", "Control+z", "Control+Shift+z"]
        self.tab.keys(*self.random.choices(ways, k=self.random.randint(1, 4)))

    def has_answer(self):
        return self.page.locator("div.answer [data-value]").count() > 0

    def view_on_show(self):
        return self.page.locator("[aria-label=Views] [aria-selected=true]").get_attribute("name")


def keys(paths):
    return sorted(paths.evaluate_all("(paths) => paths.map((path) => path.dataset.key)"))
