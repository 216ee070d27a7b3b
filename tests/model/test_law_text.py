import pytest

from relcore import InputError
from relcore.model import FibreCuts, Fixed, Repairable
from relcore.model.law_text import parse_failure, parse_law
from relcore.model.typed import parse_hours
from tests.support import close


@pytest.mark.parametrize(
    ("texts", "law"),
    [
        (
            "1/1000|1 in 1,000|1 / 1.000|1/10^3|1000 ppm|three nines|3x9|3 9s|SLA 99,9 %|0.999 up",
            Fixed(0.001),
        ),
        ("876 h/year|876h a year|downtime 73 h per month|2:24/day", Fixed(0.1)),
        (
            "MTBF 2 years, MTTR 90 min|0.5/year; MTTR 1:30|0,5 outages a year, MTTR 1h30",
            Repairable(17520, 1.5),
        ),
        ("5000 FIT, MTTR 4|FIT=5000 MTTR=4 h", Repairable(200000, 4)),
        ("3 cuts, MTTR 12 h|0.003/km/year, MTTR 12|0.3 cuts per 100 km-yr, MTTR 0.5 d", FibreCuts(3, 12)),
        ("0 FIT, MTTR 4 h", Fixed(0)),
    ],
)
def test_every_form_of_failure_data(texts, law):
    for text in texts.split("|"):
        found = parse_law(text)
        assert type(found) is type(law), text
        assert found.probability(0, 100) == close(law.probability(0, 100)), text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("5000 FIT", "needs a time to repair"),
        ("2/year", "needs a time to repair"),
        ("53 min", "53 min/year"),
        ("1/0", "not a number"),
        ("2 years/year", "from 0 to 1"),
        ("99.9 up", "a percentage with %"),
        ("MTTF 8,760 h, MTTR 4 h", "could be 8760 or 8.760"),
        ("MTTF 1 year, MTTR soon", "not a duration"),
    ],
)
def test_what_is_missing_is_named(text, message):
    with pytest.raises(InputError, match=message):
        parse_law(text)


def test_a_failure_that_looks_like_an_availability_is_queried():
    with pytest.raises(InputError, match=r"Type “99.9% up”, or “99.9% down”"):
        parse_failure("99.9%")
    assert [parse_failure(text).value for text in ("99.9% up", "99.9% down", "1")] == [0.001, 0.999, 1]


@pytest.mark.parametrize("text", ["5 m", "4:75", "10%", "4 h or so", ""])
def test_what_is_no_duration(text):
    with pytest.raises(InputError, match="not a duration"):
        parse_hours(text)
