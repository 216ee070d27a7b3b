"""Writes the catalogue's made-up carrier and its log of outages: `python -m scripts.make_carrier`.

The towns are real. The carrier, its plant, its customers and its outages are not.
"""

import csv
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

import relcore
from relcore import Demand, Link, Node, Region, Scenario, Shock
from relcore.catalogue.entry import TOPOLOGIES
from relcore.model import FibreCuts, InClass, Repairable
from relcore.model.geography import route_km
from relcore.model.laws import HOURS_A_YEAR

TOWNS = {  # lon, lat and customers
    "Dublin": (-6.26, 53.35, 42_000),
    "Cork": (-8.47, 51.90, 18_000),
    "Galway": (-9.05, 53.27, 9000),
    "Limerick": (-8.63, 52.66, 8000),
    "Waterford": (-7.11, 52.26, 4500),
    "Sligo": (-8.48, 54.27, 2000),
    "Dundalk": (-6.40, 54.00, 3500),
    "Athlone": (-7.94, 53.42, 2200),
    "Mullingar": (-7.34, 53.53, 1800),
    "Portlaoise": (-7.30, 53.03, 2000),
    "Kilkenny": (-7.25, 52.65, 2400),
    "Wexford": (-6.46, 52.34, 1900),
    "Tralee": (-9.70, 52.27, 2100),
    "Cavan": (-7.36, 53.99, 1000),
    "Castlebar": (-9.30, 53.86, 1100),
}
HUTS = ("Athlone", "Mullingar", "Portlaoise", "Kilkenny", "Cavan", "Castlebar")
BURIED = (
    "Dublin-Mullingar Dublin-Portlaoise Dublin-Dundalk Dublin-Wexford Mullingar-Athlone Athlone-Galway "
    "Portlaoise-Limerick Portlaoise-Kilkenny Kilkenny-Waterford Wexford-Waterford Waterford-Cork "
    "Cork-Limerick Limerick-Galway Dundalk-Cavan Athlone-Portlaoise"
)
AERIAL = "Cavan-Sligo Sligo-Castlebar Castlebar-Galway Mullingar-Cavan Cork-Tralee Tralee-Limerick"
WEST_DUCT = [(-6.40, 53.355), (-6.52, 53.34)]
BENDS = {
    "Dublin-Mullingar": WEST_DUCT,
    "Dublin-Portlaoise": WEST_DUCT,
    "Dublin-Wexford": [(-6.16, 53.0), (-6.30, 52.68)],
    "Waterford-Cork": [(-7.65, 52.14), (-8.0, 51.98)],
    "Limerick-Galway": [(-8.90, 52.86), (-8.80, 53.22)],
    "Tralee-Limerick": [(-9.30, 52.40)],
    "Wexford-Waterford": [(-6.94, 52.40)],
    "Sligo-Castlebar": [(-8.75, 54.05)],
}
CIRCUITS = {  # its SLA, its capacity, and the sites of each path
    "Bank": (0.99999, 100, "Dublin Mullingar Athlone Galway", "Dublin Portlaoise Limerick Galway"),
    "Exchange": (0.9999, 400, "Dublin Portlaoise Limerick Cork", "Dublin Wexford Waterford Cork"),
    "Hospital": (0.9999, 100, "Galway Castlebar Sligo", "Galway Athlone Mullingar Cavan Sligo"),
    "University": (0.9999, 200, "Cork Limerick", "Cork Tralee Limerick"),
    "Harbour": (0.9999, 100, "Dublin Wexford Waterford", "Dublin Portlaoise Kilkenny Waterford"),
    "Core west": (0.999, 200, "Limerick Galway"),
    "Core north": (0.995, 100, "Dublin Dundalk Cavan Sligo"),
    "Core south": (0.999, 100, "Waterford Cork"),
    "Core middle": (0.999, 200, "Dublin Portlaoise Limerick"),
}
DEMANDS = {"Cork": 120, "Galway": 45, "Limerick": 50, "Waterford": 30, "Sligo": 15}  # from Dublin
WORKS = {  # the day in March 2027, the hour, how many hours, and the span
    "Road bridge": (1, 22, 6, "Dublin-Wexford"),
    "Splice": (2, 2, 3, "Portlaoise-Limerick"),
    "Poles": (9, 9, 7, "Sligo-Castlebar"),
    "Tree cutting": (9, 13, 4, "Tralee-Limerick"),
    "New ducts": (16, 23, 5, "Kilkenny-Waterford"),
}
LOG_START, LOG_YEARS = datetime(2022, 1, 1), 4


def make_carrier() -> Scenario:
    nodes = [
        Node(name, lon=lon, lat=lat, weight=customers, failure=InClass("hut") if name in HUTS else None)
        for name, (lon, lat, customers) in TOWNS.items()
    ]
    links, ids = [], {}
    for number, span in enumerate(f"{BURIED} {AERIAL}".split(), 1):
        source, target = span.split("-")
        route = (TOWNS[source][:2], *BENDS.get(span, ()), TOWNS[target][:2])
        law = InClass("aerial") if span in AERIAL.split() else None
        links.append(
            Link(str(number), source, target, round(route_km(route)), law, route if span in BENDS else None)
        )
        ids[span] = ids[f"{target}-{source}"] = str(number)
    duct = (ids["Dublin-Mullingar"], ids["Dublin-Portlaoise"])
    plant = Scenario(
        name="Kestrel Fibre",
        description="A made-up carrier in Ireland, with circuits, demands, planned works and outages.",
        nodes=tuple(nodes),
        links=tuple(links),
        terminals=("Dublin", "Galway"),
        sources=("Dublin", "Cork"),
        shocks=(
            Shock("west duct", InClass("buried"), duct, length_km=17),
            Shock("Shannon flood", Repairable(2_000_000, 48), region=Region(-8.63, 52.66, 12)),
        ),
        classes=(
            {"id": "buried", "failure": FibreCuts(2, 10), "spread": 2},
            {"id": "aerial", "failure": FibreCuts(8, 6), "spread": 3},
            {"id": "hut", "failure": Repairable(100_000, 4), "spread": 2},
        ),
        link_class="buried",
    )
    circuits = []
    for name, (sla, capacity, *paths) in CIRCUITS.items():
        sites = paths[0].split()
        hops = [[ids[f"{one}-{other}"] for one, other in pairwise(path.split())] for path in paths]
        circuits.append(
            {
                "id": name,
                "source": sites[0],
                "target": sites[-1],
                "paths": hops,
                "sla": sla,
                "capacity": capacity,
            }
        )
    circuits.append({"id": "Broadcast", "source": "Dublin", "target": "Tralee", "max_km": 450, "sla": 0.9999})
    windows = []
    for name, (day, hour, hours, span) in WORKS.items():
        start = datetime(2027, 3, day, hour)
        times = (moment.isoformat(timespec="minutes") for moment in (start, start + timedelta(hours=hours)))
        windows.append(dict(zip(("id", "start", "end", "links"), (name, *times, [ids[span]]), strict=True)))
    buried = [link for link in links if link.failure]
    actions = [
        {"id": "Part the west duct", "cost": 340, "shocks": ["west duct"], "failure": 0},
        {"id": "A second crew", "cost": 250, "classes": ["buried"], "failure": FibreCuts(2, 6)},
        {"id": "Generators", "cost": 90, "classes": ["hut"], "failure": Repairable(500_000, 4)},
        *(
            {
                "id": f"Bury {one.source} – {one.target}",
                "cost": 4 * one.length_km,
                "links": [one.id],
                "failure": InClass("buried"),
            }
            for one in buried
        ),
    ]
    demands = [
        Demand(f"{source} to {target}", source, target, volume * share)
        for town, volume in DEMANDS.items()
        for source, target, share in (("Dublin", town, 1), (town, "Dublin", 0.4))
    ]
    return replace(
        plant, circuits=circuits, windows=windows, actions=actions, demands=demands, question="circuits"
    )


def draw_tickets(carrier: Scenario) -> list[tuple[str, str, str, str]]:
    """The aerial spans fail more often than the carrier believes, so that a fit has something to find."""
    rng, tickets = np.random.default_rng(1), []
    for part in (*carrier.links, *carrier.nodes):
        if (law := carrier.law(part)) is None:
            continue
        per_year = HOURS_A_YEAR * carrier.probability(part) / law.mttr_hours
        excess = 1.5 if carrier.class_of(part) == "aerial" else 1.0
        where = f"{part.source} - {part.target}" if isinstance(part, Link) else part.id
        for _ in range(rng.poisson(excess * per_year * LOG_YEARS)):
            start = LOG_START + timedelta(hours=rng.uniform(0, LOG_YEARS * HOURS_A_YEAR - 100))
            end = start + timedelta(hours=0.3 + rng.exponential(law.mttr_hours))
            tickets.append((f"{start:%Y-%m-%d %H:%M}", f"{end:%Y-%m-%d %H:%M}", where))
    return [(f"T{number}", *ticket) for number, ticket in enumerate(sorted(tickets), 1)]


def main() -> None:
    carrier = make_carrier()
    relcore.save(carrier, TOPOLOGIES / "kestrel.json")
    with (TOPOLOGIES / "kestrel-tickets.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(
            [("ticket", "start", "end", "element"), *draw_tickets(carrier)]
        )


if __name__ == "__main__":
    main()
