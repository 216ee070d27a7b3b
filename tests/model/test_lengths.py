from relcore.model import Link, Node, Scenario
from relcore.model.lengths import estimate_lengths
from tests.support import close, from_edges


def test_a_chain_is_spread_between_its_ends_and_a_spur_is_never_free():
    nodes = [Node("a", lon=179, lat=0), Node("u"), Node("v"), Node("b", lon=-178, lat=0), Node("s")]
    links = [Link(ends, *ends) for ends in ("au", "uv", "vb", "bs")] + [Link("ab", "a", "b", 400)]
    found = estimate_lengths(Scenario(nodes, links), ["au", "uv", "bs", "ab"])
    lengths = [link.length_km for link in found.scenario.links]
    assert lengths[:2] == close([111, 111])
    assert lengths[2:] == [None, 400, 400]
    assert (found.estimated, found.left) == (("au", "uv", "bs"), ())
    assert "estimates" in found.scenario.cautions[0]
    assert found.scenario.assumptions[0].values == (("au", 111), ("uv", 111), ("bs", 400))


def test_nothing_is_made_up_where_nothing_is_known():
    scenario = from_edges(["ab", "bc"])
    assert estimate_lengths(scenario, scenario.link_index) == (scenario, (), tuple(scenario.link_index))
