"""The shared analyses, and the views inside a method. This loads Numba, so the page does it in a job."""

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
from relcore.planning.ducts import (
    CLEAR_KM,
    FOR_KM,
    WITHIN_METRES,
    Duct,
    ducts_listing,
    shared_ducts,
    with_ducts,
)
from relcore.planning.improvement.improve import find_improvement
from relcore.planning.improvement.listings import actions_listing, improvement_facts, yearly_text
from relcore.planning.improvement.results import Brief, Improvement, Proposal
from relcore.planning.maintenance.listings import (
    clashes_listing,
    maintenance_facts,
    move_text,
    periods_listing,
    row_names,
)
from relcore.planning.maintenance.results import Clash, Maintenance, Period
from relcore.planning.maintenance.reviewing import review_works
from relcore.planning.replayed_points import replay_points
from relcore.planning.uncertainty.listings import (
    chance_met_text,
    digits_for,
    range_text,
    row_ranges_listing,
    swings_listing,
    uncertainty_facts,
)
from relcore.planning.uncertainty.uncertainty import Uncertainty, find_uncertainty
from relcore.questions.contact.class_importance import by_class, class_importance_listing
from relcore.questions.contact.cuts import Cut
from relcore.questions.contact.importance import Importance
from relcore.questions.contact.listings import (
    OUTAGES_MODEL,
    breach_text,
    cuts_listing,
    importance_listing,
    importance_text,
    outages_facts,
    pairs_listing,
)
from relcore.questions.contact.outages.outages import Outages
from relcore.questions.contact.pairs import MOST_NODES, Pair
from relcore.reporting.report import Report, make_report
