"""Running a method, and wording its result. Importing this loads neither Numba nor SciPy."""

from relcore.figures import SMALLEST, Rated
from relcore.maps.outlines import CREDIT, outlines
from relcore.maps.sheet import Sheet, rim_of
from relcore.measures.estimation import needs_no_kernel, run_request
from relcore.methods.options import REDUCE, Option, check_options
from relcore.methods.table import METHODS, Method, find_method
from relcore.methods.users.method import UserMethod, methods_typed
from relcore.planning.improvement.candidates import cost_unit, mixed_costs, parse_candidates, with_links
from relcore.planning.units import FIBRE_SOURCE
from relcore.presenting.times import hours_text, how_often_text
from relcore.runs.combining import best_known
from relcore.runs.control import Control, Halted, Progress, core_count
from relcore.runs.request import DEFAULT_SECONDS, Request
from relcore.runs.result import Result
from relcore.runs.vouching import vouched
from relcore.runs.wording import (
    amount_text,
    availability_text,
    chance_text,
    downtime_text,
    estimate_text,
    figure_text,
    half_width,
    has_bounds_alone,
    interval_text,
    nines,
    number_text,
    percent_text,
    proven_share,
    spread_text,
)
from relcore.warming.processes import warm_up_in_background
