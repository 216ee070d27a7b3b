"""The links, nodes and shocks that a cell names: by id, by label or by two ends."""

import re
from collections import defaultdict
from collections.abc import Sequence

from relcore.model import Element, Kind, Scenario
from relcore.model.spelling import loose

KINDS: tuple[Kind, ...] = ("link", "node", "shock")
KIND_WORDS: dict[Kind, str] = {
    "link": "link|span|circuit|cct|cable|fibre|fiber|line|segment|section|route|edge|branch|pipe|strecke"
    "|leitung|verbindung|liaison|lien|troncon|enlace|tramo|trecho|tratta|collegamento|verbinding",
    "node": "node|site|pop|station|substation|router|device|host|hostname|bus|standort|knoten|noeud"
    "|nodo|sitio",
    "shock": "shock|duct|conduit|srlg",
}
_KIND_FIRST = {kind: re.compile(rf"(?i)(?:{words})\b[ :#]*(.+)") for kind, words in KIND_WORDS.items()}
_BETWEEN_ENDS = re.compile(r"(?i)\s*(?:<?[-=]+>|<>|[-–—↔→⇄/_]+|\s(?:to|nach|a|à)\s)\s*")
_BETWEEN_NAMES = re.compile(r"\s*(?:[;,|+&\n]|\sand\s)\s*")
_WITH_ASIDE = re.compile(r"(.+?) ?\((.+)\)")
_MOST_LETTERS = 200

Candidates = tuple[Element, ...]  # all that one name could mean


class ElementFinder:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._loosely: dict[tuple[Kind, str], dict[Element, None]] = defaultdict(dict)
        self._joining: dict[frozenset[str], list[Element]] = defaultdict(list)
        self._found: dict[tuple[str, Sequence[Kind]], Candidates] = {}
        for element, part in zip(scenario.elements, scenario.parts, strict=True):
            for name in filter(None, (part.id, getattr(part, "label", None))):
                self._loosely[element.kind, loose(name)][element] = None
        for link in scenario.links:
            self._joining[frozenset((link.source, link.target))].append(Element("link", link.id))

    def named(self, text: str, kinds: Sequence[Kind] = KINDS) -> Candidates:
        """A name that says its own kind, as "node 5" does, need not be of one of the `kinds`."""
        if (text, kinds) not in self._found:
            found = self._plainly(text, kinds)
            if not found and len(text) <= _MOST_LETTERS:
                found = self._with_kind(text) or self._by_ends(text, kinds) or self._with_aside(text, kinds)
            self._found[text, kinds] = found
        return self._found[text, kinds]

    def listed(self, text: str, kinds: Sequence[Kind] = KINDS) -> dict[str, Candidates]:
        """Return what each name of a list could mean. A name with a comma in it is tried whole first."""
        if found := self.named(text, kinds):
            return {text: found}
        return {name: self.named(name, kinds) for name in _BETWEEN_NAMES.split(text) if name} or {text: ()}

    def between(self, source: str, target: str) -> Candidates:
        starts, ends = (self._plainly(name, ("node",)) for name in (source, target))
        pairs = dict.fromkeys(frozenset((start.id, end.id)) for start in starts for end in ends)
        return tuple(link for pair in pairs for link in self._joining.get(pair, ()))

    def _plainly(self, text: str, kinds: Sequence[Kind]) -> Candidates:
        exact = tuple(Element(kind, text) for kind in kinds if text in self._scenario.index(kind))
        key = "" if exact else loose(text)
        return exact or tuple(one for kind in kinds if key for one in self._loosely.get((kind, key), ()))

    def _with_kind(self, text: str) -> Candidates:
        for kind, pattern in _KIND_FIRST.items():
            if found := pattern.fullmatch(text):
                return self._plainly(found[1], (kind,)) or self._by_ends(found[1], (kind,))
        return ()

    def _by_ends(self, text: str, kinds: Sequence[Kind]) -> Candidates:
        """A site's name may have a hyphen too, so each place where the two could part is tried."""
        marks = _BETWEEN_ENDS.finditer(text) if "link" in kinds else ()
        links = (link for mark in marks for link in self.between(text[: mark.start()], text[mark.end() :]))
        return tuple(dict.fromkeys(links))

    def _with_aside(self, text: str, kinds: Sequence[Kind]) -> Candidates:
        """Such as "3 (Oslo – Bergen)", where both parts must agree."""
        if not (found := _WITH_ASIDE.fullmatch(text)):
            return ()
        return tuple(one for one in self.named(found[1], kinds) if one in self.named(found[2], kinds))
