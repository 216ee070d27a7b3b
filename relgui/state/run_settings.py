"""What Run will do."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import param

from relcore.front.runs import METHODS, REDUCE, Method, check_options
from relcore.front.scenarios import InputError, Scenario, as_tuple, positive, quoted, real, whole

MOST_SWEEP_POINTS = 20
_MOST_OWN_METHODS, _LONGEST_NAME, _MOST_NAMED = 100, 200, 3


class RunSettings(param.Parameterized):
    methods = param.List(["auto", "paths", "zva"])
    options = param.Dict({}, doc="For each method, the options that differ from its defaults.")
    precision = param.Number(0.001, allow_None=True)
    seconds = param.Number(5.0, allow_None=True)
    samples = param.Integer(None)
    seed = param.Integer(None)
    afresh = param.Boolean(False, doc="Whether a sampler starts again at each doubling of its samples.")
    epsilons = param.List([1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6], doc="The sweep; empty for none.")
    scales = param.List([10.0, 1.0, 0.1, 0.01, 0.001], doc="The sweep where nothing depends on ε.")
    point_seconds = param.Number(0.3, doc="The usual time for each method at each point of the sweep.")
    plotted = param.String("estimate", doc='What the convergence plot shows: that, or "width".')

    def __init__(self, offered: Mapping[str, Method] = METHODS) -> None:
        super().__init__()
        self.offered = offered  # by this server. A link or a kept design may name others
        self.own: dict[str, Any] = {}  # the visitor's, while a lesson's are borrowed

    def values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _CHECKS}

    def own_values(self) -> dict[str, Any]:
        return self.own or self.values()

    def take(self, settings: Mapping[str, Any], own: Mapping[str, Any] = {}) -> None:
        """Take these settings, and the defaults for the rest. With `own`, they are only borrowed."""
        self.own = dict(own)
        self.param.update(with_defaults(settings))

    def choose(self, names: Iterable[str]) -> None:
        self.methods = _methods(list(names), "The methods")

    @property
    def missing_methods(self) -> list[str]:
        return [name for name in self.methods if name not in self.offered]

    @property
    def missing_text(self) -> str:
        names = self.missing_methods
        more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
        return f"This server has no method {' or '.join(map(quoted, names[:_MOST_NAMED]))}{more}."

    def able_methods(self, scenario: Scenario) -> list[str]:
        return [name for name in self.methods if not self.why_unable(name, scenario)]

    def why_unable(self, name: str, scenario: Scenario) -> str:
        if name not in self.offered:
            return "This server does not have it."
        part = self.offered[name].unsupported(scenario)
        return f"It cannot take {part}." if part else ""


def with_defaults(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {name: settings.get(name, RunSettings.param[name].default) for name in _CHECKS}


def lesson_settings(
    methods: str, samples: int, epsilons: tuple[float, ...] = (), **others: Any
) -> dict[str, Any]:
    """Runs stop by their samples, so a busy server shows the same picture as an idle one."""
    stop_rules = {"samples": samples, "precision": None, "seconds": 30.0, "point_seconds": 5.0}
    return {"methods": methods.split(), "epsilons": list(epsilons), **stop_rules, **others}


def checked_setting(name: str, value: Any, subject: str) -> Any:
    """A setting as typed or as a link carries it. `subject` names it in a refusal."""
    return None if value is None and RunSettings.param[name].allow_None else _CHECKS[name](value, subject)


def checked_settings(given: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: checked_setting(name, given[name], f"The setting {name}") for name in _CHECKS if name in given
    }


def _sweep(values: Any, subject: str, highest: float) -> list[float]:
    if len(as_tuple(values, subject)) > MOST_SWEEP_POINTS:
        raise InputError(f"A sweep has at most {MOST_SWEEP_POINTS} points.")
    return sorted({positive(real(value, subject, 0, highest), subject) for value in values}, reverse=True)


def _methods(given: Any, subject: str) -> list[str]:
    """Users' methods come last, so that a slow one holds up no other's sweep."""
    names = as_tuple(given, subject)
    others = dict.fromkeys(
        name[:_LONGEST_NAME] for name in names if isinstance(name, str) and name not in METHODS
    )
    return [*(name for name in METHODS if name in names), *list(others)[:_MOST_OWN_METHODS]]


def _options(given: Any, _subject: str) -> dict[str, dict[str, Any]]:
    declared = {name: METHODS[name].options if name in METHODS else (REDUCE,) for name in given}
    checked = {name: check_options(name, declared[name], own) for name, own in given.items()}
    return {name: {option: checked[name][option] for option in own} for name, own in given.items()}


def _one_of(value: Any, subject: str, allowed: tuple[Any, ...]) -> Any:
    if value not in allowed:
        raise InputError(f"{subject} cannot be {quoted(value)}.")
    return allowed[allowed.index(value)]


_CHECKS: dict[str, Callable[[Any, str], Any]] = {
    "methods": _methods,
    "options": _options,
    "precision": positive,
    "seconds": positive,
    "samples": partial(whole, low=1),
    "seed": whole,
    "afresh": partial(_one_of, allowed=(False, True)),
    "epsilons": partial(_sweep, highest=1.0),
    "scales": partial(_sweep, highest=1e300),
    "point_seconds": positive,
    "plotted": partial(_one_of, allowed=("estimate", "width")),
}
