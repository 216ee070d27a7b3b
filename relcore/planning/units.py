"""Laws and shocks in a planner's terms: availability, and regions on a map."""

from decimal import Decimal

import numpy as np

from relcore.errors import InputError, quoted
from relcore.model import Element, Fixed, Scenario
from relcore.model.geography import EARTH_RADIUS_KM
from relcore.model.law_text import parse_number
from relcore.model.network import Floats

FIBRE_SOURCE = "2.7 cuts per 1000 km a year and 12 h to repair are dated US fibre data; your own are better."


def law_from_availability(text: str) -> Fixed:
    """From "0.9999" or "99.99%". The subtraction is decimal, so that nines stay exact.

    >>> law_from_availability("99.999%")
    Fixed(value=1e-05)
    """
    availability = parse_number(text)
    if not 0 <= availability <= 1:
        raise InputError(f"An availability must be from 0 to 1, or a percentage with %, not {quoted(text)}.")
    return Fixed(float(1 - Decimal(repr(availability))))


def touched_by_circle(
    scenario: Scenario, positions: Floats, centre: tuple[float, float], radius: float
) -> list[Element]:
    """The links, as straight lines between `positions`, and the nodes that a disc touches."""
    points = np.asarray(positions, np.float64).reshape(-1, 2) - centre
    start, end = (
        points[[scenario.node_index[getattr(link, side)] for link in scenario.links]]
        for side in ("source", "target")
    )
    along = end - start
    nearest = np.clip(-(start * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-300), 0, 1)
    distances = np.hypot(*np.concatenate((start + nearest[:, np.newaxis] * along, points)).T)
    return [scenario.elements[position] for position in np.flatnonzero(distances <= radius)]


def touched_by_region(scenario: Scenario, lon: float, lat: float, radius_km: float) -> list[Element]:
    """The same on the globe, by the azimuthal equidistant projection about the region's centre."""
    for node in scenario.nodes:
        if node.lon is None or node.lat is None:
            raise InputError(
                f"A region needs every node's lon and lat, and node {quoted(node.name)} has none."
            )
    east, north = np.radians(
        np.array([(node.lon, node.lat) for node in scenario.nodes], np.float64) - (lon, 0)
    ).T
    sine, cosine = np.sin(np.radians(lat)), np.cos(np.radians(lat))
    x, y = np.cos(north) * np.sin(east), cosine * np.sin(north) - sine * np.cos(north) * np.cos(east)
    angle = np.arctan2(np.hypot(x, y), sine * np.sin(north) + cosine * np.cos(north) * np.cos(east))
    bearing = np.arctan2(y, x)
    positions = EARTH_RADIUS_KM * np.column_stack((angle * np.cos(bearing), angle * np.sin(bearing)))
    return touched_by_circle(scenario, positions, (0.0, 0.0), radius_km)
