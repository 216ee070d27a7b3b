"""Holding an estimate to other estimates, where the bounds are too wide to judge it.

A narrow sweep can miss a rare kind of failure while all its runs agree. What it misses depends
on its direction, so a sweep the other way, or another method, is the witness that counts.
"""

import math
from dataclasses import replace

from relcore.runs.pilots import Pilots, Trial
from relcore.runs.result import Result
from relcore.runs.trust import PROMISED_ERRORS, PROMISED_SHARE, confirmed
from relcore.runs.wording import number_text

CHECK_SWEEPS = 3
_ROUGHEST_WITNESS = 0.2


class CrossCheck:
    def __init__(self, pilots: Pilots, checks: list[Trial], swept_backwards: bool | None) -> None:
        """`swept_backwards` is the direction of the sweep under test, or None for another method."""
        self._pilots, self._checks, self._swept_backwards = pilots, checks, swept_backwards

    def sharpen(self, result: Result) -> None:
        """Widen the witness's sweep, while that is affordable, until it could show a broken promise."""
        width = max((check.width for check in self._checks if self._is_witness(check)), default=0)
        while (
            width and result.trusted and self._needs_sharpening(result) and self._pilots.can_afford(4 * width)
        ):
            width *= 4
            self._checks.append(self._pilots.sweeps(width, self._swept_backwards is False, CHECK_SWEEPS))

    def review(self, result: Result) -> Result:
        if not result.trusted or result.exact:
            return result
        if confirmed(result.estimate, result.std_error, result.bounds):
            return replace(result, notes=(*result.notes, "The certain bounds confirm the estimate."))
        if against := self._contradiction(result):
            found = number_text(against.result.estimate, 5)
            return _doubted(result, f"A check by {against.name} gave {found}, which does not agree.")
        if self._swept_backwards is not None and self._closest_witness(result) > _ROUGHEST_WITNESS:
            return _doubted(
                result, "Neither the bounds nor an independent estimate confirm the thinned sweep."
            )
        widest = {(check.backwards, bool(check.width) or check.name): check for check in self._checks}
        agreeing = [
            f"{check.name} (to {100 * max(1e-4, closeness):.2g}%)"
            for check in widest.values()
            if (closeness := _closeness(check, result)) < 0.5
        ]
        note = f"Checked against {'; '.join(agreeing)}." if agreeing else "No second method could check it."
        return replace(result, notes=(*result.notes, note))

    def _needs_sharpening(self, result: Result) -> bool:
        if confirmed(result.estimate, result.std_error, result.bounds) or self._contradiction(result):
            return False
        promised = max(PROMISED_SHARE, PROMISED_ERRORS * result.std_error / result.estimate)
        return self._closest_witness(result) > promised

    def _contradiction(self, result: Result) -> Trial | None:
        for check in self._checks:
            gap = check.result.estimate - result.estimate
            allowed = _allowed_gap(check, result)
            # Estimators of rare events err by missing something, so a lower figure tells against
            # the one that gave it. Only plain simulation is as good a witness on that side.
            if gap > allowed or (-gap > allowed and check.name == "crude" and check.result.trusted):
                return check
        return None

    def _closest_witness(self, result: Result) -> float:
        return min(
            (_closeness(check, result) for check in self._checks if self._is_witness(check)), default=math.inf
        )

    def _is_witness(self, check: Trial) -> bool:
        return not check.width or check.backwards != self._swept_backwards


def _allowed_gap(check: Trial, result: Result) -> float:
    error = math.hypot(check.result.std_error, result.std_error)
    return max(PROMISED_ERRORS * error, 0.8 * PROMISED_SHARE * result.estimate)


def _closeness(check: Trial, result: Result) -> float:
    """The share of the estimate to within which the check bears it out; infinite if it does not."""
    gap = abs(check.result.estimate - result.estimate)
    if gap > _allowed_gap(check, result) or not result.estimate:
        return math.inf
    return (gap + 2 * check.result.std_error) / result.estimate


def _doubted(result: Result, doubt: str) -> Result:
    return replace(result, trusted=False, warnings=(*result.warnings, doubt))
