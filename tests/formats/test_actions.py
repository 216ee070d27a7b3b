"""Tables of actions, and an action for each of many elements."""

from dataclasses import replace

import pytest

from relcore import InputError, Shock
from relcore.model import Action, Element, FibreCuts, Fixed, InClass, Link, Repairable
from relcore.model.pricing import actions_for_each, with_more_actions
from relcore.planning.plant_tables import pasted_actions
from tests.fitting.test_logs import NETWORK
from tests.formats.helpers import read, says, workbook
from tests.formats.test_classes import LINKS, RATES

PLANT = replace(NETWORK, shocks=[Shock("duct", 1e-4, ["1", "11"])])
BURIED = InClass("buried")


def actions(text):
    return pasted_actions(PLANT, text).offers[0].scenario.actions


def test_a_table_holds_every_kind_of_action():
    table = """Action;Cost (€);Links;Nodes;Shocks;Class;From;To;km;Becomes;MTTR (h)
        Bury;31;1, 5;;;;;;;Buried;
        Generator;1.200;;New York;;;;;;MTTF 4e6 h, MTTR 4 h;
        Crew;60k;;;;buried;;;;;8
        Part the duct;45;;;duct;;;;;0;
        Span;2/km;;;;aerial;Münster;Oslo;120;;
    """
    assert actions(table) == (
        Action("Bury", 31, failure=BURIED, links=("1", "5")),
        Action("Generator", 1200, failure=Repairable(4e6, 4), nodes=("5",)),
        Action("Crew", 60_000, failure=FibreCuts(6, 8), classes=("buried",)),
        Action("Part the duct", 45, failure=Fixed(0), shocks=("duct",)),
        Action("Span", 240, add=(Link("Span", "0", "3", 120, InClass("aerial")),)),
    )


@pytest.mark.parametrize(
    "text",
    [
        "Span,Price per km,Class\n5,100,buried",
        "Option\tApplies to\tCAPEX (k$)\tNew law\nx\tlink 5\t4.75\tclass Buried",
        'Work,From,To,Cost,Becomes\nx,São Paulo,New York,"$4,750",buried',
        "Action,Element,Cost,Class\nx,New York – São Paulo,4 750,buried\nTotal,,4 750,",
    ],
)
def test_one_action_in_many_forms(text):
    (action,) = actions(text)
    assert replace(action, id="x") == Action("x", 4750, failure=BURIED, links=("5",))


def test_rates_may_stand_in_columns():
    (action,) = actions("Action,Site,Cost,MTBF (years),MTTR (min)\nUPS,Oslo,5,100,30")
    assert (action.nodes, action.failure) == (("3",), Repairable(876000, 0.5))


def test_ends_of_a_link_that_is_there_mean_that_link_unless_the_name_says_new():
    pasted = pasted_actions(
        PLANT, "Action,From,To,km,Cost,Class\nBury,4,5,50,1,buried\nNew route,4,5,60,2,buried"
    )
    bury, new = pasted.offers[0].scenario.actions
    assert (bury.links, new.add[0].length_km) == (("5",), 60)
    assert says(pasted.notes, "it changes that link")
    assert [row[2] for row in pasted.listing.table()[1].values()] == [
        ["São Paulo – New York"],
        ["new São Paulo – New York"],
    ]


def test_rows_of_one_name_are_told_apart_and_can_be_added():
    first = (
        pasted_actions(PLANT, "Action,Link,Cost,Class\nBury,1,3,buried\nBury,5,4,buried").offers[0].scenario
    )
    assert list(first.action_index) == ["Bury 1", "Bury 5"]
    replacing, adding = pasted_actions(first, "Action,Link,Cost,Class\nBury 5,5,9,buried").offers
    assert [one.cost for one in replacing.scenario.actions] == [9]
    assert [one.cost for one in adding.scenario.actions] == [3, 9]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("x,link 99,1,buried", "Row 3: the network has no element 'link 99'"),
        ("x,5,1,buried", "'5' could be link 5 or node 5"),
        ("x,link 5,,buried", "Row 3: it has no cost"),
        ("x,link 5,-1,buried", "cost must be from 0"),
        ("x,link 5,cheap,buried", "'cheap' is not a number"),
        ("x,link 5,12 km,buried", "is a length, and not a price"),
        ("x,link 5,£3,buried", "several currencies"),
        ("x,link 5,1,burried", "no class 'burried'"),
        ("x,link 5,1,", "gives no class, law or repair time"),
        ("x,,1,buried", "names nothing to change"),
        ("x,node 5,1,buried", "Action 'x': Node '5', of the class 'buried'"),
        ("x,node 5,1/km,1e-6", "Node '5' has no length"),
        ("x,link 5,1,99.9%", "looks like an availability"),
        ("x,link 5,1,200,buried", "more cells"),
    ],
)
def test_a_bad_row_is_refused_by_name(row, words):
    with pytest.raises(InputError, match=words):
        actions(f"Action,Element,Cost,Becomes\nfine,link 1,€2,buried\n{row}")


def test_a_sheet_of_actions_is_read_with_its_workbook():
    rows = [["Action", "From", "To", "km", "Cost", "Class"], ["Bury", "A", "B", None, 7, "Buried"]]
    (action,) = read(workbook({"Links": LINKS, "Rates": RATES, "Actions": rows})).scenario.actions
    assert action == Action("Bury", 7, failure=InClass("Buried"), links=("1",))
    rows[1][1] = "Z"
    with pytest.raises(InputError, match=r"Row 2 of 'Plans': no node is called 'Z'.*Plans=ignore"):
        read(workbook({"Links": LINKS, "Rates": RATES, "Plans": rows}), sheets={"Plans": "actions"})


def test_an_action_is_made_for_each_element_that_it_would_change():
    links = [Element("link", name) for name in ("1", "2", "5")]
    made = actions_for_each(PLANT, links, BURIED, 2, per_km=True, name="bury")
    assert [(one.id, one.cost, one.links) for one in made] == [
        ("bury 1", 363, ("1",)),
        ("bury 5", 95, ("5",)),
    ]
    again = actions_for_each(with_more_actions(PLANT, made), links, BURIED, 10, name="bury")
    assert [(one.id, one.cost) for one in again] == [("bury 1 (2)", 10), ("bury 5 (2)", 10)]
    crews = actions_for_each(PLANT, links[:2], None, 1, mttr_hours=2)
    assert [one.failure for one in crews] == [FibreCuts(24, 2), FibreCuts(6, 2)]
    with pytest.raises(InputError, match="would change none"):
        actions_for_each(PLANT, links[1:2], BURIED, 1)
