"""One sheet at a time into a topology: links, more about them, sites, equipment, groups or demands."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from relcore.errors import InputError, quoted
from relcore.formats.columns.cells import is_blank
from relcore.formats.columns.headings import FAILURE_DATA, column_named, names_match
from relcore.formats.columns.signs import doubt_remarks, looks_like_failure_data
from relcore.formats.notes import Doubt, Notes, listed, sheet_remedies
from relcore.formats.plant.class_rows import class_rows, has_rates, mostly_among, named_in, types_in
from relcore.formats.tables.end_headings import ENDS
from relcore.formats.tables.link_table import Sheet, read_links
from relcore.formats.tables.table_header import ROWS_SEARCHED, Row, column_names, find_header, set_apart
from relcore.formats.topology import ListedLink, ListedNode, Topology, tidy
from relcore.formats.workbooks.sheet_roles import Keyed, heading_row, keyed_by, matrix_start, named_role
from relcore.model.limits import check_count
from relcore.model.remarks import Remark

_OF_NODES = {*FAILURE_DATA, "lat", "x", "weight", "shared_risk", "status"}
_NAMING = ("shared_risk", "id", "label")


class SheetReader:
    def __init__(self, sheets: Mapping[str, Sequence[Row]], choices: Mapping[str, str], notes: Notes) -> None:
        self.sheets, self.notes, self._choices = sheets, notes, choices
        self.topology = Topology(declares_nodes=False, by_hand=True)

    @cached_property
    def sites(self) -> set[str]:
        return {end for link in self.topology.links for end in (link.source, link.target)}

    @cached_property
    def link_ids(self) -> set[str]:
        return {tidy(cell) for _, cell in self._link_cells("id")}

    def choices_for(self, sheet: str) -> Mapping[str, str]:
        """Without the choice of ends that only another sheet's headings answer to."""

        def has(name: str, given: str) -> bool:
            cells = (cell for row in self.sheets[name][:ROWS_SEARCHED] for cell in row.cells)
            return any(names_match(given, cell) for cell in cells)

        return {
            given: meaning
            for given, meaning in self._choices.items()
            if meaning not in (*ENDS, "ends")
            or has(sheet, given)
            or not any(has(n, given) for n in self.sheets)
        }

    def read_links(self, name: str) -> None:
        part = self._pairs(name, "links")
        self.topology.links += part.links
        self.topology.nodes += part.nodes
        self.topology.is_our_table = part.is_our_table
        check_count("links", len(self.topology.links))

    def read_other(self, name: str, role: str | None) -> bool:
        """Whether the sheet could be read, in its `role` or else as what it seems to list."""
        if role == "demands":
            self._read_demands(name)
            return True
        if role == "actions":
            self.topology.action_sheets.append((self._sheet(name, role), self.sheets[name]))
            return True
        if role in ("circuits", "windows"):
            self.topology.further_sheets.append((self._sheet(name, role), self.sheets[name]))
            return True
        if role == "classes":
            return False  # until `read_classes`
        if role == "groups" or (role is None and self._lists_groups(name)):
            return self._read_groups(name)
        return (role is None and self._read_details(name)) or self._read_nodes(name, role)

    def read_classes(self, name: str, is_told: bool) -> bool:
        """Return whether it gives rates for the types in some column, once all such columns are read."""
        rows = self.sheets[name]
        if not is_told and not has_rates(rows, self._choices):
            return False
        columns = [
            types
            for kind, records in (("link", self.topology.links), ("node", self.topology.nodes))
            for types in types_in(records, self._choices, kind).values()
        ]
        matching = [types for names in named_in(rows) for types in columns if mostly_among(types, names)]
        if not matching and not is_told:
            return False
        sheet, known = self._sheet(name, "classes"), set[str]().union(*matching)
        self.topology.types += class_rows(rows, sheet, self._choices, self.notes, known)
        self.notes.add(f"The sheet {quoted(name)} lists classes of plant.")
        return True

    def _pairs(self, name: str, role: str) -> Topology:
        try:
            return read_links(self.sheets[name], self.choices_for(name), self.notes, self._sheet(name, role))
        except InputError as error:
            text = str(error) if f"of {quoted(name)}" in str(error) else f"Sheet {quoted(name)}: {error}"
            ignoring = sheet_remedies(name, "ignore") if role == "demands" else []
            raise Doubt(text, [*getattr(error, "remedies", ()), *ignoring]) from None

    def _read_demands(self, name: str) -> None:
        rows, sheet = self.sheets[name], self._sheet(name, "demands")
        if (start := matrix_start(rows)) is None:
            self.topology.demands += self._pairs(name, "demands").links
            return
        targets = rows[start].cells
        sheet.show(column_names(targets, len(targets)), rows[start + 1 :], self.notes)
        for row in rows[start + 1 :]:
            for target, volume in zip(targets[1:], row.cells[1:], strict=False):
                if not is_blank(volume) and volume != "0" and target != row.cell(0):
                    self.topology.add_demand(row.cell(0), target, {"volume": volume}, sheet.place(row))
        self.notes.add(f"The sheet {quoted(name)} is a matrix of demands, from each row to each column.")

    def _read_nodes(self, name: str, told: str | None) -> bool:
        table, role = keyed_by(self.sheets[name], self.sites, self._choices, "node"), told or named_role(name)
        if table is None:
            return False
        meanings, counts = self._meanings(table.names, "node"), Counter(table.keys)
        is_about_sites = bool(meanings & _OF_NODES) and 2 * len(self.sites & counts.keys()) >= len(counts)
        if role not in ("nodes", "equipment") and not is_about_sites:
            return False
        sheet = self._use(name, "equipment" if role == "equipment" else "nodes", table, "describes the nodes")
        can_fail = bool(meanings & set(FAILURE_DATA)) or any(map(looks_like_failure_data, table.names))
        if (
            can_fail
            and told != "equipment"
            and (twice := [site for site in counts if site and counts[site] > 1])
        ):
            self.notes.ask(
                f"The sheet {quoted(name)} has several rows for {listed(twice)}. If a site needs them all, "
                "read them as its equipment. If one backs up another, give the site one row for both.",
                *sheet_remedies(name, "equipment", "ignore"),
            )
        for site, row in zip(table.keys, set_apart(table.rows), strict=True):
            if site or (can_fail and row.filled > 1):  # and not a footnote
                self.topology.add_node(site, table.attributes(row), sheet.place(row), row.mark(table.key))
        if (role == "nodes" or meanings & {"lat", "x"}) and (missing := sorted(self.sites - counts.keys())):
            text = f"Links end at nodes that the sheet {quoted(name)} lacks: {listed(missing)}."
            self.notes.caution(Remark(text, "nodes exist", ([site] for site in missing)))
        return True

    def _read_details(self, name: str) -> bool:
        """More columns for the links, on rows that give their ids."""
        by_id = {tidy(cell): link for link, cell in self._link_cells("id")}
        table = keyed_by(self.sheets[name], by_id, self._choices, "link")
        if table is None or self._meanings([table.names[table.key]], "link") != {"id"}:
            return False
        known = by_id.keys() & table.keys
        if len(known) < len(table.rows) or len(by_id) < len(self.topology.links) or known <= self.sites:
            return False
        self._use(name, "details", table, "adds columns to the links")
        if len(known) < len(by_id):
            text = f"The sheet {quoted(name)} picks out {listed(sorted(known))}, which still count as links."
            self.notes.caution(text, *sheet_remedies(name, "ignore"))
        for key, row in zip(table.keys, table.rows, strict=True):
            own = by_id[key].attributes
            more = {heading + "'" * (heading in own): cell for heading, cell in table.attributes(row).items()}
            by_id[key].attributes = {**own, **more}
        return True

    def _lists_groups(self, name: str) -> bool:
        rows = self.sheets[name]
        meanings = self._meanings([cell for row in rows[:5] for cell in row.cells], "group")
        if named_role(name) == "groups" or {"shared_risk", "members"} <= meanings:
            return True
        table = keyed_by(rows, self._group_names - self.sites, self._choices, "group")
        return table is not None and self._meanings([table.names[table.key]], "group") <= set(_NAMING)

    def _read_groups(self, name: str) -> bool:
        rows = self.sheets[name]
        top = heading_row(rows[:10], self._choices, "group")
        names = column_names(rows[top].cells, max(len(row.cells) for row in rows))
        meanings = [column_named(heading, self._choices, "group").meaning for heading in names]
        key = next((meanings.index(meaning) for meaning in (*_NAMING, None) if meaning in meanings), None)
        table = keyed_by(rows, self._group_names, self._choices, "group")
        if (
            table is None
            and key is not None
            and {*meanings} & {*FAILURE_DATA, "members", "member_nodes", "shared_risk"}
        ):
            table = Keyed(names, key, rows[top + 1 :])
        if table is None:
            return False
        sheet, header = self._use(name, "groups", table, "lists shared-risk groups"), find_header(rows, {})
        for group, row in zip(table.keys, set_apart(table.rows), strict=True):
            attributes = table.attributes(row)
            if header:  # a member given by its two ends
                attributes["link"] = " - ".join(
                    attributes.pop(table.names[at], "") for at in header.ends.columns
                )
            if not group:
                raise Doubt(f"{sheet.place(row)} names no group.", sheet_remedies(name, "ignore"))
            self.topology.groups.append(
                ListedNode(attributes, sheet.place(row), group, mark=row.mark(table.key))
            )
        return True

    @cached_property
    def _group_names(self) -> set[str]:
        return {
            tidy(name) for _, cell in self._link_cells("shared_risk") for name in re.split("[;,|]", cell)
        } - {""}

    def _link_cells(self, meaning: str) -> Iterator[tuple[ListedLink, str]]:
        headings = {heading for link in self.topology.links for heading in link.attributes}
        for heading in sorted(
            name for name in headings if column_named(name, self._choices).meaning == meaning
        ):
            yield from (
                (link, str(link.attributes[heading]))
                for link in self.topology.links
                if link.attributes.get(heading) is not None
            )

    def _meanings(self, headings: Sequence[str], kind: str) -> set[str | None]:
        return {column_named(heading, self._choices, kind).meaning for heading in headings}

    def _sheet(self, name: str, role: str) -> Sheet:
        return Sheet(name, role, len(self.sheets) > 1)

    def _use(self, name: str, role: str, table: Keyed, what: str) -> Sheet:
        sheet, key = self._sheet(name, role), table.names[table.key]
        sheet.show(table.names, table.rows, self.notes)
        above = self.sheets[name][: -len(table.rows) - 1]
        doubt_remarks(f"above the headings of {quoted(name)}", (row.text for row in above), self.notes)
        self.notes.uses[self.notes.tables[-1].kind, key] = "id" if role == "details" else "label"
        self.notes.add(f"The sheet {quoted(name)} {what}, which {quoted(key)} names.")
        return sheet
