import random

import pytest

from relcore import InputError
from relcore.model import Fixed, Repairable
from relcore.model.goals import read_target
from relcore.model.law_text import parse_failure
from relcore.model.typed import (
    parse_count,
    parse_hours,
    parse_length,
    parse_number,
    parse_seconds,
    parse_share,
)
from relcore.presenting.times import hours_text
from relcore.runs.wording import amount_text, downtime_text, number_text
from tests.support import close


@pytest.mark.parametrize(
    ("read", "texts", "value"),
    [
        (parse_number, "13,000|13 000|13\N{NARROW NO-BREAK SPACE}000|13'000|13,000.0|13.000,0|1.3e4", 13000),
        (parse_number, "1,200,000|1.200.000|1 200 000,0", 1_200_000),
        (parse_number, "1,2|1,20|1.200|1,2000|1,200e0|1,200 × 10^0", 1.2),
        (parse_number, "0,125|,125|1/8", 0.125),
        (parse_number, "1234,567|1,234.567", 1234.567),
        (parse_count, "20,000|20 000|2e4|20_000", 20000),
        (parse_count, str(2**127 + 1), 2**127 + 1),
        (parse_length, "1,200|1,200 km|1200km|1,200,000 m|1 200 KM", 1200),
        (parse_share, "0,001|0,1 %|± 0.1%|1 × 10−3|1 × 10⁻³|1 in 1,000|1/1,000", 0.001),
        (parse_share, "1,250%", 0.0125),
        (parse_hours, "8,760|8,760 h|1 year|8 760", 8760),
        (parse_seconds, "1,200|1,200 s|20 min", 1200),
        (parse_failure, "MTTF 87,600 h, MTTR 4,5 h|MTTF 87,600, MTTR 4.5", Repairable(87600, 4.5)),
        (parse_failure, "99,999% up|1 × 10−5|1 in 100,000", Fixed(1e-5)),
        (read_target, "99,999%", 1e-5),
    ],
)
def test_ways_to_type_a_value(read, texts, value):
    assert [read(text) for text in texts.split("|")] == [value] * len(texts.split("|"))


def test_what_is_printed_reads_back():
    chance = random.Random(1)
    for _ in range(500):
        amount, share = 10 ** chance.uniform(-4, 13), 10 ** chance.uniform(-13, -0.1)
        assert parse_number(amount_text(amount)) == close(amount, 1e-3)
        assert parse_length(f"{amount:,.7g} km") == close(amount, 1e-6)
        assert parse_hours(hours_text(amount)) == close(amount, 1e-2)
        assert parse_share(number_text(share)) == close(share, 1e-3)
        assert parse_failure(f"{downtime_text(share)} a year").value == close(share, 1e-2)


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (parse_number, "many", "'many' is not a number. Write it like 40"),
        (parse_number, "1,20,0", "not a number"),
        (parse_number, "10k", "has a unit"),
        (parse_number, "1e999", "too large"),
        (parse_count, "2.5", "not a whole number"),
        (parse_count, "1.000", "not a whole number"),
        (parse_count, "1e999999", "not a whole number"),
        (parse_length, "4 h", "not a length"),
        (parse_length, "", "not a length"),
        (parse_share, "1e-999", "too small"),
        (parse_share, "often", "like 0.001"),
        (parse_seconds, "1:30", "not a time"),
    ],
)
def test_a_refusal_is_in_the_words_of_the_field(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
