import pytest

from relcore import Link, Node, Scenario
from relcore.formats.writing import scenario_bytes
from tests.formats.helpers import chances, ends, lengths, read, says

BOTH_WAYS = "from,to\na,b\nb,a\nb,c\nc,b\n"
MOSTLY_ONCE = "from,to\na,b\nb,c\nc,d\nb,a\n"


def test_links_listed_both_ways_are_paired_unless_told_otherwise():
    assert ends(read(BOTH_WAYS)) == [("a", "b"), ("b", "c")]
    assert says(read(BOTH_WAYS).notes, "2 links listed in both directions became one link each")
    assert len(ends(read(BOTH_WAYS, both_directions="keep"))) == 4


def test_a_missing_way_back_does_not_double_the_rest():
    imported = read(BOTH_WAYS + "c,a\n")
    assert len(ends(imported)) == 3
    assert says(imported.cautions, "1 link listed only once")


def test_a_file_that_lists_each_once_keeps_each_and_says_so():
    assert len(ends(read(MOSTLY_ONCE))) == 4
    assert says(read(MOSTLY_ONCE).cautions, "row 2 is the first")
    assert len(ends(read(MOSTLY_ONCE, both_directions="pair"))) == 3


def test_an_undirected_file_may_draw_parallel_links_either_way():
    assert len(ends(read("graph { a -- b; b -- a; b -- c }"))) == 3
    assert len(ends(read("digraph { a -> b; b -> a; b -> c }"))) == 2


def test_parallel_links_pair_like_with_like():
    imported = read("from,to,km,failure\na,b,10,0.1\na,b,20,0.2\nb,a,20,0.2\nb,a,10,0.1\na,a,1,1")
    assert (lengths(imported), chances(imported)) == ([10, 20], [0.1, 0.2])
    assert says(imported.notes, "Dropped 1 link from a node to itself")
    assert not imported.cautions


def test_a_pair_takes_the_worse_of_its_directions():
    imported = read("from,to,failure,srlg\na,b,0.1,east\nb,a,0.3,west")
    assert chances(imported) == [0.3]
    assert [shock.links for shock in imported.scenario.shocks] == [("1",), ("1",)]
    assert says(imported.cautions, "The larger was used")


def test_circuits_with_their_own_ids_stay_two_and_one_id_makes_one():
    rows = "\n1,a,b\n2,b,a\n3,b,c\n4,c,b\n5,c,a\n6,a,c"
    assert len(ends(read("Circuit ID,from,to" + rows))) == 6
    assert len(ends(read("id,from,to" + rows))) == 3  # an export that numbers its rows
    assert read("id,from,to" + rows).cautions
    assert len(ends(read("id,from,to\nx,a,b\ny,b,c\nz,c,d\nx,b,a"))) == 3
    assert len(ends(read("?SNDlib\nNODES (\na\nb\n)\nLINKS (\nL1 ( a b )\nL2 ( b a )\n)"))) == 2


NODES = '<node id="1"/><node id="2"/><node id="3"/>'


def edges(arc):
    """Two parallel edges drawn either way, an arc with its way back, and an arc without."""
    kinds = [(1, 2, ""), (2, 1, ""), (2, 3, arc), (3, 2, arc), (3, 1, arc)]
    return "".join(f'<edge source="{source}" target="{target}" {kind}/>' for source, target, kind in kinds)


@pytest.mark.parametrize(
    "text",
    [
        f'<graphml><graph edgedefault="undirected">{NODES}' + edges('directed="true"') + "</graph></graphml>",
        f"<gexf><graph>{NODES}" + edges('type="directed"') + "</graph></gexf>",
        "*Vertices 3\n*Edges\n1 2\n2 1\n*Arcs\n2 3\n3 2\n3 1",
        "digraph { 1 -> 2 [dir=both]; 2 -> 1 [dir=none]; 2 -> 3 -> 2; 3 -> 1 }",
        "Source,Target,Type\n1,2,Undirected\n2,1,Undirected\n2,3,Directed\n3,2,Directed\n3,1,Directed",
    ],
    ids=["graphml", "gexf", "pajek", "dot", "gephi"],
)
def test_each_edge_has_its_own_direction(text):
    assert ["".join(pair) for pair in ends(read(text))] == ["12", "21", "23", "31"]
    assert says(read(text).cautions, "1 one-way arc became two-way")


def test_arcs_that_never_return_are_pointed_out():
    assert says(read("digraph { a -> b; c -> b }").cautions, "2 one-way arcs")


@pytest.mark.parametrize(
    "text",
    [
        "from,to,capacity,metric\na,b,10,1\nb,a,4,50\nb,c,7,2\nc,b,7,2",
        "from,to,capacity,capacity_back,metric,metric_back\na,b,10,4,1,50\nb,c,7,,2,",
        "A,Z,Gbps A-Z,Mbps Z-A,OSPF cost,Reverse OSPF cost\na,b,10,4000,1,50\nb,c,7,7000,2,2",
        "digraph { a -> b [bw=10, metric=1]; b -> c -> b [bw=7, metric=2]; b -> a [bw=4, metric=50] }",
    ],
)
def test_each_direction_keeps_its_capacity_and_metric(text):
    assert read(text).scenario.links == (
        Link("1", "a", "b", capacity=10, metric=1, capacity_back=4, metric_back=50),
        Link("2", "b", "c", capacity=7, metric=2),
    )


@pytest.mark.parametrize("kind", ["json", "graphml", "geojson", "csv"])
def test_the_ways_back_are_saved(kind):
    nodes = [Node("a", lon=0, lat=0), Node("b", lon=1, lat=0)]
    links = (
        Link("1", "b", "a", 5, capacity=10, capacity_back=0, metric_back=3),
        Link("2", "a", "b", 5, capacity_back=2, metric=3),
    )
    assert read(scenario_bytes(Scenario(nodes, links), kind)).scenario.links == links
