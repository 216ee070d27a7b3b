"""What a run returns."""

from dataclasses import dataclass, field, replace
from typing import Any

from relcore.figures import NORMAL_95, Figure, Interval, Rated, fields_of_figure
from relcore.messages import Message, kind_of
from relcore.tabular import Tabular, as_plain

NOT_CHECKED = Message("Nothing has confirmed the estimate yet: the bounds are too far apart.", "unconfirmed")


@dataclass(frozen=True, kw_only=True)
class TierResult(Rated):
    """The probability of one range of hop distances. Its standing is its own, and not the cost's."""

    PUBLIC = "name cost probability interval bounds exact trusted proven"

    name: str
    cost: float
    probability: float
    interval: Interval
    bounds: Interval = (0.0, 1.0)  # these hold for certain


@dataclass(frozen=True, kw_only=True)
class Result(Figure, Tabular):
    """The unreliability or, with tiers, the expected cost, and how far to believe it.

    Attributes
    ----------
    method, epsilon, seed, samples
        What ran.
    seconds : float
        Without compilation.
    estimate, std_error : float
        The method's own figures. An estimate of 0 that is not `exact` means that nothing was seen.
    interval : (float, float)
        The 95% confidence interval, kept within what is possible.
    relative_error : float or None
        The papers' RE: one sample's standard deviation over the estimate.
    wnrv : float or None
        The work-normalised relative variance: (`std_error` / `estimate`)² × CPU seconds.
    exact : bool
        Whether the estimate is the true value, but for rounding.
    bounds : (float, float)
        These hold for certain, whether or not the estimate is trusted.
    trusted : bool
        It promises an estimate within five standard errors or 0.1% of the truth.
    proven : bool
        That promise follows from an exact value, from certain bounds or from 99.99% confidence limits,
        rather than from estimates that agree.
    warnings : tuple of str
        Why it is not trusted, and what else to check.
    notes : tuple of str
        What the method did.
    tiers : tuple
        With tiers, each one's `name`, `cost`, `probability`, `interval`, `bounds` and standing.

    Examples
    --------
    >>> import relcore
    >>> result = relcore.estimate("dodecahedron", epsilon=1e-6)
    >>> f"{result.estimate:.3g}", result.trusted, result.proven
    ('2e-18', True, True)
    >>> result.to_pandas().loc[0, "method"]
    'auto'
    """

    PUBLIC = (
        "method epsilon seed samples seconds estimate std_error interval relative_error wnrv exact bounds "
        "trusted proven warnings notes tiers"
    )

    method: str
    epsilon: float
    seed: int
    samples: int
    seconds: float
    interval: Interval
    relative_error: float | None
    wnrv: float | None
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    tiers: tuple[TierResult, ...] = ()
    function_key: int = field(default=0, repr=False, compare=False)  # see `Method`
    seal: tuple[Any, ...] = field(default=(), repr=False, compare=False)  # its claims, as they were computed

    def to_dict(self) -> dict[str, Any]:
        """The fields as plain data, as `--json` prints them."""
        return as_plain(self)


def sealed(result: Result) -> Result:
    return replace(result, seal=_claims(result))


def is_sealed(result: Result) -> bool:
    """Whether its figures and its standing are the library's own, and not put in by hand."""
    return result.seal == _claims(result)


def _claims(result: Result) -> tuple[Any, ...]:
    return result.estimate, result.std_error, result.relative_error, result.bounds, result.standing


def lacks_only_a_check(result: Result) -> bool:
    """Whether nothing tells against the estimate, so that a second opinion could make it trusted."""
    return list(map(kind_of, result.warnings)) == ["unconfirmed"]


def result_of(figure: Figure, method: str, epsilon: float, seed: int, **more: Any) -> Result:
    """Return the result for a figure that no one run of samples gave."""
    low, high = figure.bounds
    if figure.trusted:
        margin = NORMAL_95 * figure.std_error
        low, high = max(low, figure.estimate - margin), min(high, figure.estimate + margin)
    unsampled: dict[str, Any] = {
        "samples": 0,
        "seconds": 0.0,
        "interval": (low, high),
        "relative_error": None,
        "wnrv": None,
    }
    fields = fields_of_figure(figure) | unsampled | more
    return sealed(Result(method=method, epsilon=epsilon, seed=seed, **fields))
