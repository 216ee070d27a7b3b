"""Long random sequences of work in two tabs, against a plain model of what each should then hold."""

import functools
from dataclasses import replace
from typing import NamedTuple

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule

import relcore
from relcore.model import Action, Demand, Element, Fixed, InClass, Scenario, Tiers
from relgui.state import classing, edits
from relgui.state.ranges import has_spread
from relgui.state.resuming import begin_lesson
from relgui.state.snapshot import MOST_KEPT_BYTES, unpack
from tests.relgui.pages import Page, Storage
from tests.relgui.waiting import settle
from tests.support import bridge, close, from_edges

RING = from_edges(["ab", "bc", "cd", "de", "ea"], "ac", epsilon=0.1, name="ring", sources=("a",))
NETWORKS = (
    bridge(name="bridge"),
    RING,
    replace(RING, name="fined", tiers=Tiers((2,), (0, 5), 20)),
    replace(RING, name="loaded", demands=(Demand("1", "a", "d", 1),), sources=()),
)
TABS, PICKS = st.integers(0, 1), st.integers(0, 99)


class Expected(NamedTuple):
    scenario: Scenario
    designs: tuple
    prices: dict
    desk: dict  # shared by the versions of one opening: its lesson and its candidates


@functools.cache
def librarys_answer(scenario):
    if scenario.asked == "sites":
        return relcore.sites(scenario).worst.estimate
    if scenario.asked == "traffic":
        return relcore.traffic(scenario).shortfall.estimate
    posed = scenario if scenario.asked == "hops" else replace(scenario, tiers=None)
    return relcore.estimate(posed, precision=1e-4, seed=1).estimate


def held(design):
    """Of a document or a snapshot."""
    return design.scenario, tuple(each.scenario for each in design.designs), dict(design.prices)


class TwoTabs(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.storage = Storage()
        self.pages = [Page(self.storage), Page(self.storage)]
        self.past = [[Expected(page.workspace.scenario, (), {}, {})] for page in self.pages]
        self.future = [[], []]
        self.untouchable = {}  # kept designs that the last step had no business with
        self.meant = {}  # by a record's text: what the model held when it was stored

    def teardown(self):
        for page in self.pages:
            page.workspace.close()

    def begin(self, tab, opens=False):
        page = self.pages[tab]
        own = None if opens else page.record["origin"]
        records = self.storage.records.items()
        self.untouchable = {
            name: kept["text"] for name, kept in records if kept["own"] and kept["origin"] != own
        }
        return page, self.past[tab][-1]

    def expect(self, tab, expected):
        before = self.past[tab][-1]
        if expected[:3] != before[:3] or expected.desk is not before.desk:
            self.past[tab].append(expected)
            self.future[tab] = []

    def edit(self, tab, change):
        page, now = self.begin(tab)
        scenario = replace(change(now.scenario), question=now.scenario.asked)
        assert page.workspace.edit(change)
        prices = {name: cost for name, cost in now.prices.items() if name in scenario.link_index}
        self.expect(tab, now._replace(scenario=scenario, prices=prices))

    @rule(tab=TABS, epsilon=st.sampled_from([0.1, 0.01, 0.001]))
    def set_epsilon(self, tab, epsilon):
        self.edit(tab, lambda scenario: scenario.at(epsilon))

    @rule(tab=TABS, pick=PICKS, law=st.sampled_from([None, Fixed(0.2)]))
    def change_or_delete_a_link(self, tab, pick, law):
        if links := self.past[tab][-1].scenario.links:
            link = Element("link", links[pick % len(links)].id)
            self.edit(
                tab, lambda scenario: scenario.with_laws({link: law}) if law else scenario.without([link])
            )

    @rule(tab=TABS, pick=PICKS, spread=st.sampled_from([None, 3]), takes_new_links=st.booleans())
    def put_a_link_in_a_new_class(self, tab, pick, spread, takes_new_links):
        def change(scenario):
            scenario = classing.add_class(scenario, [])
            name, link = scenario.classes[-1].id, scenario.elements[pick % len(scenario.links)]
            scenario = classing.change_part(scenario, "class", name, spread=spread)
            scenario = edits.set_laws(scenario, [link], InClass(name))
            return classing.with_new_links_in(scenario, name) if takes_new_links else scenario

        if self.past[tab][-1].scenario.links:
            self.edit(tab, change)

    @rule(tab=TABS, renames=st.booleans())
    def rename_or_delete_a_class(self, tab, renames):
        for one in self.past[tab][-1].scenario.classes[:1]:
            if renames:
                change = functools.partial(classing.rename_part, kind="class", name=one.id, new=f"{one.id}.")
            else:
                change = functools.partial(classing.delete_classes, names=[one.id], heir=None)
            self.edit(tab, change)

    @rule(tab=TABS, pick=PICKS)
    def offer_an_action(self, tab, pick):
        if links := self.past[tab][-1].scenario.links:
            action = Action("mend", 1 + pick, failure=Fixed(1e-9), links=(links[pick % len(links)].id,))
            self.edit(tab, lambda scenario: replace(scenario, actions=(action,)))

    @rule(tab=TABS)
    def buy(self, tab):
        page, now = self.begin(tab)
        if (
            not now.scenario.actions
            or now.scenario.asked not in ("contact", "sites")
            or page.workspace.obstacle
        ):
            return
        page.show("improve")
        page.start()
        if page.control("Apply").visible:
            page.press("Apply")
            (action,) = now.scenario.actions
            mended = now.scenario.with_laws({Element("link", action.links[0]): action.failure})
            baseline, *others = now.designs or (now.scenario,)
            designs = (classing.offering(baseline, now.scenario, [action]), *others)
            self.expect(tab, now._replace(scenario=replace(mended, actions=()), designs=designs))

    @rule(tab=TABS, key=st.sampled_from(["contact", "sites", "hops", "traffic"]))
    def ask(self, tab, key):
        page, now = self.begin(tab)
        page.workspace.ask(page.workspace.questions[key])
        self.expect(tab, now._replace(scenario=replace(now.scenario, question=key)))

    @rule(tab=TABS, pick=PICKS)
    def look(self, tab, pick):
        page, _ = self.begin(tab)
        tabs = page.workspace.question.tabs
        page.show(tabs[pick % len(tabs)].key)

    @rule(tab=TABS, network=st.sampled_from(NETWORKS), is_own=st.booleans())
    def open(self, tab, network, is_own):
        page, _ = self.begin(tab, opens=True)
        page.open(network, is_own=is_own)
        self.expect(tab, Expected(edits.placed(network), (), {}, {}))

    @rule(tab=TABS, pick=PICKS)
    def reopen(self, tab, pick):
        page, _ = self.begin(tab, opens=True)
        record = list(self.storage.records.values())[pick % len(self.storage.records)]
        page.keeper.reopen(record)
        meant = self.meant[record["text"]]
        self.expect(tab, meant._replace(desk=dict(meant.desk)))

    @rule(tab=TABS, name=st.sampled_from(["false-confidence", "same-availability", "not-carried"]))
    def start_a_lesson(self, tab, name):
        page, _ = self.begin(tab, opens=True)
        begin_lesson(page.workspace, name)
        questions = page.workspace.questions.values()
        lesson = next(lesson for question in questions for lesson in question.lessons if lesson.name == name)
        self.expect(tab, Expected(edits.placed(lesson.scenario()), (), {}, {"lesson": name}))

    @rule(tab=TABS)
    def pin(self, tab):
        page, now = self.begin(tab)
        page.show("compare")
        page.press("Pin as baseline")
        self.expect(tab, now._replace(designs=(now.scenario,)))

    @rule(tab=TABS, price=st.integers(1, 3))
    def apply(self, tab, price):
        page, now = self.begin(tab)
        if now.scenario.actions or now.scenario.asked not in ("contact", "sites") or page.workspace.obstacle:
            return
        ends = now.scenario.nodes[0].id, now.scenario.nodes[2].id
        page.show("improve")._form._source.value = "own"
        now.desk["candidates"] = page.control("Candidates: from, to, cost").value = (
            f"{ends[0]}, {ends[1]}, {price}"
        )
        page.start()
        if page.control("Apply").visible:
            page.press("Apply")
            *old, new = page.workspace.scenario.links
            assert (tuple(old), {new.source, new.target}) == (now.scenario.links, set(ends))
            scenario = replace(now.scenario, links=(*old, new))
            self.expect(
                tab,
                Expected(scenario, now.designs or (now.scenario,), now.prices | {new.id: price}, now.desk),
            )

    @rule(tab=TABS, steps=st.integers(1, 3))
    def undo(self, tab, steps):
        self.travel(tab, steps, "undo")

    @rule(tab=TABS, steps=st.integers(1, 2))
    def redo(self, tab, steps):
        self.travel(tab, steps, "redo")

    def travel(self, tab, steps, way):
        """With no wait between the steps. They may rewrite the records of the designs that they pass."""
        page, _ = self.begin(tab)
        past, future = self.past[tab], self.future[tab]
        for _ in range(steps):
            getattr(page.document, way)()
            if way == "undo" and len(past) > 1:
                future.append(past.pop())
            elif way == "redo" and future:
                past.append(future.pop())
            if origin := past[-1].desk.get("origin"):
                self.untouchable.pop(origin["id"], None)

    @rule(tab=TABS)
    def reload(self, tab):
        page, now = self.begin(tab, opens=True)
        view = page.workspace.view
        self.pages[tab] = page.reloaded()
        self.past[tab], self.future[tab] = [now], []
        assert self.pages[tab].workspace.view == view

    @invariant()
    def each_tab_shows_and_keeps_one_whole_design(self):
        for page, past in zip(self.pages, self.past, strict=True):
            workspace, now = page.workspace, past[-1]
            settle(workspace)
            assert held(page.document) == now[:3]
            assert (workspace.lesson and workspace.lesson.name) == now.desk.get("lesson")
            assert workspace.desk.entries.values.get("improve.candidates") == now.desk.get("candidates")
            assert (workspace.run_settings.methods == ["rvr", "brd"]) == (
                now.desk.get("lesson") == "false-confidence"
            )
            assert not (workspace.notice and workspace.notice.is_error)
            if workspace.obstacle:
                assert workspace.answer is None
            else:
                assert workspace.answer.result.estimate == close(librarys_answer(now.scenario), 2e-3)
                assert f'data-value="{workspace.answer.result.estimate!r}"' in page.words()
            if workspace.answers:
                assert ("data-low" in page.words()) == has_spread(now.scenario)
                if ranged := workspace.ranges.present:
                    assert ranged.found.nominal == close(librarys_answer(now.scenario), 5e-2)
            assert held(unpack(page.record["text"], "It", MOST_KEPT_BYTES)) == now[:3]
            now.desk["origin"] = page.record["origin"]
            self.meant[page.record["text"]] = now._replace(desk=dict(now.desk))
        for record in self.storage.records.values():
            if record["text"] not in self.meant:  # a version that Undo or Redo only passed through
                kept = unpack(record["text"], "It", MOST_KEPT_BYTES)
                desk = {"lesson": kept.lesson or None, "candidates": kept.entries.get("improve.candidates")}
                versions = [each for history in (*self.past, *self.future) for each in history]
                assert any(each[:3] == held(kept) for each in versions)
                self.meant[record["text"]] = Expected(*held(kept), desk)

    @invariant()
    def no_other_kept_design_has_changed(self):
        texts = {name: record["text"] for name, record in self.storage.records.items()}
        assert self.untouchable.items() <= texts.items()


TestTwoTabs = pytest.mark.slow(TwoTabs.TestCase)
TestTwoTabs.settings = settings(max_examples=5, stateful_step_count=60)
