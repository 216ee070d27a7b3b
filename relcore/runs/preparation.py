"""Setting a sampling method up for a run."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from relcore.jit import Flag
from relcore.methods.options import check_options
from relcore.methods.reduced import reduced
from relcore.methods.sampler import Sampler, Setup
from relcore.methods.table import Method
from relcore.runs.context import Run
from relcore.runs.isolation import Isolated

PILOT_STREAM = 1


def prepare(run: Run, method: Method, options: Mapping[str, Any]) -> Sampler:
    setup = Setup(
        network=run.network,
        tiers=run.measure.tiers,
        options=check_options(method.name, method.options, options),
        link_ids=tuple(run.scenario.link_index),
        samples=run.request.samples,
        rng=np.random.default_rng(run.seeds(PILOT_STREAM)),
    )
    make = partial(Isolated, method.name, method.prepare) if method.is_isolated else method.prepare
    return run.runner.call(_prepare, make, setup)


def _prepare(make: Callable[[Setup], Sampler], setup: Setup, stop: Flag) -> Sampler:
    setup = replace(setup, stop=stop)
    return reduced(make, setup) if setup.options["reduce"] else make(setup)
