"""A table of actions: what each costs, what it changes or builds, and the law that it gives."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from relcore.errors import InputError, quoted
from relcore.formats.columns.attributes import Attributes
from relcore.formats.columns.cells import is_blank
from relcore.formats.columns.failures import read_laws
from relcore.formats.columns.headings import FAILURE_DATA, column_named
from relcore.formats.columns.signs import doubt_remarks
from relcore.formats.columns.vocabulary import tokens
from relcore.formats.notes import Doubt, Notes, counted, listed, placed, sheet_remedies
from relcore.formats.plant.prices import PriceReader
from relcore.formats.tables.end_headings import ENDS, heading_pairs
from relcore.formats.tables.link_table import Sheet
from relcore.formats.tables.naming import KIND_WORDS, KINDS, ElementFinder
from relcore.formats.tables.table_header import Row, column_names
from relcore.formats.topology import Listed, Topology, tidy
from relcore.model import Action, Element, InClass, Law, Link, Scenario
from relcore.model.classing import members_of
from relcore.model.geography import distance_km
from relcore.model.kinds import plural
from relcore.model.law_text import parse_failure
from relcore.model.limits import check_count
from relcore.model.pricing import cost_by_length, unused_name, with_more_actions, with_repair_time
from relcore.model.spelling import loose

_COST = r"\b(?:costs?|prices?|capex|kosten|preis|cout|prix|coste|costo|precio|custo)\b"
_HEADINGS: dict[str, str] = {  # the first that fits counts
    "price per km": rf"{_COST}.*\bkm$",
    "cost": _COST,
    "id": r"^(?:id|name|(?:action|option|measure|project|massnahme)s?(?: id| name)?)$",
    "becomes": r"^(?:(?:new )?(?:failure )?law|becomes?|(?:new|to) (?:class|type)|failure|after)$",
    "class": r"^(?:class|classes)$",
    **{str(kind): rf"^(?:{words})s?(?: ids?| names?)?$" for kind, words in KIND_WORDS.items()},
    "element": r"^(?:elements?|assets?|applies to|changes|members|what|where|on|for)$",
}
_BUILDS = re.compile(r"(?i)\b(?:new|build|add|second|parallel|diverse|extra)\b")
_LAYOUT = "Give headings such as Action, Cost, Links or Nodes, and Becomes; for new links, From and To."


@dataclass
class _Listing(Topology):
    actions: list[Listed] = field(default_factory=list)


def lists_actions(rows: Sequence[Row]) -> bool:
    """Return whether it has costs, and a law to give or links to build."""
    top = _heading_row(rows)
    headings = [] if top is None else rows[top].cells
    gives_laws = any(
        _meaning(one) in ("becomes", "class") or column_named(one, {}).meaning in FAILURE_DATA
        for one in headings
    )
    names_what = any(_meaning(one) in (*KINDS, "element", "class") for one in headings)
    return (gives_laws and names_what) or bool(heading_pairs(headings, {}))


def read_actions(
    rows: Sequence[Row], sheet: Sheet, scenario: Scenario, choices: Mapping[str, str], notes: Notes
) -> list[Action]:
    """Return one for each row. The scenario has not checked them yet."""
    top = _heading_row(rows)
    if top is None:
        raise InputError(f"No column gives the cost. {_LAYOUT}")
    doubt_remarks("above the actions", (row.text for row in rows[:top]), notes)
    names = column_names(rows[top].cells, rows[top].width)
    sheet.show(names, rows[top + 1 :], notes)
    if struck := [sheet.place(row) for row in rows[top + 1 :] if row.mark(0) == "struck"]:
        notes.caution(f"Left out the actions that are struck through ({placed(struck)}).")
    below = [row for row in rows[top + 1 :] if row.mark(0) != "struck" and loose(row.cell(0)) != "total"]
    check_count("actions", len(below))
    if not below:
        raise InputError("The table has headings, and no actions.")
    return _ActionReader(names, below, sheet, scenario, choices, notes).actions()


def with_sheet_of_actions(
    scenario: Scenario, sheet: Sheet, rows: Sequence[Row], choices: Mapping[str, str], notes: Notes
) -> Scenario:
    try:
        actions = read_actions(rows, sheet, scenario, choices, notes)
        notes.add(f"The sheet {quoted(sheet.name)} lists {counted(len(actions), 'action')} to buy.")
        return with_more_actions(scenario, actions)
    except InputError as error:
        remedies = [*getattr(error, "remedies", ()), *sheet_remedies(sheet.name, "ignore")]
        raise Doubt(f"The actions on {quoted(sheet.name)} cannot be read. {error}", remedies) from None


def _heading_row(rows: Sequence[Row]) -> int | None:
    return next(
        (
            position
            for position, row in enumerate(rows[:10])
            if row.filled > 1 and {"cost", "price per km"} & set(map(_meaning, row.cells))
        ),
        None,
    )


def _meaning(heading: str) -> str | None:
    words = " ".join(tokens(heading))
    return next((meaning for meaning, pattern in _HEADINGS.items() if re.search(pattern, words)), None)


class _ActionReader:
    def __init__(
        self,
        names: Sequence[str],
        rows: Sequence[Row],
        sheet: Sheet,
        scenario: Scenario,
        choices: Mapping[str, str],
        notes: Notes,
    ) -> None:
        self._rows, self._sheet, self._scenario, self._notes = rows, sheet, scenario, notes
        self._finder = ElementFinder(scenario)
        self._classes = {loose(one.id): one.id for one in scenario.classes}
        self._link_ids = {*scenario.link_index, *(link.id for one in scenario.actions for link in one.add)}
        self._columns = self._find_columns(names, choices)
        rest = [column for column in range(len(names)) if column not in self._columns.values()]
        records = [Listed({names[at]: row.cell(at) for at in rest}, sheet.place(row)) for row in rows]
        attributes = Attributes("action", _Listing(by_hand=True, actions=records), choices, notes)
        self._laws = read_laws(attributes)
        self._repairs = attributes.amounts(attributes.meaning("mttr"))
        self._lengths = attributes.amounts(attributes.meaning("length"))
        if unused := [column.name for column in attributes.unused()]:
            notes.caution(f"Nothing was taken from the actions' {listed(unused)}.")
        self._prices = PriceReader(
            [
                (names[at], [row.cell(at) for row in rows])
                for meaning, at in self._columns.items()
                if meaning in ("cost", "price per km")
            ]
        )
        self._headings = {meaning: names[column] for meaning, column in self._columns.items()}
        self._width = len(names)

    def actions(self) -> list[Action]:
        if self._notes.at("question"):
            return []
        uses = Counter(self._cell(row, "id") for row in self._rows)
        actions: dict[str, Action] = {}
        for position, row in enumerate(self._rows):
            name = self._cell(row, "id")
            try:
                action = self._action(position, row, name if uses[name] == 1 else "", name)
            except InputError as error:
                raise InputError(f"{self._sheet.place(row)}: {error}") from None
            name = unused_name(action.id, actions)
            actions[name] = replace(action, id=name)
        return list(actions.values())

    def _find_columns(self, names: Sequence[str], choices: Mapping[str, str]) -> dict[str, int]:
        columns: dict[str, int] = {}
        for column, name in enumerate(names):
            meaning = None if column_named(name, choices).chosen else _meaning(name)
            if meaning in ("cost", "price per km") and meaning in columns:
                raise InputError(
                    f"Both {quoted(names[columns[meaning]])} and {quoted(name)} give a cost. Keep one."
                )
            if meaning:
                columns.setdefault(meaning, column)
        free = ["" if at in columns.values() else name for at, name in enumerate(names)]
        if pair := min(heading_pairs(free, {}), key=lambda one: (not one.is_known, one.family), default=None):
            columns.update(zip(ENDS, pair.columns, strict=True))
        if "id" not in columns and 0 not in columns.values() and not column_named(names[0], choices).meaning:
            columns["id"] = 0
        self._notes.uses |= {("action", names[column]): meaning for meaning, column in columns.items()}
        return columns

    def _cell(self, row: Row, meaning: str) -> str:
        cell = tidy(row.cell(self._columns[meaning])) if meaning in self._columns else ""
        return "" if is_blank(cell) else cell

    def _action(self, position: int, row: Row, own_name: str, shared_name: str) -> Action:
        """Rows that share a name, such as "Bury", are told apart by what they change."""
        if len(row.cells) > self._width:
            raise InputError("it has more cells than there are headings. Put a cell with a comma in quotes.")
        changed = self._changed(row)
        source, target = (self._cell(row, end) for end in ENDS)
        law = self._law(position, row)
        if classes := [self._class(name) for name in self._class_names(row)]:
            if law is None and len(classes) == 1 and (changed or source):
                law = InClass(classes[0])
            elif changed or source:
                raise InputError("it names elements, a class and a law. Is the class what they become?")
            else:
                changed = [("class", name) for name in classes]
        subject = f"{source} – {target}" if source else ", ".join(name for _, name in changed[:3])
        name = own_name or f"{shared_name or ('New link' if source and law is None else 'Change')} {subject}"
        if not changed and source and (law or position in self._repairs) and not _BUILDS.search(name):
            changed = self._existing_link(row, source, target)
        if not changed and not (source or target):
            raise InputError(f"it names nothing to change or to build. {_LAYOUT}")
        if not changed:
            link = self._new_link(position, name, source, target, law)
            return Action(name, self._cost(row, [link], position), add=(link,))
        if position in self._repairs:
            law = with_repair_time(self._scenario, changed, law, self._repairs[position])
        if law is None:
            raise InputError("it gives no class, law or repair time for what it names.")
        groups: dict[str, Any] = {
            plural(kind): tuple(one for own, one in changed if own == kind) for kind, _ in changed
        }
        return Action(name, self._cost(row, self._parts(changed), position), failure=law, **groups)

    def _changed(self, row: Row) -> list[Any]:
        changed: list[tuple[str, str]] = []
        for meaning in (*KINDS, "element"):
            cell, kinds = (
                self._cell(row, meaning),
                tuple(kind for kind in KINDS if meaning in (kind, "element")),
            )
            is_new_id = (
                meaning == "link" and self._cell(row, "source") and not self._finder.named(cell, kinds)
            )
            for name, found in self._finder.listed(cell, kinds).items() if cell and not is_new_id else ():
                plant = self._classes.get(loose(re.sub(r"(?i)^class ", "", name)))
                candidates = [*found, *([("class", plant)] if plant and meaning == "element" else [])]
                if not candidates:
                    raise InputError(f"the network has no {meaning} {quoted(name)}.")
                if len(candidates) > 1:
                    each = " or ".join(f"{kind} {own}" for kind, own in candidates[:4])
                    raise InputError(f"{quoted(name)} could be {each}. Write it as one of those.")
                changed += candidates
        return list(dict.fromkeys(changed))

    def _class_names(self, row: Row) -> list[str]:
        cell = self._cell(row, "class")
        return (
            [cell] if loose(cell) in self._classes else [name for name in re.split(" *[;,] *", cell) if name]
        )

    def _class(self, name: str) -> str:
        if loose(name) not in self._classes:
            known = listed(self._classes.values()) or "none"
            raise InputError(f"there is no class {quoted(name)}. Classes: {known}.")
        return self._classes[loose(name)]

    def _law(self, position: int, row: Row) -> Law | None:
        cell = self._cell(row, "becomes")
        if not cell:
            return self._laws.get(position)
        if position in self._laws:
            raise InputError("it gives two laws.")
        if loose(cell) in self._classes or not re.search(r"(?i)\d|eps|ε|nines|^class ", cell):
            return InClass(self._class(cell))
        law = parse_failure(cell)
        return InClass(self._class(law.id)) if isinstance(law, InClass) else law

    def _existing_link(self, row: Row, source: str, target: str) -> list[Any]:
        """A law beside the ends of a link that is there means that link, unless the name says otherwise."""
        found = self._finder.between(source, target)
        if len(found) > 1:
            raise InputError(f"{len(found)} links join {source} and {target}. Give an id under Links.")
        if found:
            self._notes.caution(
                "Where a row gives a law and the ends of a link that is there, it changes that link. "
                "To build one beside it, put “new” in the action's name."
            )
        return list(found)

    def _new_link(self, position: int, name: str, source: str, target: str, law: Law | None) -> Link:
        ends = []
        for end in (source, target):
            found = self._finder.named(end, ("node",))
            if len(found) != 1:
                raise InputError(f"{'several nodes are' if found else 'no node is'} called {quoted(end)}.")
            ends.append(self._scenario.part(found[0]))
        if ends[0] is ends[1]:
            raise InputError(f"the new link starts and ends at {quoted(source)}.")
        km = self._lengths.get(position)
        if km is None and (km := distance_km(*ends)) is not None:
            self._notes.caution(
                "New links with no length are as long as the straight line between their ends."
            )
        link = Link(unused_name(name, self._link_ids), ends[0].id, ends[1].id, km, law)
        self._link_ids.add(link.id)
        if position in self._repairs:
            own = self._scenario.law(link)
            link = replace(
                link, failure=with_repair_time(self._scenario, [], law or own, self._repairs[position])
            )
        return link

    def _parts(self, changed: Sequence[Any]) -> list[Any]:
        members = members_of(self._scenario) if any(kind == "class" for kind, _ in changed) else {}
        elements = (members[name] if kind == "class" else [Element(kind, name)] for kind, name in changed)
        return [self._scenario.part(element) for some in elements for element in some]

    def _cost(self, row: Row, parts: Sequence[Any], position: int) -> float:
        """A whole cost comes first, and a length on the row before the network's."""
        for meaning in ("cost", "price per km"):
            if cell := self._cell(row, meaning):
                price, is_per_km = self._prices(cell, self._headings[meaning])
                if not is_per_km and meaning == "cost":
                    return price
                return (
                    price * self._lengths[position]
                    if position in self._lengths
                    else cost_by_length(parts, price)
                )
        raise InputError("it has no cost.")
