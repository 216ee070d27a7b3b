"""How often and how long, in words."""

from relcore.runs.wording import number_text


def how_often_text(per_year: float) -> str:
    """
    >>> how_often_text(4.448), how_often_text(0.0082), how_often_text(0)
    ('4.45 times a year', 'once in 122 years', 'never')
    """
    if not per_year:
        return "never"
    return f"{_figure(per_year)} times a year" if per_year >= 1 else f"once in {_figure(1 / per_year)} years"


def hours_text(hours: float) -> str:
    """
    >>> hours_text(0.25), hours_text(7.84), hours_text(120)
    ('15 min', '7.84 h', '5 days')
    """
    for unit, length, least in (("years", 8760, 2), ("days", 24, 3), ("h", 1, 1), ("min", 1 / 60, 1)):
        if hours >= least * length:
            return f"{_figure(hours / length)} {unit}"
    return f"{_figure(3600 * hours)} s"


def _figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.0f}" if 1e3 <= value < 1e9 else number_text(value, 3)
