"""What a method has found out about many sites."""

from typing import NamedTuple

from relcore.model.network import Floats


class SlopeRequest(NamedTuple):
    """Derivatives of the lower bounds, which cost extra."""

    direction: Floats | None = None  # by element: each site's derivative is taken along this
    weights: Floats | None = None  # by node: the weighted sum of the sites is derived by each element


class SiteBounds(NamedTuple):
    """Arrays are by node, but for `birnbaum`, which is by element."""

    low: Floats
    high: Floats
    slope: Floats
    birnbaum: Floats
