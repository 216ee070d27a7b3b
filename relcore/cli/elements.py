"""The options that choose links, nodes and shocks."""

from typing import Annotated

import typer

from relcore.cli import parameters as given
from relcore.errors import InputError
from relcore.model import Element, Scenario
from relcore.presenting.names import named_elements

Links = Annotated[str | None, typer.Option(metavar="A,B|all", help="Links, by id.")]
Nodes = Annotated[str | None, typer.Option(metavar="A,B|all", help="Nodes, by id or label.")]
Shocks = Annotated[str | None, typer.Option(metavar="A,B|all", help="Shocks, by id.")]


def chosen_elements(
    scenario: Scenario, links: str | None, nodes: str | None, shocks: str | None
) -> list[Element]:
    if links is None and nodes is None and shocks is None:
        raise InputError("Choose elements with --links, --nodes or --shocks.")
    lists = (
        ("--links", links, scenario.link_index),
        ("--nodes", nodes, scenario.node_index),
        ("--shocks", shocks, scenario.shock_index),
    )
    names = (
        () if text is None else every if text == "all" else given.split_list(text, flag)
        for flag, text, every in lists
    )
    return named_elements(scenario, *names)
