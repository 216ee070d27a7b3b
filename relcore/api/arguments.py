"""The arguments that the public functions share."""

from typing import Any

from relcore.runs.budget import Budget, seed_or_drawn
from relcore.runs.cluster import use_client
from relcore.runs.control import Control


def control_for(workers: int | None, client: Any) -> Control:
    return use_client(Control(workers=workers), client)


def budget_for(
    seed: int | None, seconds: float | None, workers: int | None, client: Any, precision: float | None = None
) -> Budget:
    """A seed of None is drawn."""
    control = control_for(workers, client)
    return Budget(seconds=seconds, precision=precision, seed=seed_or_drawn(seed), control=control)
