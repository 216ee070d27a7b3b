"""Small files shaped like those in public reports, against the values in field/expected.tsv."""

from pathlib import Path

import pytest

import relcore
from relcore import InputError
from tests.formats.helpers import lengths, read, unreliability
from tests.formats.test_planners_tables import rows_of
from tests.support import close

FIELD = Path(__file__).parent / "field"

# The option that the question names, and that gives the expected value.
ANSWERS = {
    "outage-log.csv": ("log of outages.* --drop 'repeated'", {"drop": "repeated"}),
    "rates-by-type.xlsx": (
        "--column 'lambda=failures_per_km_year'",
        {"columns": {"lambda": "failures_per_km_year", "r": "mttr_hours"}},
    ),
    "segments.csv": ("--column 'Segments=shared_risk'", {"columns": {"Segments": "shared_risk"}}),
}


@pytest.mark.parametrize("row", rows_of(FIELD / "expected.tsv"), ids=lambda row: row["file"])
def test_each_is_read_right_or_asked_about(row):
    name, data = row["file"], (FIELD / row["file"]).read_bytes()
    words, options = ANSWERS.get(name, ("", {}))
    if options:
        assert row["must"] == "read or ask"
        with pytest.raises(InputError, match=words):
            read(data, name)
    imported = read(data, name, **options)
    scenario = imported.scenario
    assert len(scenario.links) == int(row["links"])
    if row["km"]:
        assert sum(lengths(imported)) == close(float(row["km"]), 0.01)
    if row["terminals"]:
        terminals = scenario.node_index if row["terminals"] == "all" else row["terminals"].split(",")
        assert unreliability(scenario, *terminals) == close(float(row["unreliability"]), 1e-8)
    if row["shortfall"] == "fits":
        assert any(link.capacity for link in scenario.links)
        assert relcore.traffic(scenario).already_short is None
    elif row["shortfall"]:
        assert relcore.traffic(scenario).shortfall.estimate == close(float(row["shortfall"]), 1e-8)


def test_a_column_of_spans_gives_the_ids():
    link = relcore.load(FIELD / "span-ids.csv").links[3]
    assert (link.id, link.source, link.target) == ("1", "Beta", "Spur")


def test_a_straight_segment_shares_a_duct_with_a_dense_line():
    assert [duct.length_km for duct in relcore.ducts(FIELD / "duct-straight-segment.geojson")] == [143]
