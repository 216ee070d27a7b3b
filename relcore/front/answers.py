"""Questions, answers, and their facts and tables. Importing this loads neither Numba nor SciPy."""

from relcore.messages import as_checks, kind_of, of_kind, still_open, without_kind
from relcore.planning.curves import Curves, trace_curves
from relcore.planning.outcomes import (
    Outcome,
    change_from,
    change_text,
    changed_rows,
    outcome_records,
    warnings_of,
)
from relcore.planning.sliding import Slider
from relcore.planning.what_if import force_down
from relcore.presenting.listings import (
    A_YEAR,
    Column,
    Fact,
    Listing,
    chips_column,
    exact_column,
    number_column,
    without_blanks,
)
from relcore.presenting.names import Names, first_few
from relcore.presenting.plant import action_text
from relcore.presenting.results import look_of
from relcore.questions.choosing import Choice, fitted
from relcore.questions.contact.estimated import EstimatedQuestion
from relcore.questions.contact.outages.repairs import missing_repairs, without_repair_time
from relcore.questions.findings import Findings
from relcore.questions.harm import Harm
from relcore.questions.question import Answer, Question
from relcore.questions.targets import GRADE_LOOKS
from relcore.runs.budget import Budget, seed_or_drawn
from relcore.tabular import as_plain
