"""Scenarios and comparisons that many tests share."""

import csv
import gzip
import json
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import strategies as st

import relcore
from relcore.formats.scenario_file import from_document
from relcore.model import Fixed, Link, Node, Scenario, Shock

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "tests" / "reference"
SHARED = ROOT.parent / "shared"
_NO_SHARED = "it needs others' data, which is not beside the checkout"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason=_NO_SHARED)
_OTHERS_DATA = {"medium/cogentco", "medium/cogentco-all-terminal", "large/kdl", "questions/germany50"}


def reference_json(name):
    """`tests/reference/NAME.json`, gzipped or not. Others' data is in `SHARED`, or the test skips."""
    name = name.removesuffix(".json")
    if name in _OTHERS_DATA:
        if not SHARED.is_dir():
            pytest.skip(_NO_SHARED)
        return json.loads((SHARED / "reference" / f"{name}.json").read_bytes())
    path = REFERENCE / f"{name}.json"
    return json.loads(
        path.read_bytes() if path.exists() else gzip.decompress(Path(f"{path}.gz").read_bytes())
    )


def reference_scenario(name):
    """A scenario such as "traps/q8-one-shock", at its own ε."""
    return from_document(reference_json(name))


class Reference(NamedTuple):
    """A scenario whose value at this ε lies between `low` and `high`."""

    file: str
    epsilon: float
    low: float
    high: float

    @property
    def scenario(self):
        return reference_scenario(self.file).at(self.epsilon)

    def __str__(self):
        return f"{Path(self.file).stem}-{self.epsilon:g}"


def references(*folders):
    """The reference rows under these folders, the same with or without others' data."""
    with (REFERENCE / "values.tsv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["file"].split("/")[0] in folders]
    return [Reference(row["file"], *(float(row[key]) for key in ("epsilon", "low", "high"))) for row in rows]


def close(value, rel=1e-10):
    return pytest.approx(value, rel=rel, abs=0)


def keeps_promise(result, low, high=None):
    """Whether the estimate is within five standard errors or 0.1% of a truth between `low` and `high`."""
    truth = min(max(result.estimate, low), high or low)
    return abs(result.estimate - truth) <= max(5 * result.std_error, 1e-3 * truth)


def from_edges(edges, terminals="all", **fields):
    """A scenario from (source, target) pairs, with links numbered from 1."""
    edges = [(str(source), str(target)) for source, target, *_ in edges]
    return Scenario(
        nodes=[Node(name) for name in dict.fromkeys(end for edge in edges for end in edge)],
        links=[Link(str(number), *edge) for number, edge in enumerate(edges, 1)],
        terminals=terminals if terminals == "all" else [str(terminal) for terminal in terminals],
        **fields,
    )


def report_html(scenario, **options):
    with tempfile.TemporaryDirectory() as folder:
        relcore.report(scenario, f"{folder}/report.html", **options)
        return Path(folder, "report.html").read_text("utf-8")


def bridge(**fields):
    return from_edges(["su", "sv", "uv", "ut", "vt"], "st", **fields)


@st.composite
def small_scenarios(draw, shared=True, probabilities=(0.5, 0.3, 0.1, 1e-3, 1e-7, 0.0, 1.0), most_links=8):
    """Multigraphs small enough to enumerate; with `shared`, also shocks and failing nodes."""
    laws = st.sampled_from(probabilities).map(Fixed)
    names = [f"n{number}" for number in range(draw(st.integers(2, 6)))]
    node = st.sampled_from(names)
    # Most start from a tree, or nearly all would have their terminals apart.
    ends = [(name, draw(st.sampled_from(names[:place]))) for place, name in enumerate(names) if place]
    ends = ends[draw(st.sampled_from([0, 0, 0, 0, 1])) :]
    extra = draw(st.integers(1, max(1, most_links - len(ends))))
    ends = draw(st.permutations(ends + [(draw(node), draw(node)) for _ in range(extra)]))
    links = [Link(f"l{number}", *pair, failure=draw(laws)) for number, pair in enumerate(ends)]
    failing = draw(st.sets(node, max_size=2)) if shared else set()
    shocks = [
        Shock(
            f"s{number}",
            draw(laws),
            draw(st.lists(st.sampled_from([link.id for link in links]), max_size=3, unique=True)),
            draw(st.lists(node, max_size=1)),
        )
        for number in range(draw(st.integers(0, 2)) if shared else 0)
    ]
    return Scenario(
        nodes=[Node(name, failure=draw(laws) if name in failing else None) for name in names],
        links=links,
        shocks=shocks,
        terminals=draw(st.lists(node, min_size=2, unique=True)),
    )


def with_lengths(scenario, lengths):
    links = [replace(link, length_km=km) for link, km in zip(scenario.links, lengths, strict=True)]
    return replace(scenario, links=links)


@st.composite
def measured_scenarios(draw):
    """Small scenarios whose lengths are whole, so that routes often tie with each other and with a limit."""
    scenario = draw(small_scenarios(probabilities=(0.5, 0.3, 0.1, 1e-3, 1e-7, 1e-15, 0.0, 1.0), most_links=7))
    return with_lengths(scenario, [draw(st.integers(0, 4)) for _ in scenario.links])
