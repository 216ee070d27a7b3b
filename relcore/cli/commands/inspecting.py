"""The commands that compute nothing: `info`, `list` and `convert`."""

from typing import Annotated, Any

import typer

from relcore.cli import parameters as given
from relcore.cli.opening import check_writable, opened, print_assumptions
from relcore.cli.output import Cell, plain, print_check, print_facts, print_json, print_line, print_table
from relcore.cli.reading import reads_files
from relcore.cli.showing import write_csv
from relcore.formats.options import ImportOptions
from relcore.model import Scenario
from relcore.model.length_limits import length_limit_text
from relcore.presenting.names import Names, first_few
from relcore.presenting.times import hours_text
from relcore.questions.targets import target_text

_MOST_NAMES, _MOST_TERMINALS = 12, 6


@reads_files
def info(
    source: given.Source,
    as_json: given.AsJson = False,
    *,
    reading: ImportOptions,
) -> None:
    """What a file holds, and each assumption made in reading it."""
    imported = opened(source, reading)
    scenario, notes = imported.scenario, [imported.advised(note) for note in imported.notes]
    counts = {"nodes": len(scenario.nodes), "links": len(scenario.links), "shocks": len(scenario.shocks)}
    if as_json:
        further = {name: len(parts) for name in ("circuits", "windows") if (parts := getattr(scenario, name))}
        print_json({**counts, **further, "notes": notes})
        return
    print_line(scenario.name or source, "bold")
    facts: list[tuple[Cell, Cell]] = [(what.capitalize(), f"{count:,}") for what, count in counts.items()]
    facts += _description(scenario)
    facts += [
        ("Check", plain(text, "yellow")) if note in imported.cautions else ("Note", text)
        for note, text in zip(imported.notes, notes, strict=True)
    ]
    print_facts(facts)


def _description(scenario: Scenario) -> list[tuple[str, str]]:
    from relcore.runs.wording import interval_text, number_text

    names = ", ".join(node.name for node in scenario.nodes[:_MOST_NAMES])
    facts = [
        ("Node names", names + (", …" if len(scenario.nodes) > _MOST_NAMES else "")),
        ("Terminals", _terminals_text(scenario)),
        ("Question", scenario.asked),
        (
            "ε",
            number_text(scenario.epsilon)
            + ("" if scenario.depends_on_epsilon else " (nothing depends on it)"),
        ),
    ]
    links, nodes = len(scenario.links), len(scenario.nodes)
    for what, values in (
        ("Links fail with", scenario.probabilities[:links]),
        ("Nodes fail with", scenario.probabilities[links : links + nodes]),
        ("Shocks occur with", scenario.probabilities[links + nodes :]),
    ):
        if any(values):
            low, high = min(values), max(values)
            facts.append((what, number_text(low) if low == high else interval_text((low, high))))
    if scenario.target:
        facts.append(("Target", target_text(scenario.target)))
    if contract := scenario.contract:
        facts.append(
            ("Contract", f"{hours_text(contract.allow_hours)} down in {hours_text(contract.period_hours)}")
        )
    facts += [("Assumed", assumption.text) for assumption in scenario.assumptions]
    if scenario.sources:
        facts.append(("Sources", ", ".join(scenario.find_node(name).name for name in scenario.sources)))
    if limit := length_limit_text(scenario):
        facts.append(("Served within", limit))
    if scenario.demands:
        total = number_text(sum(demand.volume for demand in scenario.demands))
        facts.append(("Demands", f"{len(scenario.demands):,}, of {total} in all"))
    for title, parts in (("Circuits", scenario.circuits), ("Windows", scenario.windows)):
        if parts:
            ids = first_few([part.id for part in parts[:_MOST_NAMES]], len(parts))
            facts.append((title, f"{len(parts):,}: {ids}"))
    if tiers := scenario.tiers:
        costs = zip(tiers.names, tiers.all_costs, strict=True)
        facts.append(("Costs", "; ".join(f"{name}: {cost:g}" for name, cost in costs)))
    return facts + ([("About", " ".join(scenario.description.split()))] if scenario.description else [])


def _terminals_text(scenario: Scenario) -> str:
    if scenario.terminals == "all":
        return f"all {len(scenario.nodes):,} nodes"
    return Names(scenario).some_nodes(scenario.terminals, _MOST_TERMINALS)


def list_all(as_json: given.AsJson = False, csv: given.CsvPath = None) -> None:
    """The catalogue of networks, and the methods with their options."""
    from relcore.catalogue import GENERATORS, entries

    methods = _methods()
    if csv is not None:
        write_csv(csv, [entry._asdict() for entry in entries()])
    sizes = ("name", "title", "smallest", "largest", "default")
    if as_json:
        generators = [{key: getattr(generator, key) for key in sizes} for generator in GENERATORS.values()]
        print_json(
            {
                "catalogue": [entry._asdict() for entry in entries()],
                "generators": generators,
                "methods": methods,
            }
        )
        return
    print_table(["Example", ""], [(entry.name, entry.description) for entry in entries() if not entry.credit])
    print_line()
    families = [(f"{g.name}-N", g.title, f"{g.smallest} to {g.largest:,}") for g in GENERATORS.values()]
    print_table(["Generated", "", "N"], families)
    for credit in dict.fromkeys(entry.credit for entry in entries() if entry.credit):
        print_line()
        print_line(credit, "bold")
        backbones = [entry for entry in entries() if entry.credit == credit]
        print_facts(
            [(f"{backbones[0].name.partition('/')[0]}/", ", ".join(entry.title for entry in backbones))]
        )
    print_line()
    _print_methods(methods)


def _methods() -> list[dict[str, Any]]:
    from relcore.methods.table import METHODS

    return [
        {
            "name": method.name,
            "summary": method.summary,
            "shocks": method.takes_shocks,
            "tiers": method.takes_tiers,
            "options": [
                {
                    "name": option.name,
                    "default": option.default,
                    "help": option.help,
                    "choices": option.choices,
                }
                for option in method.options
            ],
        }
        for method in METHODS.values()
    ]


def _yes(is_so: bool) -> str:
    return "yes" if is_so else ""


def _print_methods(methods: list[dict[str, Any]]) -> None:
    rows = [(row["name"], row["summary"], _yes(row["shocks"]), _yes(row["tiers"])) for row in methods]
    print_table(["Method", "", "Shocks", "Tiers"], rows)
    users: dict[tuple[str, str], list[str]] = {}
    for method in methods:
        for option in method["options"]:
            default = "…" if option["default"] in (None, ()) else str(option["default"]).lower()
            choices = f" One of: {', '.join(option['choices'])}." if option["choices"] else ""
            users.setdefault((f"{option['name']}={default}", option["help"] + choices), []).append(
                method["name"]
            )
    print_line()
    options = [
        (setting, f"For {', '.join(names) if len(names) < 10 else 'the others'}. {about}")
        for (setting, about), names in users.items()
    ]
    print_table(["--option (default)", ""], options)


@reads_files
def convert(
    source: given.Source,
    out: Annotated[str, typer.Argument(metavar="OUT", help="A .json, .xlsx, .graphml, .geojson or .csv.")],
    epsilon: given.Epsilon = None,
    terminals: given.Terminals = None,
    as_json: given.AsJson = False,
    *,
    reading: ImportOptions,
) -> None:
    """Save as a scenario file, a workbook, GraphML or GeoJSON, which hold everything, or as CSV links."""
    from relcore.files import write_scenario

    imported = opened(source, reading, epsilon, terminals)
    if len(imported.notes) > 1:  # an import drops what it does not use, so it must not replace its source
        check_writable(out, source)
    losses = write_scenario(imported.scenario, out)
    print_assumptions(imported)
    for loss in losses:
        print_check(loss)
    if as_json:
        print_json({"path": out, "notes": [*imported.notes, *losses]})
    else:
        print_line(f"Wrote {out}.")
