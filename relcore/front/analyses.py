"""The analyses, and the views inside a method. Importing this loads Numba, so the page does so in a job."""

from relcore.measures.inspection import (
    SPLITTING_METHODS,
    TRACED_METHODS,
    LinkSet,
    Round,
    Splitting,
    Trace,
    count_survivors,
    find_sets,
    grow_skeleton,
    trace_sample,
)
from relcore.methods.sampler import Step
from relcore.planning.curves import Curves, curves_by
from relcore.planning.ducts import CLEAR_KM, FOR_KM, WITHIN_METRES, Duct, shared_ducts, with_ducts
from relcore.planning.improvement.improve import Improvement, Proposal, improve
from relcore.planning.what_if import Outage, force_down, unserved
from relcore.questions.contact.cuts import Cut, likeliest_cuts, site_cuts
from relcore.questions.contact.importance import Importance, importance
from relcore.questions.contact.outages.outages import Outages, outages
from relcore.questions.contact.pairs import MOST_NODES, Pair, all_pairs
from relcore.questions.sites.importance import site_importance
from relcore.questions.sites.single_failures import SingleFailure, single_failures
from relcore.questions.sites.sites import Sites, solve_sites, worst_site_result
from relcore.questions.traffic.analysis import solve_traffic
from relcore.questions.traffic.loads import Carried, carried, routes_of, with_assumed_capacities
from relcore.questions.traffic.sizing.search import SECONDS, size_links
from relcore.reporting.report import report_html
