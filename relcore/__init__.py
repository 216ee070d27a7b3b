"""How likely is it that chosen sites lose contact when links fail?"""

import importlib
from typing import TYPE_CHECKING, Any

from relcore.errors import InputError
from relcore.model import Demand, Link, Node, Region, Scenario, Shock, Tiers
from relcore.version import __version__ as __version__

if TYPE_CHECKING:
    from relcore.api.analyses import compare, cuts, importance, improve, pairs, report, what_if
    from relcore.api.circuits import circuits, maintenance
    from relcore.api.estimating import estimate
    from relcore.api.fitting import fit
    from relcore.api.service import ducts, outages, single_failures, sites
    from relcore.api.traffic import traffic
    from relcore.api.uncertainty import uncertainty
    from relcore.files import from_networkx, load, save
    from relcore.runs.result import Result

__all__ = [
    "Demand",
    "InputError",
    "Link",
    "Node",
    "Region",
    "Result",
    "Scenario",
    "Shock",
    "Tiers",
    "circuits",
    "compare",
    "cuts",
    "ducts",
    "estimate",
    "fit",
    "from_networkx",
    "importance",
    "improve",
    "load",
    "maintenance",
    "outages",
    "pairs",
    "report",
    "save",
    "single_failures",
    "sites",
    "traffic",
    "uncertainty",
    "what_if",
]

# Imported on first use: reading a file should not wait for Numba, nor a run for the file readers.
_HOMES = {
    "relcore.api.analyses": ("compare", "cuts", "importance", "improve", "pairs", "report", "what_if"),
    "relcore.api.circuits": ("circuits", "maintenance"),
    "relcore.api.estimating": ("estimate",),
    "relcore.api.fitting": ("fit",),
    "relcore.files": ("from_networkx", "load", "save"),
    "relcore.api.uncertainty": ("uncertainty",),
    "relcore.api.traffic": ("traffic",),
    "relcore.api.service": ("ducts", "outages", "single_failures", "sites"),
    "relcore.runs.result": ("Result",),
}


def _draw(scenario: Scenario) -> str | None:
    from relcore.reporting.drawing import scenario_svg

    return scenario_svg(scenario)


# A notebook asks the scenario for its picture, and the model knows nothing of drawing.
Scenario._repr_svg_ = _draw  # type: ignore[attr-defined]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(home), name)
    raise AttributeError(f"module 'relcore' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
