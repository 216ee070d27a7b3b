"""Classes, actions, circuits and windows from tables, and an action for each of many elements."""

from relcore.formats.circuits.terms import read_sla, typed_limit
from relcore.formats.windows.periods import parse_moment
from relcore.model.pricing import actions_for_each, with_more_actions
from relcore.planning.circuit_tables import pasted_circuits, pasted_windows
from relcore.planning.plant_tables import pasted_actions, pasted_classes
from relcore.questions.traffic.pasting import Pasted
