"""Scenarios, their parts and the catalogue, and reading what a user types."""

from relcore import catalogue
from relcore.errors import InputError, quoted
from relcore.formats.notes import Notes, Table, counted
from relcore.formats.options import COLUMN_MEANINGS, SHEET_ROLES, ImportOptions
from relcore.formats.scenario_file import from_document, to_document
from relcore.model import (
    EPSILON,
    Action,
    Circle,
    Circuit,
    Demand,
    Element,
    FibreCuts,
    Fixed,
    InClass,
    Kind,
    Law,
    Link,
    Node,
    PlantClass,
    Region,
    Repairable,
    Scenario,
    Shock,
    Tiers,
    Window,
)
from relcore.model.classing import members_of, with_class, without_class
from relcore.model.demands import lists_pairs_once, with_demands_both_ways
from relcore.model.fields import Field as DeclaredField
from relcore.model.fields import fields_of, numbers_of
from relcore.model.geography import distance_km
from relcore.model.goals import MONTH_HOURS, Contract, read_target
from relcore.model.kinds import PART_TYPES, plural
from relcore.model.law_text import law_from_availability, law_text, parse_failure
from relcore.model.laws import repair_hours
from relcore.model.layers import has_capacities, routed_kind, routed_layer, routed_parts
from relcore.model.length_limits import has_length_limit, length_limit_text, with_typed_length_limit
from relcore.model.lengths import estimate_lengths, without_length
from relcore.model.limits import MAX_FILE_BYTES, MAX_PATHS
from relcore.model.losses import losses, others_gone
from relcore.model.numbers import as_tuple, positive, real, whole
from relcore.model.parts import Part, elements_counted
from relcore.model.path_text import parse_path, path_text
from relcore.model.quantities import spelt_hours, tidied
from relcore.model.regions import Point
from relcore.model.remarks import holding, plain_note, read_note
from relcore.model.repairs import change_repair_time
from relcore.model.touching import Ground
from relcore.model.typed import (
    parse_count,
    parse_hours,
    parse_length,
    parse_number,
    parse_seconds,
    parse_share,
    plainly,
)
