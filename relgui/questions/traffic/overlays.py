"""Loads and routes, as the canvas shows them."""

from relcore.front.runs import amount_text
from relcore.front.scenarios import Demand, Element, Kind, Scenario, routed_kind, routed_parts
from relcore.questions.traffic.answers import Carried
from relcore.questions.traffic.wording import share_text, utilisation, utilisation_text
from relgui.state.overlay import Highlight, Legend, Overlay
from relgui.theme import BAD, GOOD, MARKED, NEUTRAL, RAMP, ramp_colour

_ALL_LABELLED, _MOST_LABELLED = 24, 8


def utilisation_overlay(scenario: Scenario, state: Carried) -> Overlay:
    """Each link's load as a share of its capacity or, where no link has one, of the largest load."""
    kind = routed_kind(scenario)
    links = [link for link in routed_parts(scenario) if link.id in state.loads and link.id not in state.lost]
    limited = {link.id: limit for link in links if (limit := state.capacities[link.id]) is not None}
    top = max(state.loads.values(), default=0.0)
    capacities = limited or {link.id: top for link in links}
    shares = {name: utilisation(state.loads[name], capacity) or 0.0 for name, capacity in capacities.items()}
    busiest = sorted(shares, key=shares.__getitem__, reverse=True)
    labelled = busiest if len(links) <= _ALL_LABELLED else busiest[:_MOST_LABELLED]
    over = [Element(kind, name) for name in state.overloaded]
    unlimited = [("Unlimited", NEUTRAL)] if 0 < len(limited) < len(links) else []
    return Overlay(
        colours={
            Element(kind, name): ramp_colour(round(min(1.0, share), 2)) for name, share in shares.items()
        },
        labels={
            Element(kind, name): utilisation_text(state.loads[name], limited[name])
            if limited
            else amount_text(state.loads[name])
            for name in labelled
        },
        down=[Element(kind, name) for name in state.lost],
        highlights=[Highlight(over, BAD, "Overloaded")] if over else [],
        legend=Legend("Utilisation", unlimited, RAMP, ("0", "100%"))
        if limited
        else Legend("Load", (), RAMP, ("0", amount_text(top))),
    )


def routes_overlay(kind: Kind, demand: Demand, shares: dict[str, float]) -> Overlay:
    used = {Element(kind, name): share for name, share in shares.items()}
    ends = ((demand.source, GOOD, "From"), (demand.target, MARKED, "To"))
    return Overlay(
        colours=dict.fromkeys(used, GOOD),
        labels={link: share_text(share) for link, share in used.items()},
        highlights=[Highlight([Element("node", end)], colour, label) for end, colour, label in ends],
        legend=Legend("", [("Its shortest routes" if used else "It has no route", GOOD)]),
        fade_others=True,
    )
