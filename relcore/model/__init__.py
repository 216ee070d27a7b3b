"""The scenario and its parts: frozen, checked once, edited by making a new one."""

from relcore.model.laws import EPSILON, FibreCuts, Fixed, Law, Power, Repairable
from relcore.model.parts import Element, Kind, Link, Node, Shock, Tiers
from relcore.model.scenario import Scenario

__all__ = [
    "EPSILON",
    "Element",
    "FibreCuts",
    "Fixed",
    "Kind",
    "Law",
    "Link",
    "Node",
    "Power",
    "Repairable",
    "Scenario",
    "Shock",
    "Tiers",
]
