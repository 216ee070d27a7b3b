"""The method `exact`: the frontier sweep with nothing dropped."""

from relcore.runs.context import Run
from relcore.runs.result import Result

_QUICK_SECONDS = 0.3


def solve_exactly(run: Run) -> Result:
    sweeper = run.bounds.sweeper
    if sweeper.exact_seconds > _QUICK_SECONDS:
        # A run that is stopped then still has bounds to show.
        run.bounds.sweep(0.002, run.memory_gb)
    run.crew.fraction = lambda: sweeper.fraction_solved
    run.crew.call(sweeper.solve, run.memory_gb)
    return run.exact_result(sweeper.bounds[0])
