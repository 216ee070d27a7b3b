"""A scenario and an overlay as the plain data that the canvas draws."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any, get_args

from relcore.front.answers import Names
from relcore.front.runs import CREDIT, Sheet, number_text, outlines, rim_of
from relcore.front.scenarios import Circle, Element, Fixed, InClass, Kind, Part, Region, Scenario, counted
from relgui.state.edits import shown_law
from relgui.state.overlay import Legend, Overlay, log_colours
from relgui.state.question import Role
from relgui.state.regions import points_of, sheet_of
from relgui.theme import SHOCK_COLOURS

MOST_LINKS_DRAWN = 10_000
_MOST_NODES_DRAWN = 20_000
_MOST_CIRCUITS_DRAWN = 2000
_MOST_HALOS = 200
_MOST_LAWS_WRITTEN = 12
_MOST_PICKED_NAMED = 8


def key_of(element: Element | Part) -> str:
    return f"{element.kind}:{element.id}"


def keys_of(elements: Iterable[Element]) -> list[str]:
    return sorted(map(key_of, elements))


def elements_of(keys: Iterable[Any]) -> list[Element]:
    named = (str(key).partition(":") for key in keys)
    return [Element(kind, name) for kind, _, name in named if kind in get_args(Kind)]  # type: ignore[arg-type]


def is_drawn(scenario: Scenario) -> bool:
    return len(scenario.links) <= MOST_LINKS_DRAWN and len(scenario.nodes) <= _MOST_NODES_DRAWN


def drawing_of(scenario: Scenario, role: Role | None) -> dict[str, Any]:
    names, picked = Names(scenario), role.ids(scenario) if role else ()
    nothing: dict[str, Any] = {
        "role": role and _role_data(scenario, role, names),
        "nodes": [],
        "links": [],
        "circuits": [],
        "shocks": [],
        "legend": asdict(Legend("")),
        "blank": not scenario.nodes,
    }
    if not scenario.nodes:
        return {**nothing, "message": "With the Draw tool, click here to add the first node."}
    if not is_drawn(scenario):
        limit = f"The canvas draws up to {MOST_LINKS_DRAWN:,} links and {_MOST_NODES_DRAWN:,} nodes."
        return {
            **nothing,
            "message": f"{limit} This network has more: use the tables under Network.",
        }
    links, nodes = scenario.links, scenario.nodes
    link_values = scenario.probabilities[: len(links)]
    node_values = scenario.probabilities[len(links) : len(links) + len(nodes)]
    colours, legend = log_colours("Failure probability", [*link_values, *filter(None, node_values)], "never")
    node_colours = iter(colours[len(links) :])
    index, terminals, written = scenario.node_index, set(picked), _exceptions(scenario)
    sheet = sheet_of(scenario)
    paths = sheet.paths(scenario, points_of(scenario)) if sheet else {}
    # The canvas adds the two nodes, which may be on the move.
    routes = {
        name: _without_ends([piece.round(5).tolist() for piece in pieces]) for name, pieces in paths.items()
    }
    return nothing | {
        "nodes": [
            [node.id, names.node(node.id), node.x, node.y, node.id in terminals]
            + ([next(node_colours), _law(scenario, node, value)] if value else [None, ""])
            for node, value in zip(nodes, node_values, strict=True)
        ],
        "links": [
            [
                link.id,
                index[link.source],
                index[link.target],
                colour,
                _law(scenario, link, value),
                link.id in written,
            ]
            + ([routes[link.id]] if link.id in routes else [])
            for link, value, colour in zip(links, link_values, colours, strict=False)
        ],
        "shocks": [
            {
                "key": key_of(shock),
                "name": shock.id,
                "colour": SHOCK_COLOURS[number % len(SHOCK_COLOURS)],
                "keys": [f"link:{link}" for link in shock.links] + [f"node:{node}" for node in shock.nodes],
                **_region(shock.region, sheet),
            }
            for number, shock in enumerate(scenario.resolved_shocks[:_MOST_HALOS])
        ],
        "circuits": [
            [one.id, index[one.source], index[one.target], counted(len(one.paths), "path")]
            for one in scenario.circuits
            if one.paths and len(scenario.circuits) <= _MOST_CIRCUITS_DRAWN
        ],
        "shockCount": len(scenario.shocks),
        "legend": asdict(legend),
        "message": "",
    }


def ground_of(sheet: Sheet | None) -> dict[str, str] | None:
    return {**outlines(sheet)._asdict(), "credit": CREDIT} if sheet else None


def overlay_data(overlay: Overlay) -> dict[str, Any]:
    pick = overlay.pick
    return {
        "colours": {key_of(element): colour for element, colour in overlay.colours.items()},
        "labels": {key_of(element): label for element, label in overlay.labels.items()},
        "down": keys_of(overlay.down),
        "highlights": [
            {"keys": keys_of(glow.elements), "colour": glow.colour, "label": glow.label}
            for glow in overlay.highlights
        ],
        "extras": [
            {
                "from": f"node:{link.source}",
                "to": f"node:{link.target}",
                "label": link.label,
                "colour": link.colour,
            }
            for link in overlay.extra_links
        ],
        "legend": overlay.legend and asdict(overlay.legend),
        "fade": overlay.fade_others,
        "pick": pick and {"label": pick.label, "hint": pick.hint, "shape": pick.shape, "kinds": pick.kinds},
    }


def _role_data(scenario: Scenario, role: Role, names: Names) -> dict[str, Any]:
    picked, is_all = role.ids(scenario), getattr(scenario, role.field) == "all"
    return {
        "noun": role.noun,
        "hint": role.hint,
        "takesAll": role.field == "terminals",
        "count": len(picked),
        "named": [] if is_all else [(name, names.node(name)) for name in picked[:_MOST_PICKED_NAMED]],
        "isAll": is_all,
    }


def _without_ends(pieces: list[list[list[float]]]) -> list[list[list[float]]]:
    del pieces[0][0], pieces[-1][-1]
    return pieces


def _region(region: Region | Circle | None, sheet: Sheet | None) -> dict[str, Any]:
    if region is None or (rim := rim_of(region, sheet)) is None:
        return {}
    size = f"{region.radius_km:,.4g} km" if isinstance(region, Region) and region.radius_km < 1e4 else ""
    return {"rim": rim.round(6).tolist(), "size": size}


def _law(scenario: Scenario, part: Part, value: float) -> str:
    number = number_text(value, 3)
    if not value:
        return ""
    return number if isinstance(part.failure, Fixed) else f"{shown_law(scenario, part)} = {number}"


def _exceptions(scenario: Scenario) -> set[str]:
    """The links whose law is written beside them: a few that differ from the rest."""
    usual = Counter(link.failure for link in scenario.links).most_common(1)
    plain = (None,) if scenario.link_class is None else (None, InClass(scenario.link_class))
    odd = {link.id for link in scenario.links if link.failure not in (*plain, usual[0][0])}
    if len(scenario.links) <= _MOST_LAWS_WRITTEN:
        odd = {link.id for link in scenario.links if link.failure not in plain}
    return odd if len(odd) <= _MOST_LAWS_WRITTEN else set()
