"""A target in words, and how an answer stands against it."""

from typing import NamedTuple

from relcore.figures import Grade
from relcore.presenting.listings import Fact, Look
from relcore.runs.wording import availability_text, number_text

GRADE_LOOKS: dict[Grade, Look] = {"pass": "good", "fail": "bad", "undecided": "warn"}


class Grading(NamedTuple):
    target: float
    grade: Grade
    remark: str = ""

    @property
    def text(self) -> str:
        """The target, and any remark on it."""
        return f"{target_text(self.target)}: {self.remark}" if self.remark else target_text(self.target)

    @property
    def fact(self) -> Fact:
        return Fact("Target", f"{self.grade}, for {self.text}", GRADE_LOOKS[self.grade])


def target_text(target: float) -> str:
    """
    >>> target_text(1e-5), target_text(1e-20)
    ('99.999% available', 'an unreliability of 1e-20')
    """
    availability = availability_text(target)
    return f"{availability} available" if availability else f"an unreliability of {number_text(target)}"
