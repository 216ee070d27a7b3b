"""The sizes past which input is refused."""

from relcore.errors import InputError

MAX_FILE_BYTES = 20 * 1000 * 1000
MAX_NESTING = 100
MAX_ROUTE_DEGREES = 45_000  # of all routes together, where they are followed on the ground
MAX_PATHS = 8  # of one circuit: its exact sum has up to 2^8 terms
MAX_RESTORED = 2000  # circuits with no path, in one answer
MAX_COUNTS = {
    "nodes": 50_000,
    "links": 100_000,
    "shocks": 100_000,
    "demands": 250_000,
    "classes": 1000,
    "circuits": 50_000,
    "actions": 20_000,
    "windows": 2000,
}


def check_count(what: str, count: int) -> None:
    if count > MAX_COUNTS[what]:
        raise InputError(f"Too many {what}: the limit is {MAX_COUNTS[what]:,}.")
