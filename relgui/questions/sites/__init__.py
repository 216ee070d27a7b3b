"""Which sites can be cut off from every source?"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from html import escape
from typing import TYPE_CHECKING, Any

from relcore.front.runs import (
    SMALLEST,
    STANDINGS,
    Control,
    Result,
    availability_text,
    downtime_text,
    hours_text,
    how_often_text,
    interval_text,
    number_text,
    overall_grade,
    standing,
    tally_text,
)
from relcore.front.scenarios import Element, Scenario
from relgui.questions.sites.lesson import LESSON
from relgui.questions.target import TARGET, TARGET_BAR
from relgui.state.names import Names
from relgui.state.overlay import Overlay, log_colours
from relgui.state.question import SOURCES, QuestionPage, Tab
from relgui.views import tabs
from relgui.wording import paragraph, scientific, standing_markup

if TYPE_CHECKING:
    from relcore.front.analyses import Sites

_VIEWS = "questions.sites"
_COLOURED_RANGE = 1e-4  # safer sites share one colour, so that the weak ones differ


class SitesPage(QuestionPage):
    key, title = "sites", "Sites cut off"
    role = SOURCES
    quantity, downtime = "Worst site", "Down a year"
    options, controls = (TARGET,), (TARGET_BAR,)
    lessons = (LESSON,)
    tabs = (
        *tabs.NETWORK,
        Tab("sites", "Risks", "Sites", f"{_VIEWS}.ranking.SitesView"),
        Tab("outages", "Risks", "Outages", f"{_VIEWS}.analyses.SiteOutagesView"),
        Tab("single-failures", "Risks", "Single failures", f"{_VIEWS}.analyses.SingleFailuresView"),
        Tab("importance", "Risks", "Importance", f"{_VIEWS}.analyses.SiteImportanceView"),
        tabs.WHAT_IF,
        Tab("improve", "Improve", "New links", f"{_VIEWS}.analyses.SiteImproveView"),
        tabs.COMPARE,
        tabs.REPORT,
        tabs.LESSONS,
    )

    def suits(self, scenario: Scenario) -> bool:
        return bool(scenario.sources)

    def first_view(self, scenario: Scenario) -> str:
        return "sites"

    def obstacle(self, scenario: Scenario) -> str:
        return "" if scenario.sources else "Which sites serve the others? Pick them with the Sources tool."

    def solve(self, scenario: Scenario, choices: Mapping[str, Any], control: Control, **stop: Any) -> "Sites":
        from relcore.front.analyses import solve_sites

        # A second digit for every site is worth more than a third for the first few.
        precision = (
            max(stop["precision"], 0.01) if stop["precision"] and stop["seconds"] else stop["precision"]
        )
        return solve_sites(scenario, control, stop["seed"] or 0, stop["seconds"], precision)

    def best(self, answers: Sequence["Sites"]) -> "Sites":
        return min(
            reversed(answers),
            key=lambda found: (STANDINGS.index(standing(found)), found.bounds[1] - found.bounds[0]),
        )

    def result(self, scenario: Scenario, answer: "Sites") -> Result:
        from relcore.front.analyses import worst_site_result

        return worst_site_result(answer, scenario.epsilon)

    def verdict(self, scenario: Scenario, answer: "Sites", target: float) -> tuple[str, str]:
        return overall_grade(answer.sites, target), tally_text(answer.sites, target)

    def needs_more_time(self, answer: "Sites") -> bool:
        return not answer.complete

    def sentence(self, scenario: Scenario) -> str:
        names = [f"<b>{escape(name)}</b>" for name in map(Names(scenario).node, scenario.sources[:3])]
        sources = f"all {len(scenario.sources):,} sources" if scenario.sources[2:] else " and ".join(names)
        return f"The chance that the worst site is cut off from {sources} is"

    def card(self, scenario: Scenario, answer: "Sites") -> str:
        worst = answer.worst
        figure = number_text(worst.estimate, 5) if worst.trusted else interval_text(worst.bounds)
        units = [
            (availability_text(worst.estimate), "available"),
            (downtime_text(worst.estimate), "down a year"),
        ]
        beside = "".join(
            f"<span><b>{text}</b>{caption}</span>" for text, caption in units if text and worst.trusted
        )
        often = ""
        if worst.per_year and worst.mean_hours:
            often = f", {how_often_text(worst.per_year)}, for {hours_text(worst.mean_hours)}"
        expected = number_text(answer.expected_cut_off) if answer.trusted else interval_text(answer.bounds)
        totals = f"Weight expected to be cut off: {expected}."
        if answer.saifi is not None and answer.saidi is not None:
            totals += f" SAIFI {number_text(answer.saifi, 3)} and SAIDI {hours_text(answer.saidi)} a year."
        doubts = [note for note in answer.notes if note.startswith("Check: ") or "not trusted" in note]
        return (
            f'<div class="figure{"" if answer.trusted else " untrusted"}">'
            f'<span class="number{"" if worst.trusted else " range"}" data-value="{worst.estimate!r}">'
            f'{scientific(figure)}</span>{standing_markup(answer)}<span class="units">{beside}</span></div>'
            f'<p class="detail">That is <b>{escape(Names(scenario).node(worst.id))}</b>{often}. {totals}</p>'
        ) + "".join(paragraph(doubt, "detail warn") for doubt in doubts)

    def rows(self, answer: "Sites") -> list[dict[str, Any]]:
        return [asdict(row) for row in answer.sites]

    def overlay(self, scenario: Scenario, answer: "Sites") -> Overlay:
        floor = max(answer.sites[0].estimate * _COLOURED_RANGE, SMALLEST)
        shown = [max(row.estimate, floor) if row.bounds[1] else 0.0 for row in answer.sites]
        shades, legend = log_colours("Cut off", shown, "never")
        if floor in shown and legend.ramp:
            legend = replace(legend, ends=(f"≤ {legend.ends[0]}", legend.ends[1]))
        sites = (Element("node", row.id) for row in answer.sites)
        return Overlay(colours=dict(zip(sites, shades, strict=True)), legend=legend)
