"""Names that are probably one and the same, spelt in two ways."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from difflib import SequenceMatcher
from itertools import chain, combinations, islice

from relcore.errors import quoted
from relcore.formats.notes import Notes, Remedy
from relcore.model.remarks import Remark

_LATIN = str.maketrans("АВЕКМНОРСТХаеорсухΑΒΕΚΜΝΟΡΤΧο", "ABEKMHOPCTXaeopcyxABEKMNOPTXo")  # look-alikes
_MOST_SHOWN, _MOST_COMPARED = 5, 5000


def settle_names(what: str, names: Iterable[str], merge: bool, notes: Notes) -> dict[str, str]:
    """The commonest spelling for each of the others, if they are to be merged. Otherwise a note."""
    spellings: dict[str, list[str]] = defaultdict(list)
    counts = Counter(names)
    for name, _ in counts.most_common():
        spellings[_key(name) or name].append(name)
    if len(spellings) <= _MOST_COMPARED:
        for rare, usual in islice(
            _slips({key: found[0] for key, found in spellings.items()}, counts), _MOST_SHOWN
        ):
            text = f"{quoted(rare)} is one letter from {quoted(usual)}. They were read as separate {what}."
            notes.caution(_while_apart(text, what, [(rare, usual)]))
    if what == "nodes":
        for name, other in islice(
            chain(_extended(counts), _abbreviated(counts), _loose_pairs(counts)), _MOST_SHOWN
        ):
            text = f"{quoted(name)} may be {quoted(other)}. They were read as separate nodes."
            notes.caution(_while_apart(text, what, [(name, other)]))
    alike = [found for found in spellings.values() if len(found) > 1]
    if not alike:
        return {}
    shown = "; ".join(" and ".join(map(quoted, found[:4])) for found in alike[:_MOST_SHOWN])
    shown += f" (and {len(alike) - _MOST_SHOWN:,} more such)" if len(alike) > _MOST_SHOWN else ""
    if not merge:
        remedy = Remedy("Merge them", "merge_names", True)
        pairs = [pair for found in alike for pair in combinations(found[:4], 2)]
        notes.caution(
            _while_apart(f"{shown} look alike, but were read as separate {what}.", what, pairs), remedy
        )
        return {}
    notes.add(f"As asked, these {what} were merged: {shown}.")
    return {other: usual for usual, *others in alike for other in others}


def _while_apart(text: str, what: str, pairs: Iterable[tuple[str, str]]) -> str:
    return Remark(text, "nodes exist", pairs) if what == "nodes" else text


def _slips(names: Mapping[str, str], counts: Counter[str]) -> Iterator[tuple[str, str]]:
    """Names, by their keys, of which one is rare and has a letter more, less, changed or moved.

    The last letter, and digits, are how people tell like things apart.
    """
    seen: dict[str, str] = {}
    for key, name in names.items():  # the commonest first
        shorter = (
            key[:at] + key[at + 1 :]
            for at in range(1, min(len(key) - 1, 40))
            if key[at - 1 : at + 1].isalpha()
        )
        forms = [key, *shorter, *([key[:-1]] if key[-2:-1] == key[-1:] and key[-1:].isalpha() else [])]
        other = next((seen[form] for form in forms if form in seen and len(form) > 3), None)
        if other and counts[name] <= 2 and not re.search(r"\d|\b\w\b", name + " " + other):
            yield name, other
        seen |= {form: name for form in forms if form not in seen}


def _extended(counts: Counter[str]) -> Iterator[tuple[str, str]]:
    """A name that is another with a word or a domain added, where one of the two is a dead end."""
    known = {name.casefold(): name for name in counts}
    for name in (name for name in counts if not name.isalnum()):
        for gap in re.finditer(r"[\W_]+", name[:60]):
            for part in (name[: gap.start()], name[gap.end() :]):
                other = known.get(part.casefold(), "")
                if len(other) > 2 and not other.isdigit() and min(counts[name], counts[other]) == 1:
                    yield name, other


def _abbreviated(counts: Counter[str]) -> Iterator[tuple[str, str]]:
    """A code such as CPH at a dead end, among names that are written out."""
    codes = [name for name in counts if name.isupper() and name.isalpha() and 2 < len(name) < 6]
    if 2 * len(codes) < len(counts) <= _MOST_COMPARED:
        for code in islice((code for code in codes if counts[code] == 1), 100):
            letters = re.compile("".join(f"[^{letter}]*+{letter}" for letter in code[1:]))
            for name in counts:
                if (
                    name[0] == code[0]
                    and not name.isupper()
                    and _key(name) != _key(code)
                    and letters.match(name.upper(), 1)
                ):
                    yield code, name


def _loose_pairs(counts: Counter[str]) -> Iterator[tuple[str, str]]:
    """A site that is spelt in two ways often leaves two dead ends, with like words and the same numbers."""
    loose = {name: _key(name)[:40] for name in counts if counts[name] == 1 and len(name) > 3}
    if not 1 < len(loose) <= min(100, len(counts) // 2):
        return
    uses = Counter(word for name in counts for word in _words(name))
    for one, other in combinations(loose, 2):
        keys = loose[one], loose[other]
        if keys[0] != keys[1] and len({tuple(re.findall(r"\d+", key)) for key in keys}) == 1:
            share_a_word = any(uses[word] == 2 for word in _words(one) & _words(other))
            if share_a_word or SequenceMatcher(None, *keys).ratio() > 0.7:
                yield one, other


def _words(name: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]{4,}", name.casefold()))


def _key(name: str) -> str:
    """Without case, accents, punctuation and the 0 of PE01, except that 1-12 is not 11-2.

    >>> _key("St. Étienne 1-12")
    'stetienne1 12'
    """
    plain = (
        name.lower() if name.isascii() else unicodedata.normalize("NFKD", name.translate(_LATIN)).casefold()
    )
    plain = re.sub(r"(?<=[a-z_ -])0+(?=\d)", "", plain) if "0" in plain else plain
    return (
        plain
        if plain.isalnum()
        else re.sub(r"(?<=\d)([\W_]+)(?=\d)|[\W_]", lambda gap: " " * bool(gap[1]), plain)
    )
