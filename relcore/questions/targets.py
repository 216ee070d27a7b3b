"""A target, and whether an answer meets it."""

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, Protocol

from relcore.runs.wording import availability_text, number_text

if TYPE_CHECKING:
    from relcore.questions.sites.sites import Site

Grade = Literal["pass", "fail", "undecided"]
ROUNDING = 1e-12  # so that an answer equal to the target meets it


class Answer(Protocol):
    @property
    def estimate(self) -> float: ...
    @property
    def std_error(self) -> float: ...
    @property
    def bounds(self) -> tuple[float, float]: ...
    @property
    def trusted(self) -> bool: ...


def target_text(target: float) -> str:
    """
    >>> target_text(1e-5), target_text(1e-20)
    ('99.999% available', 'an unreliability of 1e-20')
    """
    availability = availability_text(target)
    return f"{availability} available" if availability else f"an unreliability of {number_text(target)}"


def grade(answer: Answer, target: float) -> Grade:
    """Pass or fail only if all that the answer leaves possible lies on one side."""
    low, high = answer.bounds
    if answer.trusted:
        margin = max(5 * answer.std_error, 1e-3 * answer.estimate)
        low, high = max(low, answer.estimate - margin), min(high, answer.estimate + margin)
    limit = target * (1 + ROUNDING)
    return "pass" if high <= limit else "fail" if low > limit else "undecided"


def overall_grade(sites: Iterable["Site"], target: float) -> Grade:
    """A target binds every site that has any weight."""
    grades = {grade(site, target) for site in sites if site.weight}
    return "fail" if "fail" in grades else "undecided" if "undecided" in grades else "pass"


def tally_text(sites: Iterable["Site"], target: float) -> str:
    counts = Counter(grade(site, target) for site in sites if site.weight)
    if counts["pass"] == counts.total():
        return "every site passes"
    undecided = f", {counts['undecided']:,} undecided" if counts["undecided"] else ""
    return f"{counts['fail']:,} of {counts.total():,} sites fail{'s' * (counts['fail'] == 1)}{undecided}"
