"""The questions that a scenario file can name, and the one that a scenario's own parts suggest."""

from collections.abc import Callable, Set
from typing import NamedTuple

from relcore.errors import InputError, quoted


class Inputs(NamedTuple):
    """What one question reads from a scenario."""

    features: Set[str]  # those that are its own, and have no bearing on any other question
    suit: Callable[[Set[str]], bool]  # whether a scenario with these features was made for it


NO_TERMINALS = "no terminals"  # counts as a feature here alone
UPPER_LAYER = "the layer of circuits"
LENGTH_LIMIT = "a limit on length"
LAYERS = ("links", "circuits")

# In order of precedence. The keys are public: they stand in files, in links and after --question.
QUESTION_INPUTS = {
    "sites": Inputs({"sources", "weights", LENGTH_LIMIT}, lambda has: "sources" in has),
    "hops": Inputs({"tiers"}, lambda has: "tiers" in has),
    "traffic": Inputs(
        {"demands", "capacities", "metrics"},
        lambda has: "demands" in has and not has.isdisjoint(("capacities", NO_TERMINALS, UPPER_LAYER)),
    ),
    "circuits": Inputs({"circuits"}, lambda has: "circuits" in has and UPPER_LAYER not in has),
    "contact": Inputs(set(), lambda _has: True),
}


def as_question_key(value: object, _name: str = "") -> str:
    if not isinstance(value, str) or value not in QUESTION_INPUTS:
        known = ", ".join(sorted(QUESTION_INPUTS))
        raise InputError(f"There is no question {quoted(value)}. Choose from: {known}.")
    return value


def as_layer(value: object, _name: str = "") -> str | None:
    """The links are the usual layer, which is not saved."""
    if value not in LAYERS:
        raise InputError(f"The layer must be links or circuits, not {quoted(value)}.")
    return "circuits" if value == "circuits" else None


def suggested_question(features: Set[str], has_terminals: bool) -> str:
    has = features if has_terminals else features | {NO_TERMINALS}
    return next(key for key, inputs in QUESTION_INPUTS.items() if inputs.suit(has))


def features_of_others(key: str) -> set[str]:
    """Return the features that belong to the other questions, and that this one may therefore pass over."""
    others = {feature for inputs in QUESTION_INPUTS.values() for feature in inputs.features}
    return others - set(QUESTION_INPUTS[key].features)
