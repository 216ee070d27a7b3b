"""Tables of links as text: CSV, TSV, columns lined up with spaces, or cells pasted from a sheet."""

import ast
import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import islice

from relcore.errors import InputError, quoted
from relcore.formats.columns.signs import doubt_remarks
from relcore.formats.notes import Notes, counted, listed
from relcore.formats.tables.bare_table import usual_width
from relcore.formats.tables.csv_writing import is_our_table
from relcore.formats.tables.link_table import Sheet, read_links
from relcore.formats.tables.table_header import ROWS_SEARCHED, Row, find_header, make_row
from relcore.formats.tickets.recognising import is_log, log_doubt
from relcore.formats.topology import Source, Topology
from relcore.formats.workbooks.sheet_process import MOST_CELLS
from relcore.model.limits import MAX_COUNTS, check_count

SPACES, WIDE_SPACES = " ", "  "
_SEPARATORS = {
    "\t": "tabs",
    ";": "semicolons",
    ",": "commas",
    "|": "bars",
    WIDE_SPACES: "runs of spaces",
    SPACES: "spaces",
}
_WORDS = {
    SPACES: re.compile(r'"([^"]*)"|(\S+(?: [(\[][^\s\d]{1,12}[)\]])?)'),
    WIDE_SPACES: re.compile(r'"([^"]*)"|(\S+(?: \S+)*+)'),
}
_RULE = re.compile(r"[\s|+:,;]*+[-=_]{3}[-=_\s|+:,;]*+|```\w*\s*")  # a line drawn around the rows
_ENDS_AND_NUMBERS = re.compile(r"\S++\s++\S++(?:\s++[-+]?\d[\d.,eE+-]*+%?)+")
_TWO_WORD_NAMES = re.compile(r"[^,\s]+ [^,\s]+,[^,\s]+ \S")  # Site 1,Site 2
_MOST_LINES = 1_000_000
_ARROW = re.compile(r'^(\s*+(?:"[^"]*+"|[^\s"]++))\s++(?:<?-{1,2}>|--?|[–—→↔])\s+')
_WITH_DICT = re.compile(r"(\S+) (\S+) (\{.*\})")


def read_text_table(source: Source) -> Topology:
    text, choices = source.text, source.options.columns
    start = list(islice((line for line in io.StringIO(text[:200_000]) if line.strip()), 300))
    if (
        start
        and all(_WITH_DICT.fullmatch(line.strip()) for line in start[:20] if line[0] != "#")
        and "{" in text
    ):
        return _read_networkx_list(text)
    if declared := re.match(r'"?sep=(.)"?[ \t,;]*\n', text):  # Excel's hint
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = max(_SEPARATORS, key=lambda separator: _fit(start, separator, choices))
    sample = _sample(start, separator)
    if is_log(sample, source.options):
        raise log_doubt(source.notes)
    _check_size(text, separator, sample, choices)
    rows: list[Row] = []
    comments: list[Row] = []
    is_ours = is_our_table(text.partition("\n")[0].split(","))
    for row, is_comment in split_rows(io.StringIO(text), separator, single_quotes=not is_ours):
        (comments if is_comment else rows).append(row)
    if headings := _commented_headings(comments, rows, choices) if rows else None:
        rows.insert(0, headings)
    if comments:
        _doubt_comments([row for row in comments if row is not headings], rows, source.notes)
        source.notes.add(f"{counted(len(comments), 'comment')} found, the first on row {comments[0].number}.")
    source.notes.add(f"Columns are separated by {_SEPARATORS.get(separator, quoted(separator))}.")
    topology = read_links(rows, choices, source.notes, Sheet(), spaced=separator in _WORDS)
    topology.separator = separator
    if marked := next((link for link in topology.links if link.source[0] == "#"), None):
        source.notes.caution(f"{marked.place} starts with #, but was read as a link. A comment needs '# '.")
    return topology


def _doubt_comments(comments: list[Row], rows: list[Row], notes: Notes) -> None:
    """One among the links may head a section of them, in any language."""
    among = [row for row in comments if len(rows) > 2 and row.number > rows[1].number and row.cells]
    if among:
        texts = listed([row.text for row in among], 3, 100)
        notes.caution(f"The comments among the links, from row {among[0].number} on, were not used: {texts}.")
    else:
        doubt_remarks("in the comments", (row.text for row in comments[:ROWS_SEARCHED]), notes)


def _check_size(text: str, separator: str, sample: list[Row], choices: Mapping[str, str]) -> None:
    """Refuse by a count of lines, since splitting them all would take seconds."""
    header = find_header(sample, choices)
    above = (
        header.position + 1 if header else sum(len(row.cells) != usual_width(sample) for row in sample[:10])
    )
    filled = re.finditer(r"\n[ \t,;]*+[^\s#%]", "\n" + text)
    # Without headings, the first row may still prove to be no link.
    check_count("links", sum(1 for _ in islice(filled, 2 * MAX_COUNTS["links"])) - max(1, above))
    if separator not in _WORDS and text.count(separator) > MOST_CELLS:
        raise InputError(f"The table has too many cells: the limit is {MOST_CELLS:,}.")
    if text.count("\n") > _MOST_LINES:
        raise InputError(f"The table has too many lines: the limit is {_MOST_LINES:,}.")


def _sample(lines: list[str], separator: str) -> list[Row]:
    """The rows before any fault. If this separator wins, reading reports the fault."""
    rows: list[Row] = []
    with suppress(InputError):
        rows.extend(row for row, is_comment in split_rows(lines, separator) if not is_comment)
    return rows


def _fit(lines: list[str], separator: str, choices: Mapping[str, str]) -> tuple[bool, bool, float]:
    """How well a separator splits the first lines: into headings, and into rows of one width."""
    rows = _sample(lines, separator)
    header = find_header(rows, choices)
    below = rows[header.position + 1 :] if header else rows
    width = usual_width(below)
    if header:
        most = rows[header.position].width
        fitting = sum((most if separator in _WORDS else 2) <= len(row.cells) <= most for row in below)
        is_borne_out = fitting > 0 or width > 1 or not below  # rows that it does not split are no such table
        return is_borne_out, is_borne_out, fitting / max(1, len(below))
    if width < 2:
        return False, False, 0
    # "Bergen,+Norway Oslo,+Norway 2" and "1 2 0,5" have as many commas on each line as they have spaces.
    cut_words = separator == "," and _is_spaced_with_commas(
        [",".join(row.cells) for row in below if row.filled > 1]
    )
    splits = [len(row.cells) == width if separator in _WORDS else row.filled > 1 for row in below]
    share = sum(splits) / len(below)
    return False, share > 0.6 and not cut_words, 1 if separator not in _WORDS and share > 0.6 else share


def _is_spaced_with_commas(lines: list[str]) -> bool:
    return all(map(_ENDS_AND_NUMBERS.fullmatch, lines)) and not all(map(_TWO_WORD_NAMES.match, lines))


def split_rows(
    lines: Iterable[str], separator: str, single_quotes: bool = True
) -> Iterator[tuple[Row, bool]]:
    """Each row that is not blank, and whether it is a comment."""
    spaced = separator in _WORDS
    comments: list[Row] = []
    number = 0

    def content() -> Iterator[str]:
        nonlocal number
        for number, line in enumerate(lines, 1):
            start = line.lstrip()
            if start.startswith(("#", "%", "//")) and (spaced or _is_comment(start, separator)):
                words = start.lstrip("#%/").split(None if spaced else separator)
                comments.append(make_row(number, words[:100]))
            elif not _RULE.fullmatch(line):
                if spaced and " # " in line:
                    comments.append(make_row(number, line.partition(" # ")[2].split()[:100]))
                yield (
                    _double_quoted(line, separator) if single_quotes and not spaced and "'" in line else line
                )

    try:
        for cells in _split(content(), separator):
            yield from ((comment, True) for comment in comments)
            comments.clear()
            if (row := make_row(number, cells)).cells:
                yield row, False
    except csv.Error as error:
        cause = "a cell is too long" if "limit" in str(error) else "a quotation mark is out of place"
        raise InputError(f"Row {number}: {cause}, or one before it is never closed.") from None


def _is_comment(line: str, separator: str) -> bool:
    """Unlike "#,From,To", or a link whose id is "#7"."""
    return separator not in line.strip().rstrip(separator) or bool(re.match(r"[#%]+ |//", line))


def _split(lines: Iterator[str], separator: str) -> Iterator[list[str]]:
    if separator in _WORDS:
        return ([text or word for text, word in _WORDS[separator].findall(_bare(line))] for line in lines)
    after_quote = re.compile(rf'(?<=[^"{re.escape(separator)}]") +(?={re.escape(separator)}|$)')
    tidied = (after_quote.sub("", line) if '" ' in line else line for line in lines)
    return csv.reader(tidied, delimiter=separator, skipinitialspace=separator != " ", strict=True)


def _double_quoted(line: str, separator: str) -> str:
    """Return the line with double quotation marks around the cells that have single ones."""

    def requoted(cell: re.Match[str]) -> str:
        return cell[0] if cell[1] is None else '"' + cell[1].replace("''", "'").replace('"', '""') + '"'

    mark = re.escape(separator)
    cells = rf"""(?<![^{mark}]) *+(?:"(?:[^"]|"")*+"?|'(?!{mark})((?:[^']|'')++)' *+(?={mark}|$))"""
    return re.sub(cells, requoted, line)


def _bare(line: str) -> str:
    """Without a comment at its end, or an arrow between its first two words."""
    return _ARROW.sub(r"\1  ", line.partition(" # ")[0])


def _commented_headings(comments: list[Row], rows: list[Row], choices: Mapping[str, str]) -> Row | None:
    above = [row for row in comments if row.number < rows[0].number and row.filled == usual_width(rows)]
    if above and find_header([above[-1], *rows[:ROWS_SEARCHED]], choices) and not find_header(rows, choices):
        return above[-1]
    return None


def _read_networkx_list(text: str) -> Topology:
    """Lines such as `a b {'length': 3}`, as write_edgelist makes them."""
    topology = Topology(declares_nodes=False)
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line and not line.startswith("#"):
            entry = _WITH_DICT.fullmatch(line) if len(line) < 5000 else None
            try:
                values = {
                    str(name): value for name, value in ast.literal_eval(entry[3] if entry else "").items()
                }
            except (SyntaxError, ValueError, TypeError, AttributeError, RecursionError, MemoryError):
                raise InputError(
                    f"Row {number} is not two nodes and their attributes: {quoted(line)}."
                ) from None
            assert entry is not None
            topology.add_link(entry[1], entry[2], values, f"Row {number}")
    return topology
