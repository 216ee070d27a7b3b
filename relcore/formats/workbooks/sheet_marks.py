"""What a sheet shows beyond its values: percentages, colours, comments, struck and hidden rows, and errors.

The parser of values passes over all of these. Rows and columns count from 0.
"""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from xml.etree import ElementTree

Cell = tuple[int, int]
Style = tuple[str, bool, str]  # the number format, whether it strikes through, and any colours or emphasis

_UNSAVED = "#FORMULA!"
_SIGNS = (b"hidden=", b'"e"', b"'e'", b"<f", b":f>", b":f ", b":f/", b"rPr")
_BLACKS = ("1", "8", "FF000000", "00000000")  # in a theme, in the palette, and in RGB
_READ_AHEAD = 200_000  # more than the parser's buffer and any row
_MOST_REPEATS = 1000


@dataclass
class Marks:
    percent: dict[Cell, int] = field(default_factory=dict)  # the power of ten that the format shows
    units: dict[Cell, str] = field(default_factory=dict)  # what the format writes after the number
    struck: set[Cell] = field(default_factory=set)
    faults: dict[Cell, str] = field(default_factory=dict)
    hidden: set[int] = field(default_factory=set)
    looks: dict[Cell, str] = field(default_factory=dict)
    comments: dict[Cell, str] = field(default_factory=dict)
    merged: list[tuple[Cell, Cell]] = field(
        default_factory=list
    )  # first and last, where the parser gives none

    def style(self, cell: Cell, number_format: str, is_struck: bool, look: str) -> None:
        if look:
            self.looks[cell] = look
        if "%" in number_format:  # one in quotation marks is shown without scaling the number
            self.percent[cell] = 2 if "%" in re.sub(r'"[^"]*"|\\.', "", number_format) else 0
        elif unit := _unit_shown(number_format):
            self.units[cell] = unit
        if is_struck:
            self.struck.add(cell)


@lru_cache(maxsize=1000)
def _unit_shown(number_format: str) -> str:
    """
    >>> _unit_shown('0.0 "days";-0'), _unit_shown("d-mmm")
    ('days', '')
    """
    found = re.search(r'(?:[0#?]|General)((?:"[^"]*"|\\.| )+)$', number_format.partition(";")[0])
    unit = re.sub(r'["\\]', "", found[1]).strip() if found else ""
    return unit if any(map(str.isalpha, unit)) else ""


def read_marks(data: bytes) -> dict[str, Marks] | None:
    """By sheet, or None for a kind of workbook whose formats cannot be read."""
    if not data.startswith(b"PK"):
        return _old_excel(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        return (
            _excel(archive)
            if "xl/workbook.xml" in names
            else _open(archive)
            if "content.xml" in names
            else None
        )


def _excel(archive: zipfile.ZipFile) -> dict[str, Marks]:
    book, styles = ElementTree.fromstring(archive.read("xl/workbook.xml")), _excel_styles(archive)
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {
        one.get("Id"): "xl/" + one.get("Target", "").removeprefix("/").removeprefix("xl/")
        for one in relations
    }
    texts = _styled_texts(archive)
    is_stale = book.find("{*}calcPr[@fullCalcOnLoad='1']") is not None
    sheets: dict[str, Marks] = defaultdict(Marks)
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        path, marks = paths[_plain(sheet)["id"]], sheets[sheet.get("name", "")]
        _excel_sheet(archive.read(path), styles, texts, is_stale, marks)
        for comment in _excel_comments(archive, path):
            reference = comment.get("ref", "A1")
            cell = int(re.sub(r"\D", "", reference)) - 1, _column(reference)
            marks.comments[cell] = " ".join("".join(comment.itertext()).split())
    return sheets


def _excel_comments(archive: zipfile.ZipFile, sheet: str) -> Iterator[ElementTree.Element]:
    folder, name = posixpath.split(sheet)
    if (relations := f"{folder}/_rels/{name}.rels") in archive.namelist():
        for one in ElementTree.fromstring(archive.read(relations)):
            if one.get("Type", "").endswith("/comments"):
                path = posixpath.normpath(posixpath.join(folder, one.get("Target", ""))).lstrip("/")
                yield from ElementTree.fromstring(archive.read(path)).iterfind(".//{*}comment")


def _excel_styles(archive: zipfile.ZipFile) -> dict[str, Style]:
    """Those that show a percentage or a unit, or strike, colour or emphasise, by their number."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {"9": "%", "10": "%"} | {
        one.get("numFmtId", ""): one.get("formatCode", "") for one in root.iterfind("{*}numFmts/*")
    }
    fonts = {str(number): _font(font) for number, font in enumerate(root.iterfind("{*}fonts/*"))}
    styles = []
    for one in root.iterfind("{*}cellXfs/*"):
        is_struck, ink = fonts.get(one.get("fontId", ""), (False, ""))
        look = f"{ink} {int(one.get('fillId', 0)) or ''}".strip()
        styles.append((codes.get(one.get("numFmtId", ""), ""), is_struck, look))
    return {
        str(number): style
        for number, style in enumerate(styles)
        if "%" in style[0] or _unit_shown(style[0]) or any(style[1:])
    }


def _font(font: ElementTree.Element) -> tuple[bool, str]:
    """Whether it strikes through, and its colour, weight and slant."""
    effects = {one.tag.rpartition("}")[2] for one in font if one.get("val") not in ("0", "false")}
    colour = " ".join(value for one in font.iterfind("{*}color") for value in one.attrib.values())
    return "strike" in effects, ("" if colour in _BLACKS else colour) + "".join(sorted(effects & {"b", "i"}))


def _runs_style(text: ElementTree.Element) -> Style:
    """That of words which were formatted within their cell."""
    fonts = [_font(font) for font in text.iterfind(".//{*}rPr")]
    return "", any(is_struck for is_struck, _ in fonts), "".join(ink for _, ink in fonts)


def _styled_texts(archive: zipfile.ZipFile) -> dict[str, Style]:
    xml = archive.read("xl/sharedStrings.xml") if "xl/sharedStrings.xml" in archive.namelist() else b""
    styles = map(_runs_style, ElementTree.fromstring(xml)) if b"rPr" in xml else ()
    return {str(number): style for number, style in enumerate(styles) if any(style)}


def _excel_sheet(
    xml: bytes, styles: dict[str, Style], texts: dict[str, Style], is_stale: bool, marks: Marks
) -> None:
    row, formulas = -1, {}
    # Parsing is slow, so it stops after the last sign of a mark, which is often in the headings.
    last = len(xml) if texts else max(xml.rfind(sign) for sign in _SIGNS)
    for styled in re.finditer(rb"s=[\"'](\d+)", xml):
        last = max(last, styled.start()) if styled[1].decode() in styles else last
    stream = io.BytesIO(xml)
    for _, element in ElementTree.iterparse(stream):
        if stream.tell() > last + _READ_AHEAD and "0" not in styles:
            break
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        if element.get("hidden") in ("1", "true"):
            marks.hidden.add(row)
        for cell in element:
            column = _column(cell.get("r", "")) if "r" in cell.attrib else column + 1
            if style := styles.get(cell.get("s", "0")):
                marks.style((row, column), *style)
            if cell.get("t") == "s" and texts and (style := texts.get(cell.findtext("{*}v", ""))):
                marks.style((row, column), *style)
            elif cell.get("t") == "inlineStr":
                marks.style((row, column), *_runs_style(cell))
            if cell.get("t") == "e":
                marks.faults[row, column] = cell.findtext("{*}v") or "#VALUE!"
            elif len(cell) and cell[0].tag.rpartition("}")[2] == "f" and cell.get("t") != "str":
                formulas[row, column] = cell.findtext("{*}v") or ""
        element.clear()
    # Some programs write 0 for every formula, and leave the work to whoever opens the file.
    unsaved = ("", "0") if is_stale and set(formulas.values()) == {"0"} else ("",)
    marks.faults |= {cell: _UNSAVED for cell, value in formulas.items() if value in unsaved}


def _column(reference: str) -> int:
    number = 0
    for letter in reference.rstrip("0123456789"):
        number = 26 * number + ord(letter.upper()) - ord("A") + 1
    return number - 1


def _old_excel(data: bytes) -> dict[str, Marks]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    sheets: dict[str, Marks] = defaultdict(Marks)
    for sheet in book.sheets():
        marks = sheets[sheet.name]
        marks.hidden = {row for row, about in sheet.rowinfo_map.items() if about.hidden}
        marks.comments = {cell: note.text for cell, note in sheet.cell_note_map.items()}
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                style = book.xf_list[cell.xf_index]
                font, fill = book.font_list[style.font_index], style.background
                ink = "" if font.colour_index in (8, 0x7FFF) else font.colour_index
                shade = fill.pattern_colour_index if fill.fill_pattern else ""
                look = f"{ink}{'b' * font.bold}{'i' * font.italic} {shade}"
                marks.style(
                    (row, column),
                    book.format_map[style.format_key].format_str or "",
                    font.struck_out,
                    look.strip(),
                )
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    marks.faults[row, column] = xlrd.error_text_from_code[cell.value]
    return sheets


def _open(archive: zipfile.ZipFile) -> dict[str, Marks]:
    root = ElementTree.fromstring(archive.read("content.xml"))
    styles = {}
    for style in root.iterfind(".//{*}style"):
        own = {name: value for part in style for name, value in _plain(part).items()}
        looks = (own.get(name, "") for name in ("color", "background-color", "font-style", "font-weight"))
        look = " ".join(one for one in looks if one not in ("", "#000000", "transparent", "normal"))
        styles[_plain(style).get("name", "")] = own.get("text-line-through-style", "none") != "none", look
    sheets: dict[str, Marks] = defaultdict(Marks)
    for table in root.iterfind(".//{*}table"):
        marks, row = sheets[_plain(table).get("name", "")], 0
        for element in table.iterfind(".//{*}table-row"):
            about = _plain(element)
            repeats = int(about.get("number-rows-repeated", 1))
            for same in range(row, row + min(repeats, _MOST_REPEATS)):
                marks.hidden.update([same] if about.get("visibility") in ("collapse", "filter") else ())
                _open_row(element, same, styles, marks)
            row += repeats
    return sheets


def _open_row(
    element: ElementTree.Element, row: int, styles: dict[str, tuple[bool, str]], marks: Marks
) -> None:
    column = 0
    for cell in element:
        about, text = _plain(cell), "".join(cell.itertext())
        repeats = int(about.get("number-columns-repeated", 1))
        down, across = (int(about.get(f"number-{axis}-spanned", 1)) for axis in ("rows", "columns"))
        for same in range(column, column + min(repeats, _MOST_REPEATS)) if down > 1 else ():
            marks.merged.append(((row, same), (row + down - 1, same + across - 1)))
        for comment in cell.iterfind("{*}annotation"):
            marks.comments[row, column] = " ".join("".join(p.itertext()) for p in comment.iterfind("{*}p"))
        for same in (
            range(column, column + min(repeats, _MOST_REPEATS))
            if text or "formula" in about or "value" in about
            else ()
        ):
            marks.style(
                (row, same),
                "%" if about.get("value-type") == "percentage" else _open_format(about, text),
                *styles.get(about.get("style-name", ""), (False, "")),
            )
            if about.get("value-type") == "error" or (
                "formula" in about and "value-type" not in about and not len(cell)
            ):
                marks.faults[row, same] = text if text.startswith("#") else "#VALUE!" if text else _UNSAVED
        column += repeats


def _open_format(about: dict[str, str], shown: str) -> str:
    unit = re.fullmatch(r"[-\d.,\s]+([^\W\d][^\d]*)", shown) if about.get("value-type") == "float" else None
    return f'0"{unit[1]}"' if unit else ""


def _plain(element: ElementTree.Element) -> dict[str, str]:
    """Its attributes without their namespaces."""
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
