"""Classes of plant: a law with a name, which many elements share, and how well its rate is known."""

from dataclasses import dataclass
from typing import ClassVar

from relcore.errors import InputError, quoted
from relcore.model.fields import REQUIRED, between, declare
from relcore.model.laws import InClass, OwnLaw
from relcore.model.parts import check_fields, check_id, place
from relcore.model.values import as_law

MOST_SPREAD = 1e6


@dataclass(frozen=True, slots=True)
class PlantClass:
    """The odds of all its members share one lognormal factor, with median 1 and 95th percentile `spread`."""

    kind: ClassVar[str] = "class"
    id: str = declare("id", "id", default=REQUIRED)
    failure: OwnLaw = declare("failure law", "law", as_law, default=REQUIRED)
    spread: float | None = declare("spread", "number", between(1, MOST_SPREAD), if_absent=1)

    def __post_init__(self) -> None:
        check_id(self)
        check_fields(self)
        if self.id != self.id.strip():
            raise InputError(f"{place(self)}: its id must not start or end with a space.")
        if self.failure is None:
            raise InputError(f"{place(self)} needs a failure law.")
        if isinstance(self.failure, InClass):
            raise InputError(f"{place(self)} needs a law of its own, not that of {quoted(self.failure.id)}.")

    @property
    def is_uncertain(self) -> bool:
        return (self.spread or 1) > 1
