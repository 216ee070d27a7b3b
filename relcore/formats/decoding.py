"""From bytes to text with plain line ends, whatever saved the file."""

import codecs
import re

from relcore.errors import InputError, quoted
from relcore.formats.notes import Notes
from relcore.formats.topology import line_at

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]+)""")
_CONTROL_BYTES = bytes([*range(9), *range(14, 27), *range(28, 32)])
_CODE_PAGES = ["cp1250", "cp1251", "cp1252", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
_BINARY = "This is a binary file, and neither text nor an Excel workbook."


def decode(data: bytes, encoding: str | None, notes: Notes) -> str:
    if data.startswith((b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf")):
        raise InputError("This is a compressed file. Unpack it first.")
    encoding = encoding or _marked_encoding(data)
    text = _decode_as(data, encoding) if encoding else _decode_unmarked(data, notes)
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS ended files with Ctrl-Z
    _refuse_binary(text[:100_000].encode(errors="replace"))
    if "\0" in text:
        raise InputError(f"{line_at(text, text.index(chr(0)))} holds binary data; the file is damaged.")
    if not text or text.isspace():
        raise InputError("The file is empty.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _refuse_binary(start: bytes) -> None:
    if len(start.translate(None, _CONTROL_BYTES)) < 0.99 * len(start):
        raise InputError(_BINARY)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows in the zero half of every plain letter.
    even, odd = data[:2000:2], data[1:2000:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 4 and letters.count(0) < len(letters) / 20:
            return encoding
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
        text.encode()  # some codecs let half of a surrogate pair through
    except UnicodeError as error:
        where = f" at byte {error.start:,}" if isinstance(error, UnicodeDecodeError) else ""
        raise InputError(
            f"The file is not valid {encoding}{where}. It may be cut short or damaged."
        ) from None
    except (LookupError, TypeError, ValueError):
        raise InputError(f"There is no text encoding {quoted(encoding)}. Try utf-8 or cp1252.") from None
    return text


def _decode_unmarked(data: bytes, notes: Notes) -> str:
    try:
        return data.decode("utf-8")  # other encodings hardly ever pass for it
    except UnicodeDecodeError as error:
        first_odd = error.start
    _refuse_binary(data[:100_000])
    declared = _DECLARED.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return _decode_as(data, declared[1].decode())
    line = data.count(b"\n", 0, first_odd) + 1
    sample = data[:1_000_000].decode(errors="replace")
    odd = sample.count("\ufffd")
    if len(sample) - len(sample.encode("ascii", "ignore")) - odd >= max(1, odd):
        raise InputError(
            f"Line {line} is not UTF-8, though the rest of the file is. "
            "Save the file again in one encoding, or name its encoding."
        )
    encoding = _code_page(data[max(0, first_odd - 200) : first_odd + 20_000].rpartition(b"\n")[0] or data)
    text = _decode_as(data, encoding)
    word = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text[max(0, first_odd - 20) : first_odd + 40])
    notes.caution(
        f"The file is not UTF-8, and was read in the code page {encoding}: line {line} has "
        f"{quoted(word[0] if word else '')}. If that is misspelt, name the encoding or save it as UTF-8."
    )
    return text


def _code_page(sample: bytes) -> str:
    # Detection is a toss-up on a few accents among plain letters, where Western European is the best bet.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|[a-z][\xb3\xb9]", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample[:20_000], cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "latin-1"
