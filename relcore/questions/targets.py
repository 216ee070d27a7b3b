"""A target, and whether an answer meets it."""

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, Protocol

from relcore.errors import InputError, quoted
from relcore.model import Fixed
from relcore.model.law_text import law_from_availability, parse_law
from relcore.model.numbers import real
from relcore.runs.wording import availability_text, number_text

if TYPE_CHECKING:
    from relcore.questions.sites.sites import Site

Grade = Literal["pass", "fail", "undecided"]
MONTH_HOURS = 720.0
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


def read_target(target: float | str) -> float:
    """The most unreliability that is allowed. From a half up, a figure is taken as an availability.

    >>> read_target("99.999%"), read_target("five nines"), read_target("1e-5"), read_target(0.999)
    (1e-05, 1e-05, 1e-05, 0.001)
    """
    text = target if isinstance(target, str) else repr(real(target, "The target", 0, 1))
    try:
        law = parse_law(text)
        if isinstance(law, Fixed) and law.value >= 0.5:
            law = law_from_availability(text)
    except InputError:
        law = None
    if not isinstance(law, Fixed) or law.value == 0:
        raise InputError(
            f"{quoted(target)} is not a target. Write it like 99.999%, five nines, 5 min/year or 1e-5, "
            "and allow some failure."
        )
    return law.value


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
