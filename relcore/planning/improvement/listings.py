"""An improvement as facts and a table."""

from relcore.formats.notes import counted
from relcore.model.laws import HOURS_A_YEAR
from relcore.planning.improvement.candidates import Candidate
from relcore.planning.improvement.results import Contribution, Improvement
from relcore.presenting.listings import Column, Fact, Listing, number_column
from relcore.presenting.names import Names
from relcore.presenting.results import look_of
from relcore.questions.targets import target_text
from relcore.runs.wording import amount_text, downtime_text, number_text


def link_record(link: Candidate) -> dict[str, object]:
    return {"source": link.source, "target": link.target, "cost": link.cost}


def new_links_listing(found: Improvement, names: Names) -> Listing:
    cost = "Cost" if found.cost_unit == "cost" else f"Cost ({found.cost_unit})"
    return Listing(
        "The best links found, which fall short" if found.closest else "The links to add",
        (Column("Add, though short" if found.closest else "Add"), Column(cost, amount_text, "number")),
        found.closest.links if found.closest else found.links,
        lambda link: (names.ends(link.source, link.target), link.cost),
        record=link_record,
    )


def actions_listing(found: Improvement) -> Listing:
    def cells(one: Contribution) -> tuple[object, ...]:
        return one.id, one.cost, one.gain, yearly_text(found, one.gain) if one.gain > 0 else None

    columns = (
        Column("Buy, though short" if found.closest else "Buy"),
        Column("Cost", amount_text, "number"),
        number_column("Gain", 3),
        Column("A year", kind="number"),
    )
    about = "An action's gain is what would be lost by leaving it alone out, so the gains need not add up."
    return Listing("The actions to buy", columns, found.contributions, cells, lambda one: one.id, about)


def yearly_text(found: Improvement, value: float) -> str | None:
    """Return what `before`, `after` or a proposal's figure comes to in a year."""
    if found.quantity == "expected cut off":
        return f"{amount_text(HOURS_A_YEAR * value)} customer-hours"
    if found.quantity == "circuits expected down":
        return f"{amount_text(HOURS_A_YEAR * value)} circuit-hours"
    return downtime_text(value)


def improvement_facts(found: Improvement) -> list[Fact]:
    if not found.curve:
        return []
    facts = [Fact("Aim", f"the {found.quantity}")]
    for when, value in (("Before", found.before), ("After", found.after)):
        yearly = yearly_text(found, value)
        facts.append(Fact(when, number_text(value) + (f", or {yearly} a year" if yearly else "")))
    if found.actions:
        facts.append(Fact("Cost", amount_text(found.cost)))
    if found.best_possible is not None and not found.optimal:
        facts.append(
            Fact("At the very best", f"no allowed choice gets below {number_text(found.best_possible, 3)}")
        )
    facts.append(Fact("Trust", found.standing, look_of(found)))
    if found.target:
        outcome = "met" if found.met else "NOT MET"
        facts.append(
            Fact("Target", f"{target_text(found.target)}: {outcome}", "good" if found.met else "bad")
        )
    if closest := found.closest:
        bought = (
            counted(len(closest.actions), "action")
            if closest.actions
            else counted(len(closest.links), "link")
        )
        reached = f"{number_text(closest.unreliability)} with {bought}"
        facts.append(Fact("Best found", f"{reached}, short of the target", "warn"))
    return facts
