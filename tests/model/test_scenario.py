from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relcore import InputError
from relcore.formats.scenario_file import from_document, to_document
from relcore.model import FibreCuts, Fixed, Link, Node, Power, Repairable, Scenario
from relcore.model.law_text import law_text, parse_law
from tests.support import bridge, close, small_scenarios


@pytest.mark.parametrize(
    ("law", "probability"),
    [
        (None, 0.01),
        (Fixed(0.3), 0.3),
        (Power(2, 1.5), 0.002),
        (Repairable(87600, 24), 24 / 87624),
        (FibreCuts(2.7, 12), 12 / (8760 / (2.7 * 0.46) + 12)),
    ],
)
def test_laws(law, probability):
    scenario = Scenario([Node("a"), Node("b")], [Link("1", "a", "b", 460, law)], epsilon=0.01)
    assert scenario.probabilities == close((probability, 0, 0))


@pytest.mark.parametrize(
    ("text", "law"),
    [
        ("1e-4", Fixed(1e-4)),
        ("0,001", Fixed(0.001)),
        (" 0.01 % ", Fixed(1e-4)),
        ("2×10⁻⁵", Fixed(2e-5)),
        ("2 eps^2", Power(2, 2)),
        ("2ε²", Power(2, 2)),
        ("0,5*EPS**1.5", Power(0.5, 1.5)),
        ("ε", Power()),
        ("mttf 8760h mttr 4h", Repairable(8760, 4)),
        ("", None),
    ],
)
def test_laws_as_people_type_them(text, law):
    assert parse_law(text) == law


@pytest.mark.parametrize("text", ["1.5", "-0.1", "often", "nan", "1e-999", "1e999", "1,2,3", "eps^", "150%"])
def test_a_bad_law_is_refused(text):
    with pytest.raises(InputError):
        parse_law(text)


SIZES = st.floats(1e-30, 1e30)


@given(
    st.builds(Fixed, st.floats(0, 1))
    | st.builds(Power, SIZES, SIZES)
    | st.builds(Repairable, SIZES, SIZES)
    | st.builds(FibreCuts, SIZES, SIZES)
)
def test_a_printed_law_reads_back(law):
    assert parse_law(law_text(law)) == law


@given(small_scenarios())
def test_a_scenario_survives_its_document(scenario):
    assert from_document(to_document(scenario)) == scenario


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 4}, "version 4"),
        ({"colour": 1}, "unknown key 'colour'"),
        ({"nodes": [{"id": 1}]}, "id must be a string"),
        ({"nodes": [{"id": "s"}, {"id": "s"}]}, "Two nodes have the id 's'"),
        ({"nodes": [{"id": "s", "x": "1"}]}, "Node 's': x must be a number"),
        ({"links": [{"id": "1", "source": "s"}]}, "Link '1'.*lacks the key 'target'"),
        ({"links": [{"id": "1", "source": "s", "target": "q"}]}, "Link '1' ends at 'q'"),
        ({"links": [{"id": "1", "source": "s", "target": "t", "failure": 1.5}]}, "Link '1'.*from 0 to 1"),
        ({"links": [{"id": "1", "source": "s", "target": "t", "failure": {"a": 2000}}]}, "Link '1'.*above 1"),
        ({"links": [{"id": "1", "source": "s", "target": "t", "failure": {"c": 2}}]}, "unknown key 'c'"),
        ({"links": [{"id": "1", "source": "s", "target": "t", "failure": True}]}, "must be a number"),
        ({"terminals": ["s"]}, "two terminals"),
        ({"terminals": ["s", "s"]}, "twice"),
        ({"terminals": ["s", "q"]}, "terminal 'q'"),
        ({"shocks": [{"id": "d", "links": ["1"]}]}, "Shock 'd'.*'failure'"),
        ({"shocks": [{"id": "d", "failure": 0.1, "links": ["9"]}]}, "Shock 'd' covers '9'"),
        ({"tiers": {"max_hops": [3, 3], "costs": [0, 1, 2]}}, "must rise"),
        ({"tiers": {"max_hops": [3], "costs": [0]}}, "one entry more"),
    ],
)
def test_a_bad_document_is_refused_by_name(change, message):
    with pytest.raises(InputError, match=message):
        from_document(to_document(bridge()) | change)


def test_terminals_by_id_or_by_a_unique_label():
    labelled = [Node("s", "Oslo"), Node("u", "Twin"), Node("v", "Twin"), Node("t", "s")]
    scenario = replace(bridge(), nodes=labelled)
    assert scenario.at(terminals=["t", "Oslo"]).terminals == ("t", "s")
    assert scenario.find_node("s").label == "Oslo"
    with pytest.raises(InputError, match="2 nodes have the label 'Twin'"):
        scenario.at(terminals=["Oslo", "Twin"])
    with pytest.raises(InputError, match="Did you mean 'Oslo'"):
        scenario.at(terminals=["Olso", "t"])


def test_scaling_fixes_every_probability_and_stops_at_one():
    scaled = bridge(epsilon=0.2).scaled(10)
    assert scaled.probabilities == (1,) * 5 + (0,) * 4
    assert bridge().depends_on_epsilon
    assert not scaled.depends_on_epsilon
