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
