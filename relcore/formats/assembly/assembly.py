"""From the topology that any reader gives to a scenario, accounting for every row and column."""

from collections.abc import Mapping, Sequence

from relcore.errors import InputError, quoted
from relcore.formats.assembly.circuits import with_routes
from relcore.formats.assembly.lengths import read_lengths, sample_lengths
from relcore.formats.assembly.links import make_links
from relcore.formats.assembly.live import NO_SITE, left_out
from relcore.formats.assembly.names import settle_names
from relcore.formats.assembly.nodes import complete_nodes, make_nodes
from relcore.formats.assembly.risk_groups import Groups, link_names
from relcore.formats.assembly.routes import read_routes
from relcore.formats.assembly.traffic import Traffic
from relcore.formats.columns.attributes import Attributes
from relcore.formats.columns.headings import names_match, names_repair
from relcore.formats.columns.unread import judge_unread, judge_whole
from relcore.formats.columns.vocabulary import GIGABITS, squashed
from relcore.formats.further_sheets import with_sheet
from relcore.formats.notes import ROWS_SHOWN, Notes, Remedy, Table, column_remedies, counted, listed
from relcore.formats.options import ImportOptions
from relcore.formats.plant.actions import with_sheet_of_actions
from relcore.formats.plant.classes import Classes
from relcore.formats.scenario_file import classes_in, from_document, to_document
from relcore.formats.topology import Topology, tidy
from relcore.model import Scenario


def assemble(topology: Topology, options: ImportOptions, notes: Notes) -> Scenario:
    if not topology.links and topology.settings is None:
        if not topology.nodes or not topology.declares_nodes:
            raise InputError("The file lists no links. It may be cut short.")
        notes.caution("The file lists nodes, but no links.")
    _show(topology, notes)
    _check_choices(topology, options.columns, notes)
    _merge_names(topology, options.merge_names, notes)
    of_links, gone = _live_links(topology, options, notes)
    for kind in ("group", "demand"):
        records = getattr(topology, f"{kind}s")
        records[:] = _without(records, left_out(Attributes(kind, topology, options.columns, notes), options))
    complete_nodes(topology)
    of_nodes, of_groups, of_demands, of_types = (
        Attributes(kind, topology, options.columns, notes) for kind in ("node", "group", "demand", "type")
    )
    classes = Classes(of_types, of_links, of_nodes, options.columns)
    nodes = make_nodes(of_nodes, classes.laws(of_nodes), sample_lengths(of_links, of_links.meaning("length")))
    lengths = read_lengths(of_links, nodes, classes.are_by_length)
    groups, traffic = Groups(notes, topology.group_laws, gone), Traffic(of_links, of_demands)
    groups.read_columns(of_links)
    groups.read_columns(of_nodes)
    if topology.groups:
        groups.read_sheet(of_groups, of_links)
    laws = classes.laws(of_links)
    links = make_links(of_links, laws, lengths.km, traffic.capacities(), groups, options.both_directions)
    link_ids, node_ids = (
        {at: link.id for at, link in links.items()},
        dict(enumerate(n.id for n in topology.nodes)),
    )
    shocks = groups.shocks(link_ids, node_ids, options.merge_names)
    demands = traffic.demands({node.id for node in nodes})
    mttr_hours = _common_repair_time(of_links)
    _doubt_demands(of_links)
    judge_unread(of_links, all_have_laws=all(link.failure for link in links.values()), kept=links)
    judge_unread(of_nodes, all_have_laws=all(node.failure for node in nodes))
    judge_unread(of_groups, all_have_laws=all(shock.id in groups.laws for shock in shocks))
    judge_unread(of_demands, all_have_laws=True)
    if topology.settings is None and not topology.counts_plans:
        judge_whole(topology.about, notes)
    classed_links, link_class = classes.of_links(links)
    scenario = Scenario(
        tuple(classes.of_nodes(nodes)),
        tuple(classed_links),
        shocks=tuple(shocks),
        epsilon=Scenario.epsilon if topology.settings is None else 0,
        name=tidy(topology.name),
        description=topology.description.strip(),
        demands=tuple(demands),
        mttr_hours=mttr_hours,
        classes=(*classes_in(topology.settings or {}), *classes.all),
        link_class=link_class,
        assumptions=tuple(lengths.assumptions(links, of_links)),
    )
    for sheet, rows in topology.action_sheets:
        scenario = with_sheet_of_actions(scenario, sheet, rows, options.columns, notes)
    for sheet, rows in topology.further_sheets:
        scenario = with_sheet(scenario, sheet, rows, options.columns, notes, traffic.named_unit)
    if topology.routes:
        scenario = with_routes(scenario, topology, link_ids, notes)
    return scenario if topology.settings is None else _with_settings(scenario, topology.settings)


def _with_settings(scenario: Scenario, settings: Mapping[str, object]) -> Scenario:
    document = to_document(scenario)
    merged = document | dict(settings) | {"nodes": document["nodes"], "links": document["links"]}
    if document["shocks"] and isinstance(merged["shocks"], list) and "shocks" in settings:
        merged["shocks"] = merged["shocks"] + document["shocks"]
    return from_document(merged, draft=True)


def _show(topology: Topology, notes: Notes) -> None:
    """A graph's or a map's links and nodes as tables, where the reader showed none of its own."""
    if any(table.role != "classes" for table in notes.tables):
        return
    for role in ("links", "nodes"):
        records = getattr(topology, role)
        if names := list({name: None for record in records for name in record.attributes}):
            rows = [
                [f"{record.source} – {record.target}" if role == "links" else record.id]
                + [str(record.attributes.get(name, ""))[:200] for name in names[:60]]
                for record in records[:ROWS_SHOWN]
            ]
            notes.tables.append(Table("", role, ["", *names[:60]], rows, len(records)))


def _check_choices(topology: Topology, choices: Mapping[str, str], notes: Notes) -> None:
    if not choices:
        return
    records = (*topology.links, *topology.nodes, *topology.groups, *topology.demands)
    names = list({name: None for record in records for name in record.attributes})
    shown = [name for table in notes.tables for name in table.names]
    for given, meaning in choices.items():
        if meaning not in ("source", "target") and not any(
            names_match(given, name) for name in names + shown
        ):
            found = f"It has: {listed(names, 20)}." if names else "It has none beside the links' ends."
            raise InputError(f"The file has no column or attribute {quoted(given)}. {found}")


def _merge_names(topology: Topology, merge: bool, notes: Notes) -> None:
    if topology.declares_nodes or topology.is_ours:
        return
    joins = (*topology.links, *topology.demands)
    names = (
        *(node.id for node in topology.nodes),
        *(end for join in joins for end in (join.source, join.target)),
    )
    if usual := settle_names("nodes", names, merge, notes):
        for join in joins:
            join.source, join.target = (
                usual.get(join.source, join.source),
                usual.get(join.target, join.target),
            )
        for node in topology.nodes:
            node.id = usual.get(node.id, node.id)


def _live_links(topology: Topology, options: ImportOptions, notes: Notes) -> tuple[Attributes, set[str]]:
    """Take what is not live out of the topology. Returns the links that stay, and the names of all else."""
    dead_rows = left_out(Attributes("node", topology, options.columns, notes), options)
    before = {node.id for node in topology.nodes}
    topology.nodes = _without(topology.nodes, dead_rows)
    sites = before - {node.id for node in topology.nodes}
    links = Attributes("link", topology, options.columns, notes)
    read_routes(links, options.snap_metres)
    gone = left_out(links, options)
    if (
        stranded := {
            at for at, link in enumerate(topology.links) if link.source in sites or link.target in sites
        }
        - gone
    ):
        notes.caution(
            f"Left out {counted(len(stranded), 'link')} to nodes that were left out: {listed(sorted(sites))}."
        )
    if not gone and not stranded:
        return links, sites
    names = {name for name, _ in link_names(links, gone | stranded)}
    ends = {end for link in topology.links for end in (link.source, link.target)}
    topology.links = _without(topology.links, gone | stranded)
    ends -= {end for link in topology.links for end in (link.source, link.target)} | sites
    if unlinked := sorted(name for name in ends if not NO_SITE.fullmatch(name)):
        notes.caution(f"With their only links left out, so are the nodes {listed(unlinked)}.")
    topology.nodes = [node for node in topology.nodes if node.id not in ends]
    if not topology.links:
        notes.ask("No link is left.", Remedy("Keep them all", "keep", ["all"]))
    return Attributes("link", topology, options.columns, notes), names | sites | ends


def _without(records: Sequence, positions: set[int]) -> list:
    return [record for at, record in enumerate(records) if at not in positions]


def _common_repair_time(links: Attributes) -> float | None:
    """An MTTR with no other failure data, if it is the same for every link."""
    columns = [
        column for column in links.meaning("mttr") if column in links.unused() and names_repair(column)
    ]
    if (
        len(columns) != 1
        or len(set(cells := list(links.filled(columns[0])))) > 1
        or len(cells) < len(links.records)
    ):
        return None
    with links.notes.asking():
        return links.amounts(columns)[0] or None
    return None


def _doubt_demands(links: Attributes) -> None:
    """A table of ends and volumes, with nothing that only links have, lists traffic."""
    used = {meaning for (kind, _), meaning in links.notes.uses.items() if kind == "link"}
    if not links.topology.by_hand or used - {"source", "target", "ends", "id", "status", "unit", "capacity"}:
        return
    bare = [c for c in links.meaning("capacity") if not c.chosen and squashed(c.name) in GIGABITS]
    for column in bare:
        links.notes.caution(
            f"With nothing but {quoted(column.name)}, the rows could be demands and not links."
        )
    for column in links.meaning("volume") if "capacity" not in used else ():
        links.notes.ask(
            f"With {quoted(column.name)} and no length, capacity or failure data, these rows look like "
            "demands, not links. Open the table of links, or say what the column means for a link.",
            *column_remedies(column.name, "capacity", "ignore"),
        )
