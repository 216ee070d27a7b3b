"""The scenario and its parts: frozen, checked once, edited by making a new one."""

from relcore.model.actions import Action
from relcore.model.circuits import Circuit
from relcore.model.classes import PlantClass
from relcore.model.laws import EPSILON, FibreCuts, Fixed, InClass, Law, OwnLaw, Power, Repairable
from relcore.model.parts import Demand, Element, Kind, Link, Node, Shock
from relcore.model.regions import Circle, Region
from relcore.model.scenario import Scenario
from relcore.model.tiers import Tiers
from relcore.model.windows import Window

__all__ = [
    "EPSILON",
    "Action",
    "Circle",
    "Circuit",
    "Demand",
    "Element",
    "FibreCuts",
    "Fixed",
    "InClass",
    "Kind",
    "Law",
    "Link",
    "Node",
    "OwnLaw",
    "PlantClass",
    "Power",
    "Region",
    "Repairable",
    "Scenario",
    "Shock",
    "Tiers",
    "Window",
]
