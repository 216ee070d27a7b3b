"""Values that were assumed or estimated rather than given. Each mark lapses once its value changes."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from relcore.errors import InputError, quoted
from relcore.model.fields import Field, numbers_of
from relcore.model.kinds import PART_TYPES
from relcore.model.numbers import real

_MOST_NAMED = 10


@dataclass(frozen=True, slots=True)
class Assumption:
    """One number of some parts, as it was assumed. With no `kind`, it is a check that was accepted."""

    kind: str  # of the parts
    field: str
    values: tuple[tuple[str, float], ...]  # each part's id, and the value that was assumed for it
    # What the user reads. {links} or the like stands for their count, and {ids} for the first few ids.
    wording: str
    only_for_laws: bool = False  # it is worth saying only while a law by length rests on these values
    accepted: bool = False  # the user has read it, so answers no longer repeat it as a check

    @property
    def declared(self) -> Field:
        return numbers_of(PART_TYPES[self.kind])[self.field]

    @property
    def text(self) -> str:
        if not self.kind:
            return self.wording
        count = len(self.values)
        ids = ", ".join(name for name, _ in self.values[:_MOST_NAMED]) + (
            ", …" if count > _MOST_NAMED else ""
        )
        parts = f"{count:,} {self.kind}{'' if count == 1 else 's'}"
        return self.wording.replace(f"{{{self.kind}s}}", parts).replace("{ids}", ids)

    def remapped(self, new_ids: Mapping[str, str | None]) -> "Assumption":
        renamed = ((new_ids.get(name, name), value) for name, value in self.values)
        return replace(self, values=tuple((name, value) for name, value in renamed if name is not None))


def assume(
    kind: str,
    field: str,
    values: Mapping[str, Any],
    wording: str,
    only_for_laws: bool = False,
    accepted: bool = False,
) -> Assumption:
    """Return an assumption from values by id, checked as if it came from a file."""
    if not isinstance(kind, str) or kind not in PART_TYPES:
        raise InputError(f"Its kind must be one of {', '.join(PART_TYPES)}, not {quoted(kind)}.")
    if not isinstance(field, str) or field not in numbers_of(PART_TYPES[kind]):
        raise InputError(f"A {kind} has no number {quoted(field)} that could be assumed.")
    if not isinstance(values, Mapping):
        raise InputError(f"Its values must be numbers by id, not {quoted(values)}.")
    if not isinstance(wording, str):
        raise InputError(f"Its wording must be text, not {quoted(wording)}.")
    checked = tuple((name, real(value, "An assumed value")) for name, value in values.items())
    return Assumption(kind, field, checked, wording, bool(only_for_laws), bool(accepted))


def accepted_check(text: str) -> Assumption:
    return Assumption("", "", (), text, accepted=True)


def still_holding(
    assumptions: Iterable[Assumption], parts_by_id: Callable[[str], Mapping[str, object]]
) -> tuple[Assumption, ...]:
    """Keep the marks of parts that still have the assumed value. Assumptions of one wording become one."""
    holding: dict[Assumption, dict[str, float]] = {}
    for one in assumptions:
        if not isinstance(one, Assumption):
            raise InputError(f"{quoted(one)} is not an assumption.")
        parts, field = parts_by_id(one.kind) if one.kind else {}, one.field
        values = holding.setdefault(replace(one, values=()), {})
        values.update(pair for pair in one.values if getattr(parts.get(pair[0]), field, None) == pair[1])
    return tuple(
        replace(one, values=tuple(values.items()))
        for one, values in holding.items()
        if values or not one.kind
    )
