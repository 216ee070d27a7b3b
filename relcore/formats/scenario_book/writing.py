"""The bytes of the workbook."""

import io
import json
from collections.abc import Iterable, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from relcore.errors import InputError
from relcore.formats.safe_zip import checked_archive
from relcore.formats.scenario_book import layout
from relcore.formats.scenario_book.layout import Slot
from relcore.formats.scenario_book.texts import LongTexts, guarded
from relcore.formats.scenario_book.values import Content, content_of
from relcore.formats.scenario_file import VERSION, plain_data
from relcore.formats.workbooks.sheet_process import MOST_CELLS
from relcore.model import Scenario
from relcore.model.path_text import path_text

_TEXT, _PERCENT = "@", "0.0###########%"
_NARROWEST, _WIDEST = 10, 60
_BOLD, _SHADED, _FAINT = (
    Font(bold=True),
    PatternFill("solid", fgColor="DDE6F0"),
    Font(color="808080", italic=True),
)
_LEFT = Alignment(horizontal="left", vertical="top")


def workbook_bytes(scenario: Scenario) -> bytes:
    writer = _Writer(scenario)
    writer.add_settings()
    for kind, name in layout.sheet_names().items():
        writer.add_parts(name, layout.part_slots(kind), [(part, part) for part in scenario.parts_of(kind)])
        if kind == "action":
            added = [(link, action) for action in scenario.actions for link in action.add]
            writer.add_parts(layout.NEW_LINKS, layout.new_link_slots(), added)
    data = writer.finished()
    try:
        with checked_archive(data):
            return data
    except InputError as error:
        raise _too_large(str(error)) from None


def _too_large(reason: str) -> InputError:
    return InputError(f"As a workbook this scenario could not be opened again. {reason} Save it as JSON.")


class _Writer:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._long_texts = scenario, LongTexts()
        self._book = Workbook(write_only=True)
        self._book.properties.creator = None
        self._cells = 0

    def add_settings(self) -> None:
        scenario = self._scenario
        rows: list[Sequence[Content]] = [
            (
                slot.heading,
                self._kept(content_of(slot, getattr(scenario, slot.name), scenario.path_names)),
                slot.example or None,
            )
            for slot in layout.setting_slots()
        ]
        rows.append((layout.FORMAT_HEADING, f"{layout.FORMAT_NAME} {VERSION}", "Leave this as it is."))
        sheet = self._sheet(layout.SETTINGS, ("Setting", "Value", "Example"), rows)
        for heading, value, example in rows:
            cells = [self._cell(sheet, content) for content in (heading, value, example)]
            cells[1].alignment, cells[2].font = _LEFT, _FAINT
            sheet.append(cells)

    def add_parts(self, name: str, slots: Sequence[Slot], parts: Sequence[tuple[Any, Any]]) -> None:
        """Each part comes with its owner, which is itself unless it is the new link of an action."""
        most_paths = max((len(getattr(part, "paths", ())) for part, _ in parts), default=0)
        slots = [slot for slot in slots if (slot.path or 0) < max(2, most_paths)]
        rows = [[self._kept(self._content(slot, *pair)) for slot in slots] for pair in parts]
        self._add(
            name, [slot.heading for slot in slots], rows or [[one.example or None for one in slots]], slots
        )

    def finished(self) -> bytes:
        if assumptions := self._scenario.assumptions:
            rows = [
                (guarded(one.text[:1000]), self._kept(json.dumps(plain_data(one)))) for one in assumptions
            ]
            self._add(layout.ASSUMPTIONS, ("What was assumed", "As it is saved"), rows)
        if pieces := list(self._long_texts.rows()):
            self._add(layout.LONG_TEXTS, ("Long text", "Its pieces, in order"), pieces)
        file = io.BytesIO()
        self._book.save(file)
        if self._cells > MOST_CELLS:
            raise _too_large(f"The limit is {MOST_CELLS:,} cells.")
        return file.getvalue()

    def _content(self, slot: Slot, part: Any, owner: Any) -> Content:
        if slot.name == "action":
            return owner.id
        if slot.path is None:
            return content_of(slot, getattr(part, slot.name), self._scenario.path_names)
        return path_text(part.paths[slot.path], self._scenario, part) if slot.path < len(part.paths) else None

    def _kept(self, content: Content) -> Content:
        return self._long_texts.shortened(guarded(content)) if isinstance(content, str) else content

    def _add(
        self,
        name: str,
        headings: Sequence[str],
        rows: Sequence[Sequence[Content]],
        slots: Sequence[Slot] = (),
    ) -> None:
        sheet = self._sheet(name, headings, rows, slots)
        formats = [*map(_number_format, slots)] or [""] * len(headings)
        for row in rows:
            sheet.append(
                [
                    None if content is None else self._cell(sheet, content, number_format)
                    for content, number_format in zip(row, formats, strict=True)
                ]
            )

    def _sheet(
        self,
        name: str,
        headings: Sequence[str],
        rows: Sequence[Sequence[Content]],
        slots: Sequence[Slot] = (),
    ) -> Any:
        """Return it laid out, with its headings written."""
        self._cells += len(headings) * (len(rows) + 1)
        sheet = self._book.create_sheet(name)
        sheet.freeze_panes = "B2"
        for column, heading in enumerate(headings):
            width = _width([heading, *(row[column] for row in rows[:200])])
            sheet.column_dimensions[get_column_letter(column + 1)].width = width
        for column, slot in enumerate(slots, 1):
            _guide(sheet, get_column_letter(column), slot)
        if slots:
            is_example = f'LEFT(A2,{len(layout.EXAMPLE)})="{layout.EXAMPLE}"'
            row = f"A2:{get_column_letter(len(slots))}2"
            sheet.conditional_formatting.add(row, FormulaRule(formula=[is_example], font=_FAINT))
        cells = [self._cell(sheet, heading) for heading in headings]
        for cell in cells:
            cell.font, cell.fill = _BOLD, _SHADED
        sheet.append(cells)
        return sheet

    @staticmethod
    def _cell(sheet: Any, content: Content, number_format: str = "") -> Any:
        """Left to itself, openpyxl takes "=1+1" for a formula, and drops a float's seventeenth digit."""
        is_text = content is None or isinstance(content, str)
        cell = WriteOnlyCell(sheet, content if is_text else repr(content))
        if content is not None:
            cell.data_type = "s" if is_text else "n"
        if number_format == _TEXT or (number_format == _PERCENT and _reads_as_percent(content)):
            cell.number_format = number_format
        return cell


def _reads_as_percent(sla: Content) -> bool:
    """A percentage is read as it is shown, to 15 digits, and a low one is taken for a slip."""
    return isinstance(sla, float) and sla >= 0.5 and float(f"{sla:.15g}") == sla


def _number_format(slot: Slot) -> str:
    return _PERCENT if slot.name == "sla" else "" if slot.field.form in ("number", "law") else _TEXT


def _guide(sheet: Any, letter: str, slot: Slot) -> None:
    """What is typed into a column of text stays text, and a selected cell shows an example."""
    if _number_format(slot) == _TEXT:
        sheet.column_dimensions[letter].number_format = _TEXT
    if slot.example:
        cells = f"{letter}2:{letter}1048576"
        prompt = DataValidation(sqref=cells, showInputMessage=True, prompt=slot.example)
        sheet.data_validations.append(prompt)


def _width(contents: Iterable[Content]) -> int:
    letters = (
        len(one) if isinstance(one, str) else len(f"{one:.10g}") for one in contents if one is not None
    )
    return min(_WIDEST, max(_NARROWEST, max(letters) + 3))
