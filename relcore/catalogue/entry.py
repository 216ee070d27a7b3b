"""An entry of the catalogue, and where the lists of them are kept."""

import csv
from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).parent.parent
# Inside the package in a wheel, and beside it in a checkout.
TOPOLOGIES = (_PACKAGE if (_PACKAGE / "topologies").is_dir() else _PACKAGE.parent) / "topologies"


class Entry(NamedTuple):
    name: str
    title: str
    group: str
    description: str
    credit: str


def read_index(name: str) -> list[dict[str, str]]:
    with (TOPOLOGIES / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", restval=""))
