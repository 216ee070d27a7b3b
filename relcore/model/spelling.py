"""Names that differ only in how they are written."""

import re
import unicodedata

_MOST_LETTERS = 200


def loose(name: str) -> str:
    """Return a name without case, accents, punctuation or leading zeros. Numbers stay apart.

    >>> loose("Zürich-07"), loose("1-2"), loose("12.0")
    ('zurich7', '1 2', '12')
    """
    plain = unicodedata.normalize("NFKD", re.sub(r"^(\d+)\.0$", r"\1", name[:_MOST_LETTERS])).casefold()
    plain = re.sub(r"(?<!\d)0+(?=\d)", "", plain)
    return re.sub(r"(?<=\d)([\W_]+)(?=\d)|[\W_]+", lambda gap: " " if gap[1] else "", plain)
