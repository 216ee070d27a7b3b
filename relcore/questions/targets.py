"""A target in words, and how an answer stands against it."""

from collections import Counter
from collections.abc import Iterable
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


def grading_of(target: float, grades: Iterable[Grade], noun: str) -> Grading:
    """Return the grade of rows that must all meet the target."""
    counts = Counter(grades)
    if counts["pass"] == counts.total():
        return Grading(target, "pass", f"every {noun} passes")
    tally = f"{counts['fail']:,} of {counts.total():,} {noun}s {'fails' if counts['fail'] == 1 else 'fail'}"
    if counts["undecided"]:
        tally += f", {counts['undecided']:,} undecided"
    return Grading(target, "fail" if counts["fail"] else "undecided", tally)
