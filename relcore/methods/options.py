"""The options that a method declares, checked the same way from Python, the terminal and the page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from relcore.errors import InputError, quoted
from relcore.model.numbers import positive, whole
from relcore.model.typed import parse_number

_SWITCH_WORDS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


@dataclass(frozen=True)
class Option:
    name: str
    kind: Literal["whole", "number", "switch", "choice", "text", "link sets"]
    default: Any
    help: str
    low: int = 1
    high: int = 2**31 - 1
    choices: tuple[str, ...] = ()

    def check(self, value: Any) -> Any:
        """The value to use, from a Python value or from text. Link sets are typed as "1,4; 2,5"."""
        subject = f"The option {self.name}"
        if value is None or value == "":
            return self.default
        if self.kind == "text":
            return str(value)
        if self.kind == "link sets":
            return _link_sets(value, subject)
        if self.kind == "choice":
            if value not in self.choices:
                raise InputError(f"{subject} must be one of {', '.join(self.choices)}, not {quoted(value)}.")
            return value
        if self.kind == "switch":
            if str(value).lower() not in _SWITCH_WORDS:
                raise InputError(f"{subject} must be true or false, not {quoted(value)}.")
            return _SWITCH_WORDS[str(value).lower()]
        try:
            number = parse_number(value) if isinstance(value, str) else value
        except InputError:
            raise InputError(f"{subject} must be a number, not {quoted(value)}.") from None
        checked = whole(number, subject, self.low) if self.kind == "whole" else positive(number, subject)
        if checked > self.high:
            raise InputError(f"{subject} must be at most {self.high:,}, not {quoted(value)}.")
        return checked


REDUCE = Option("reduce", "switch", False, "Merge series and parallel links and drop irrelevant parts first.")


def check_options(method: str, declared: Sequence[Option], given: Mapping[str, Any]) -> dict[str, Any]:
    """A value for every declared option."""
    names = [option.name for option in declared]
    for name in given:
        if name not in names:
            raise InputError(f"The method {method} has no option {quoted(name)}. It has: {', '.join(names)}.")
    return {option.name: option.check(given.get(option.name)) for option in declared}


def _link_sets(value: Any, subject: str) -> tuple[tuple[str, ...], ...]:
    if isinstance(value, str):
        value = [[name.strip() for name in text.split(",")] for text in value.split(";") if text.strip()]
    if not isinstance(value, list | tuple) or not all(isinstance(ids, list | tuple) for ids in value):
        raise InputError(f'{subject} must be lists of link ids, such as "1,4; 2,5", not {quoted(value)}.')
    return tuple(tuple(str(name) for name in ids) for ids in value)
