"""Sites that are served only within a length, in every analysis."""

import csv
import math
import re
from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relcore
from relcore import InputError
from relcore.formats.scenario_file import from_document, to_document
from relcore.model import Element, Fixed, Link, PlantClass
from relcore.model.laws import HOURS_A_YEAR
from relcore.model.length_limits import length_limit_text, with_typed_length_limit
from relcore.questions.sites.question import SitesQuestion
from relcore.runs.control import Control
from tests import naive
from tests.support import (
    SHARED,
    close,
    from_edges,
    measured_scenarios,
    needs_shared,
    reference_json,
    reference_scenario,
    report_html,
    with_lengths,
)


def by_id(found, field="estimate"):
    return {row.id: getattr(row, field) for row in found.sites}


def cut_off_without(scenario, link):
    return SitesQuestion().harm(relcore.what_if(scenario, links=[link]), Control()).cut_off


def triangle(**fields):
    """From a, b is 100 km away, or 300 km by way of c."""
    plain = from_edges(["ab", "ac", "cb"], sources=("a",), epsilon=0.1, **fields)
    return with_lengths(plain, [100, 150, 150])


@st.composite
def limited_scenarios(draw):
    scenario = draw(measured_scenarios())
    limits = [(3, None), (5, None), (0, None), (None, 1), (None, 1.5), (None, 3), (6, 2)]
    max_km, max_stretch = draw(st.sampled_from(limits))
    sources = scenario.terminals[: draw(st.integers(1, 2))]
    return replace(scenario, sources=sources, max_km=max_km, max_stretch=max_stretch, mttr_hours=2)


def unserved_in(scenario):
    """A function from the elements that are down to the sites that are not served."""
    usual = naive.km_from(scenario, set(), scenario.sources)

    def unserved(failed):
        served = {
            site
            for site, km in naive.km_from(scenario, failed, scenario.sources).items()
            if (scenario.max_km is None or km <= scenario.max_km)
            and (scenario.max_stretch is None or km <= scenario.max_stretch * usual[site])
        }
        return set(scenario.node_index) - served

    return unserved


@pytest.mark.parametrize("name", ["fibre-1", "fibre-2"])
def test_the_reference_answers(name):
    scenario, expected = reference_scenario(f"layers/{name}"), reference_json("layers/answers")[name]
    for limit, key in (
        ({"max_km": 330}, "sites_within_330_km"),
        ({"max_ms": 3.3}, "sites_within_330_km"),
        ({"max_stretch": 2.5}, "sites_within_stretch_2.5"),
    ):
        found = relcore.sites(scenario, **limit)
        assert by_id(found) == close(expected[key], 1e-8)
        assert found.exact


@needs_shared
def test_the_highways_are_proven_within_their_certain_bounds():
    folder = SHARED / "reference" / "layers"
    rows = {
        row.id: row for row in relcore.sites(folder / "highways.json", max_stretch=2, precision=0.01).sites
    }
    for line in csv.DictReader((folder / "highways.tsv").read_text().splitlines(), delimiter="\t"):
        row, low, high = rows[line["site"]], float(line["low"]), float(line["high"])
        assert row.proven
        assert row.proven_range[0] <= high * (1 + 1e-8)
        assert row.proven_range[1] >= low * (1 - 1e-8)
        assert row.estimate == close((low + high) / 2, 0.011)


@settings(max_examples=40)
@given(limited_scenarios())
def test_chances_frequencies_and_importance_match_enumeration(scenario):
    unserved, chance = (
        unserved_in(scenario),
        dict(zip(scenario.elements, scenario.probabilities, strict=True)),
    )
    states = {frozenset(failed): (p, unserved(failed)) for failed, p in naive.outcomes(scenario)}
    truth = {site: float(sum(p for p, out in states.values() if site in out)) for site in scenario.node_index}
    repairs = [  # an element, a site that its repair serves again, and the chance of that state
        (one, site, p)
        for failed, (p, out) in states.items()
        for one in failed
        if chance[one] < 1
        for site in out - states[failed - {one}][1]
    ]
    found = relcore.sites(scenario)
    assert found.exact
    assert by_id(found) == close(truth)
    for row in found.sites:
        if row.estimate < 0.99:
            hourly = float(sum(p for _, site, p in repairs if site == row.id)) / 2
            assert row.per_year == close(HOURS_A_YEAR * hourly, 1e-8)
    for row in relcore.importance(scenario, sites=True):
        own = float(sum(p for one, _, p in repairs if one == row.element))
        total = sum(truth.values())
        assert row.birnbaum * chance[row.element] == pytest.approx(own, rel=1e-8, abs=1e-12 * total)


@settings(max_examples=40)
@given(limited_scenarios())
def test_harm_single_failures_and_cuts_match_enumeration(scenario):
    unserved, chance = (
        unserved_in(scenario),
        dict(zip(scenario.elements, scenario.probabilities, strict=True)),
    )
    certain = {one for one in chance if chance[one] == 1}
    assert set(SitesQuestion().harm(scenario, Control()).cut_off) == unserved(certain)
    assert {(row.kind, row.id): set(row.cut_off) for row in relcore.single_failures(scenario)} == {
        one: unserved(certain | {one}) - unserved(certain) for one in chance
    }
    site, minimal = scenario.terminals[-1], []
    uncertain = [one for one in chance if 0 < chance[one] < 1]
    for size in range(len(uncertain) + 1):
        for cut in map(frozenset, combinations(uncertain, size)):
            if not any(smaller <= cut for smaller in minimal) and site in unserved(certain | cut):
                minimal.append(cut)
    found = relcore.cuts(scenario, 4, site=site)
    assert {frozenset(cut.members) for cut in found} <= set(minimal)
    likeliest = sorted((math.prod(map(chance.get, cut)) for cut in minimal), reverse=True)[:4]
    assert [cut.probability for cut in found] == close(likeliest)


def test_a_chance_of_1e_minus_30_keeps_its_digits():
    ways = with_lengths(from_edges(["ab"] * 4, sources=("a",), epsilon=1e-10), [1, 2, 3, 4])
    assert by_id(relcore.sites(ways, max_stretch=3))["b"] == close(1e-30)
    [too_small] = (row for row in relcore.sites(ways, max_stretch=3, epsilon=1e-110).sites if row.id == "b")
    assert not too_small.exact
    assert too_small.bounds[0] == 0 < too_small.bounds[1] < 1e-299


def test_routes_that_tie_with_the_usual_one_count_whatever_the_rounding():
    two_ways = with_lengths(from_edges(["ac", "ab", "bc"], sources=("a",), epsilon=0.5), [0.3, 0.1, 0.2])
    assert by_id(relcore.sites(two_ways, max_stretch=1))["c"] == close(0.5 * 0.75)
    assert cut_off_without(replace(two_ways, max_stretch=1), "1") == ()


def test_forcing_a_link_down_does_not_change_the_usual_distance():
    assert cut_off_without(triangle(max_stretch=2), "1") == ("b",)
    assert cut_off_without(triangle(max_stretch=3), "1") == ()
    closed = triangle().with_probabilities({Element("link", "1"): 1.0})
    found = relcore.sites(closed, max_stretch=2)
    assert by_id(found)["b"] == 1
    assert "1 of the 3 sites reach no source within the limit even with everything up." in found.notes


def test_a_limit_that_never_binds_changes_no_outage_or_breach():
    plain = triangle(mttr_hours=4).at(1e-3)
    free, limited = (relcore.outages(one, 720, 1, site="b") for one in (plain, replace(plain, max_km=300)))
    assert limited.exact
    assert (limited.per_year, limited.mean_hours, limited.breach) == close(
        (free.per_year, free.mean_hours, free.breach)
    )


def test_the_outages_of_a_site_with_one_short_route_are_that_link_s():
    found = relcore.outages(triangle(mttr_hours=4, max_km=200).at(1e-3), 720, 1, site="b")
    alone = relcore.outages(from_edges(["ab"], mttr_hours=4, epsilon=1e-3), 720, 1)
    assert (found.per_year, found.mean_hours, found.breach) == close((alone.per_year, 4, alone.breach))


def test_uncertain_rates_keep_to_the_limit():
    limited = triangle(max_km=200)
    doubted = replace(limited, classes=(PlantClass("fibre", Fixed(1e-4), spread=3),), link_class="fibre")
    found = relcore.uncertainty(doubted)
    assert (found.low, found.median, found.high) == close((1e-4 / 3, 1e-4, 3e-4), 0.01)


def building(*lengths):
    return [{"id": f"{km} km", "cost": 1, "add": [Link(f"new {km}", "a", "b", km)]} for km in lengths]


def test_only_a_new_link_within_the_limit_is_bought():
    found = relcore.improve(triangle(max_km=200, actions=building(250, 190)), budget=1, sites=True)
    assert found.actions == ("190 km",)
    assert (found.before, found.after) == close((0.2, 0.11))


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"max_km": 200}, "search for new links cannot keep to a limit on length"),
        ({"max_km": 200, "actions": building(None)}, "None km.* adds a link with no length"),
        ({"max_stretch": 2, "actions": building(50)}, "50 km.* may shorten the usual distances"),
    ],
)
def test_what_cannot_keep_to_the_limit_refuses(fields, words):
    with pytest.raises(InputError, match=words):
        relcore.improve(triangle(**fields), budget=1, sites=True)


@pytest.mark.parametrize(
    "analysis",
    [
        relcore.sites,
        relcore.single_failures,
        lambda scenario: cut_off_without(scenario, "1"),
        lambda scenario: relcore.compare(scenario, scenario),
        lambda scenario: relcore.importance(scenario, sites=True),
        lambda scenario: relcore.cuts(scenario, site="b"),
        lambda scenario: relcore.outages(scenario, site="b"),
        report_html,
    ],
)
def test_a_link_with_no_length_is_named(analysis):
    with pytest.raises(InputError, match=r"none is given for link 2 \(a – c\)"):
        analysis(with_lengths(triangle(max_km=200, mttr_hours=1), [1, None, 1]))


def test_the_limit_is_saved_replaced_lifted_and_no_concern_of_other_questions():
    limited = triangle(max_km=200, max_stretch=2)
    assert to_document(limited)["version"] == 3
    assert from_document(to_document(limited)) == limited
    assert by_id(relcore.sites(limited))["b"] == close(0.1)
    assert by_id(relcore.sites(limited, max_km=300))["b"] == close(0.019)
    assert by_id(relcore.sites(limited, max_km=math.inf))["b"] == close(0.019)
    assert relcore.estimate(limited, terminals=["a", "b"]).estimate == close(0.019)


def test_the_report_says_the_limit_and_that_it_changed():
    page = report_html(triangle(max_km=200, mttr_hours=4), baseline=triangle(mttr_hours=4))
    assert "has no route to a within 200 km (2 ms)" in page
    assert re.search(r"limit on length.*none.*200 km", page)


@pytest.mark.parametrize(
    ("typed", "limits"),
    [
        ("1,200", (1200, None)),
        ("500 m", (0.5, None)),
        ("3,3ms", (330, None)),
        ("2.5×", (None, 2.5)),
        ("1 X and 4 ms and 300 km", (300, 1)),
        (" ", (None, None)),
    ],
)
def test_a_typed_limit_and_its_printed_form_read_alike(typed, limits):
    limited = with_typed_length_limit(triangle(max_km=7), typed)
    assert (limited.max_km, limited.max_stretch) == limits
    for is_brief in (False, True):
        assert with_typed_length_limit(triangle(), length_limit_text(limited, is_brief)) == limited


@pytest.mark.parametrize("typed", ["far", "0.5x", "-3 km", "3 s", "50%", "x"])
def test_a_bad_limit_is_quoted(typed):
    with pytest.raises(InputError, match=typed):
        with_typed_length_limit(triangle(), typed)
