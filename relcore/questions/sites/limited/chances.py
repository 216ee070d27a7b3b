"""Each site's chance of having no source within its limit: now, and at other probabilities."""

from relcore.figures import Figure
from relcore.jit import Flag
from relcore.methods.reach.recording import record_routes
from relcore.methods.replay.columns import with_columns
from relcore.methods.replay.replay import Replay
from relcore.model import Scenario
from relcore.questions.contact.outages.repairs import repair_rates
from relcore.questions.question import Recording
from relcore.questions.sites.hub import columns_with_hub
from relcore.questions.sites.limited.rounds import Rounds
from relcore.questions.sites.limited.study import UNKNOWN, Repairs
from relcore.questions.sites.limited.supply import supply_of
from relcore.runs.budget import Budget
from relcore.runs.request import DEFAULT_PRECISION
from relcore.runs.runner import Runner, spending


def chances_within(
    scenario: Scenario, has_repairs: bool, budget: Budget
) -> tuple[list[Figure], list[float], Runner]:
    """Return each site's figure, its outages an hour or 0 where they are not proven, and the spent runner."""
    known = dict.fromkeys(range(len(scenario.nodes)), UNKNOWN)
    with spending(budget) as runner:
        supply = runner.call(supply_of, scenario)
        repairs = Repairs(supply.routes.failure, repair_rates(supply.scenario)) if has_repairs else None
        rounds = Rounds(supply.limits_of())
        known = rounds.known
        rounds.gather(runner, supply.routes, repairs, budget.precision or DEFAULT_PRECISION, budget.seed)
    return [one.figure for one in known.values()], [one.frequency or 0.0 for one in known.values()], runner


def record_within(scenario: Scenario, recording: Recording, stop: Flag) -> Replay | None:
    columns = columns_with_hub(scenario)
    supply = supply_of(scenario, stop).at(with_columns(recording.failure, columns))
    wishes = recording.work, recording.must_be_exact, recording.seed
    return record_routes(supply.routes, supply.limits_of(), columns, *wishes, stop)
