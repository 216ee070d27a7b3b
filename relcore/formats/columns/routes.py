"""Routes in cells: WKT, or longitudes and latitudes in a list of any punctuation."""

import re

from relcore.model.regions import Point

_WKT = re.compile(r"(?is)(?:srid=4326;)?\s*(?:multi)?linestring\s*z?m?\s*(\(.*\))\s*")
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_LIST = re.compile(rf"[\s\[(]*+(?:(?>{_NUMBER})(?:[\s,;|()\[\]]++|$)){{4,}}+")


def route_in(cell: object) -> list[Point]:
    """Return no points for a cell that holds no route in degrees."""
    text = str(cell)
    if wkt := _WKT.fullmatch(text):
        text = wkt[1]
    if not _LIST.fullmatch(text):
        return []
    parts = [_points(part) for part in re.split(r"\]\s*\]\s*,|(?<=\))\s*," if wkt else r"\]\s*\]\s*,", text)]
    if not all(
        len(part) > 1 and all(abs(lon) <= 360 and abs(lat) <= 90 for lon, lat in part) for part in parts
    ):
        return []
    if len(parts) == 1:
        return parts[0]
    from relcore.formats.maps.stitching import one_route  # with SciPy, which few tables need

    return one_route(parts)


def _points(text: str) -> list[Point]:
    """The punctuation changes after a point's last number, which may be a height."""
    numbers = [float(number) for number in re.findall(_NUMBER, text)]
    gaps = [gap.strip() for gap in re.split(_NUMBER, text, maxsplit=5)[1:5]]
    size = next((at + 1 for at, gap in enumerate(gaps) if gap != gaps[0] and at + 1 < len(numbers)), 2)
    return [] if len(numbers) % size else list(zip(numbers[::size], numbers[1::size], strict=True))
