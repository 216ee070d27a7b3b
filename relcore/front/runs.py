"""Asking for an answer, and wording it. Importing this loads neither Numba nor SciPy."""

from relcore.maps.outlines import CREDIT, outlines
from relcore.maps.sheet import Sheet, rim_of
from relcore.measures.estimation import run_request
from relcore.methods.options import Option, check_options
from relcore.methods.table import METHODS, find_method
from relcore.model.goals import read_target
from relcore.planning.improvement.candidates import cost_unit, parse_candidates, with_links
from relcore.planning.units import FIBRE_SOURCE
from relcore.questions.contact.outages.repairs import missing_repairs
from relcore.questions.contact.outages.wording import hours_text, how_often_text
from relcore.questions.findings import Findings
from relcore.questions.sites.hub import with_hub
from relcore.questions.targets import grade, overall_grade, tally_text
from relcore.questions.traffic.answers import ROUTINGS, Row, Sizing, Traffic
from relcore.questions.traffic.assumptions import MATRICES, with_assumed_demands, with_demands
from relcore.questions.traffic.pasting import amount, pasted_capacities, pasted_demands
from relcore.questions.traffic.wording import (
    amount_text,
    chance_text,
    evidence_text,
    loss_text,
    share_text,
    sizing_facts,
    utilisation,
    utilisation_text,
)
from relcore.runs.control import Control, Halted, Progress, core_count
from relcore.runs.request import DEFAULT_SECONDS, Request
from relcore.runs.result import NOT_CHECKED, SMALLEST, Result, TierResult
from relcore.runs.wording import (
    STANDINGS,
    Rated,
    availability_text,
    best_known,
    downtime_text,
    estimate_text,
    half_width,
    has_bounds_alone,
    interval_text,
    nines,
    number_text,
    percent_text,
    standing,
)
from relcore.warming.processes import warm_up_in_background
