"""Prices as they are written: with a currency, in thousands or millions, or per km."""

import re
from collections.abc import Sequence

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import could_be_grouped, decimal_mark, read_number
from relcore.formats.notes import listed

_CODES = "EUR USD GBP CHF JPY CNY INR NGN CAD AUD NZD SEK NOK DKK PLN CZK BRL MXN ZAR KES"
_CURRENCY = re.compile(rf"[€$£¥₹₦]|(?<![A-Z])(?:{_CODES.replace(' ', '|')})(?![A-Z])")
_SIGNS = {"€": "EUR", "£": "GBP", "₹": "INR", "₦": "NGN"}
_PER_KM = re.compile(r"(?i) ?(?:/|per |a ) ?km$")
_MULTIPLES = {"": 1, "k": 1e3, "thousand": 1e3, "m": 1e6, "mio": 1e6, "million": 1e6, "bn": 1e9}
_AMOUNT = re.compile(r"(?i)(.*?) ?(k|m|mio|thousand|million|bn)?")
_HEADED_MULTIPLE = re.compile(r"(?i)\b(k|m|mio|thousand|million|bn)s?\b")


class PriceReader:
    def __init__(self, columns: Sequence[tuple[str, Sequence[str]]]) -> None:
        """Each column is its heading and its cells."""
        texts = [text for heading, cells in columns for text in (heading, *cells)]
        currencies = {_SIGNS.get(sign, sign) for text in texts for sign in _CURRENCY.findall(text)}
        if any(code.endswith("D") for code in currencies):
            currencies.discard("$")
        if len(currencies) > 1:
            raise InputError(f"The costs are in several currencies: {listed(sorted(currencies))}.")
        for heading, _ in columns:
            if re.search(r"(?i)(?:\(|\bin )km\b", heading):
                raise InputError(
                    f"{quoted(heading)} is a length, and not a price. For a price, write “per km”."
                )
        self._mark = decimal_mark(_bare(text) for text in texts)

    def __call__(self, cell: str, heading: str) -> tuple[float, bool]:
        """Return the price, and whether the cell says that it is per km."""
        amount = _AMOUNT.fullmatch(_bare(cell))
        if amount is None or re.search(r"(?i)\d ?km$", cell):
            raise InputError(f"{quoted(cell)} is a length, and not a price.")
        headed = _HEADED_MULTIPLE.search(_CURRENCY.sub(" ", heading))
        multiple = amount[2] or (headed[1] if headed else "")
        if not amount[2] and self._mark is None and could_be_grouped(amount[1]):
            # No price has three decimals, unless it is in thousands or millions already.
            digits = amount[1] if multiple else re.sub("[.,]", "", amount[1])
        else:
            digits = amount[1]
        price = float(read_number(digits, self._mark)) * _MULTIPLES[multiple.lower()]
        return float(f"{price:.15g}"), bool(_PER_KM.search(cell))


def _bare(text: str) -> str:
    return _CURRENCY.sub("", _PER_KM.sub("", text)).strip()
