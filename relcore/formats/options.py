"""What the user can say about a file, where reading it takes a guess."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from relcore.errors import InputError, quoted

COLUMN_MEANINGS = {
    "ignore": "Not used",
    "failure": "Failure probability",
    "failure_percent": "Failure probability, in percent",
    "availability": "Availability",
    "availability_percent": "Availability, in percent",
    "mttf_hours": "MTTF, in hours",
    "mttr_hours": "MTTR, in hours",
    "length_km": "Length, in km",
    "length_miles": "Length, in miles",
    "shared_risk": "Shared-risk groups",
    "source": "One end of the link",
    "target": "The other end of the link",
    "id": "The link's id",
}


@dataclass(frozen=True)
class ImportOptions:
    both_directions: Literal["guess", "pair", "keep"] = "guess"
    columns: Mapping[str, str] = field(default_factory=dict)  # name -> a key of COLUMN_MEANINGS
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.both_directions not in ("guess", "pair", "keep"):
            given = quoted(self.both_directions)
            raise InputError(f"The option for both directions must be guess, pair or keep, not {given}.")
        if not isinstance(self.columns, Mapping):
            raise InputError(f"The columns must map names to meanings, not be {quoted(self.columns)}.")
        for name, meaning in self.columns.items():
            if not isinstance(meaning, str) or meaning not in COLUMN_MEANINGS:
                raise InputError(
                    f"The column {quoted(name)} cannot mean {quoted(meaning)}. "
                    f"Choose from: {', '.join(COLUMN_MEANINGS)}."
                )
