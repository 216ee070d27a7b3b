"""The demands of a Net2Plan layer, in the unit of its capacities."""

import math
from collections import defaultdict
from statistics import median
from xml.etree.ElementTree import Element

from relcore.formats.columns.headings import column_named
from relcore.formats.columns.vocabulary import squashed
from relcore.formats.notes import Notes, counted
from relcore.formats.topology import Topology


def read_demands(root: Element, layer: Element, topology: Topology, notes: Notes) -> str:
    """Add them to the topology, and return the heading for the links' capacities."""
    demands = layer.findall("demand") or root.findall("demandSet/demandEntry")
    units = layer.get("linkCapacityUnitsName", "").strip(), layer.get("demandTrafficUnitsName", "").strip()
    headings, rates = ("capacity", "volume"), _capacity_per_traffic(layer)
    if any(not math.isclose(rate, 1) for rate in rates.values()):
        notes.add("Each demand's volume is the capacity that its routes take up, such as wavelengths.")
        if unrouted := sum(demand.get("id") not in rates for demand in demands):
            notes.caution(
                f"For {counted(unrouted, 'demand')} with no route, the other routes' usual rate was used."
            )
    elif all(column_named(f"capacity ({unit})", {}).unit for unit in units):
        headings = f"capacity ({units[0]})", f"volume ({units[1]})"
    elif not rates and all(units) and squashed(units[0]) != squashed(units[1]):
        topology.unlike_units = units
    usual = median(rates.values()) if rates else 1.0
    for number, demand in enumerate(demands, 1):
        offered = demand.get("offeredTraffic", demand.get("offeredTrafficInErlangs", ""))
        taken = _number(offered) * rates.get(demand.get("id"), usual)
        attributes = {"id": demand.get("id", number), headings[1]: f"{taken:.15g}" if taken else offered}
        ends = demand.get("ingressNodeId"), demand.get("egressNodeId")
        topology.add_demand(*ends, attributes, f"Demand number {number}")
    return headings[0]


def _capacity_per_traffic(layer: Element) -> dict[str | None, float]:
    """By demand, from what its routes carry and occupy. Each version has its own names for those."""
    carried: dict[str | None, float] = defaultdict(float)
    occupied: dict[str | None, float] = defaultdict(float)
    for route in layer.iter("route"):
        traffic, capacity = largest(route, "carriedtraffic"), largest(route, "occup")
        if traffic and capacity:
            carried[route.get("demandId")] += traffic
            occupied[route.get("demandId")] += capacity
    return {demand: occupied[demand] / traffic for demand, traffic in carried.items()}


def largest(route: Element, word: str) -> float:
    """Of the numbers in the first attribute that has this word in its name."""
    text = next((text for name, text in route.items() if word in name.lower()), "")
    return max(map(_number, text.split()), default=0.0)


def _number(text: str) -> float:
    """0 for what is no amount."""
    try:
        number = float(text)
    except ValueError:
        return 0.0
    return number if 0 < number < math.inf else 0.0
