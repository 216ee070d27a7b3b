"""The ways to cut the text of a path into names of sites and links, which may hold hyphens and commas too."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from relcore.errors import InputError, quoted
from relcore.model.parts import Link, Node
from relcore.model.spelling import loose

ARROW = " > "
_MOST_READINGS = 64
_MOST_LETTERS = 200  # of a name that is not in quotes

_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_LINK_WORD = r"(?i:link|span)[ :#]+"
_BETWEEN_ARROWS = re.compile(rf'(\[{_QUOTED}\]|{_QUOTED}|[^>"]+?)(?: > |\Z)')
_GAP = re.compile(r"(?:\s(?i:to|via|then|and)(?=\s)|[\s<>=~/\\,;|+&:→←↔⇄⇒⟶➔»–—−_-])+|(?<=[\])])|(?=[\[(])")
_FIRM_GAP = re.compile(r"\s*(?:[-=<]*>|[→←↔⇄⇒⟶➔»,;|\n\t]|\s[-–—/]\s)\s*")
_BETWEEN_SPANS = re.compile(r"\s*[,;|+\n\t]\s*")
_MARKED_LINK = re.compile(rf"\[(.+)\]|\((?:{_LINK_WORD})?(.+)\)|{_LINK_WORD}(.+)", re.DOTALL)
_WITH_ASIDE = re.compile(rf"(.+?) ?\((?:{_LINK_WORD})?(.+)\)")

StepKind = Literal["node", "link"]


class Step(NamedTuple):
    kind: StepKind
    ids: tuple[str, ...]  # all that it could mean
    written: str


Steps = Sequence[Step]


class PathNames:
    """What the sites and links of one network are called in a path."""

    def __init__(self, nodes: Iterable[Node], links: Iterable[Link]) -> None:
        self.nodes = {node.id: node for node in nodes}
        self.links = {link.id: link for link in links}
        self._joining: dict[tuple[str, str], tuple[str, ...]] = {}
        for link in self.links.values():
            for pair in {(link.source, link.target), (link.target, link.source)}:
                self._joining[pair] = (*self._joining.get(pair, ()), link.id)
        self._labelled: dict[str, list[str]] = defaultdict(list)
        for node in (node for node in self.nodes.values() if node.label):
            self._labelled[node.name].append(node.id)
            self._labelled[f"{node.name} ({node.id})"].append(node.id)
        self._loosely: dict[tuple[StepKind, str], dict[str, None]] = defaultdict(dict)
        self._beginnings: set[str] = set()  # of the names that have a gap in them
        self._steps: dict[tuple[str, StepKind], Step | None] = {}
        self._may_go_on: dict[str, bool] = {}
        self._site_names: dict[str, str] = {}

    def between(self, one: str, other: str) -> tuple[str, ...]:
        return self._joining.get((one, other), ())

    def site_name(self, node_id: str) -> str:
        """Return its label where that is read back as this site alone, and else its id."""
        if node_id not in self._site_names:
            label = self.nodes[node_id].label
            labels = [label, f"{label} ({node_id})"] if label and label != "None" else []
            fitting = (name for name in labels if _is_plain(name) and self.sites(name) == (node_id,))
            self._site_names[node_id] = next(fitting, node_id)
        return self._site_names[node_id]

    def site_text(self, node_id: str) -> str:
        return _safe(self.site_name(node_id))

    def link_text(self, link_id: str) -> str:
        return f"[{_safe(link_id)}]"

    def step(self, name: str, kind: StepKind) -> Step | None:
        """A name that is not of this `kind` may still be a link, where sites are expected."""
        if (name, kind) not in self._steps:
            self._steps[name, kind] = self._step(name, kind)
        return self._steps[name, kind]

    def span(self, name: str) -> Step | None:
        """A link by its id, as "Oslo - Hamar", or as both with one in brackets."""
        if step := self.step(name, "link"):
            return step
        if len(name) > _MOST_LETTERS:
            return None
        ids = self._by_ends(name)
        if not ids and (parts := _WITH_ASIDE.fullmatch(name)):
            for own, ends in (parts.groups(), parts.groups()[::-1]):
                ids += [link for link in self._by_ends(ends) if link == own]
        return Step("link", tuple(dict.fromkeys(ids)), name) if ids else None

    def readings(self, text: str, kind: StepKind) -> list[Steps]:
        """Return each way to read all the text as names of this kind."""
        if ARROW in text and (steps := self._between_arrows(text, kind)):
            return [steps]
        spans = [self.span(name) for name in _BETWEEN_SPANS.split(text) if name] if kind == "link" else []
        if spans and all(spans):
            return [[step for step in spans if step]]
        found = list(islice(self._cuttings(text, kind), _MOST_READINGS + 1))
        if len(found) > _MOST_READINGS:
            raise InputError("its names could be cut apart in too many ways. Put > between them")
        return found

    def first_unknown(self, text: str) -> str:
        """Say which name is neither a site nor a link, and where it stands."""
        names = [name for name in _FIRM_GAP.split(text) if name] or [text]
        if len(names) == 1 and self._is_known(text.partition("-")[0]):
            names = text.split("-")
        number, name = next(
            ((number, name) for number, name in enumerate(names, 1) if not self._is_known(name)), (1, text)
        )
        hop = max(1, number - bool(self.sites(names[0])))
        return f"hop {hop} names {quoted(name)}, which is no site or link"

    def _is_known(self, name: str) -> bool:
        return bool(self.span(name) or self.readings(name, "node"))

    def _between_arrows(self, text: str, kind: StepKind) -> Steps:
        names = _BETWEEN_ARROWS.findall(text) if '"' in text else text.split(ARROW)
        steps = [self.step(name, kind) for name in names]
        is_whole = None not in steps and ARROW.join(names) == text
        return [step for step in steps if step] if is_whole else []

    def _cuttings(self, text: str, kind: StepKind) -> Iterator[Steps]:
        words = _words(text)
        # From each word, the names that start there and leave a rest that can be read too.
        onward: dict[int, list[tuple[Step, int]]] = {len(words): []}
        for first in reversed(range(len(words))):
            for last in range(first, len(words)):
                name = text[words[first][0] : words[last][1]]
                if last + 1 in onward and (step := self.step(name, kind)):
                    onward.setdefault(first, []).append((step, last + 1))
                if not self._goes_on(name):
                    break
        unfinished: list[tuple[list[Step], int]] = [([], 0)] if words and 0 in onward else []
        while unfinished:
            steps, position = unfinished.pop()
            while position < len(words):
                *others, (step, position) = onward[position]
                unfinished += [([*steps, other], after) for other, after in others]
                steps.append(step)
            yield steps

    def _goes_on(self, name: str) -> bool:
        if name not in self._may_go_on:
            self._index_spellings()
            is_open = name[0] in '[("' and (len(name) == 1 or name[-1] not in '])"')
            could = is_open or loose(name) in self._beginnings
            self._may_go_on[name] = could and len(name) < _MOST_LETTERS
        return self._may_go_on[name]

    def _step(self, name: str, kind: StepKind) -> Step | None:
        marked = _MARKED_LINK.fullmatch(name)
        by_mark = self._links(next(filter(None, marked.groups()))) if marked else ()
        if by_mark and name[0] == "[":
            return Step("link", by_mark, name)
        if kind == "node" and (sites := self.sites(name)):
            return Step("node", sites, name)
        # A name with a firm gap is rather two sites than a loose spelling of the link between them.
        links = self._links(name, is_exact=kind == "node" and bool(_GAP.search(name))) or by_mark
        return Step("link", links, name) if links else None

    def sites(self, name: str) -> tuple[str, ...]:
        name = _unquoted(name)
        if name in self.nodes:
            return (name,)
        return tuple(self._labelled.get(name, ())) or self._spelt_like(name, "node")

    def _links(self, name: str, is_exact: bool = False) -> tuple[str, ...]:
        name = _unquoted(name)
        return (name,) if name in self.links else () if is_exact else self._spelt_like(name, "link")

    def _by_ends(self, name: str) -> list[str]:
        return [
            link
            for gap in _GAP.finditer(name)
            for one in self.sites(name[: gap.start()])
            for other in self.sites(name[gap.end() :])
            for link in self.between(one, other)
        ]

    def _spelt_like(self, name: str, kind: StepKind) -> tuple[str, ...]:
        self._index_spellings()
        if len(name) > _MOST_LETTERS or name.startswith(("(", "[")) or re.search("[>→;|]", name):
            return ()
        return tuple(self._loosely.get((kind, loose(name)), ()))

    def _index_spellings(self) -> None:
        """Only once a name is not found as it stands, which most paths never need."""
        if self._beginnings:
            return
        named: list[tuple[StepKind, str, Sequence[str]]] = [
            *(("node", name, [name]) for name in self.nodes),
            *(("node", name, ids) for name, ids in self._labelled.items()),
            *(("link", name, [name]) for name in self.links),
        ]
        beginnings = {"link", "span"}
        for kind, name, ids in named:
            if key := loose(name):
                self._loosely[kind, key].update(dict.fromkeys(ids))
            beginnings.update(loose(name[:end]) for _, end in _words(name[:_MOST_LETTERS])[:-1])
        self._beginnings = beginnings


def is_list(text: str) -> bool:
    """Return whether it has commas or the like, and does not merely run from place to place."""
    return bool(_BETWEEN_SPANS.search(text))


def _words(text: str) -> list[tuple[int, int]]:
    """Return where each stretch between two gaps starts and ends."""
    words, start = [], 0
    for gap in _GAP.finditer(text):
        words.append((start, gap.start()))
        start = gap.end()
    return [(start, end) for start, end in (*words, (start, len(text))) if start < end]


def _is_plain(name: str) -> bool:
    return name == name.strip() and name.isprintable() and name[0] != "[" and not re.search('[>"]', name)


def _safe(name: str) -> str:
    return name if _is_plain(name) else json.dumps(name, ensure_ascii=not name.isprintable())


def _unquoted(name: str) -> str:
    try:
        return json.loads(name) if re.fullmatch(_QUOTED, name) else name
    except ValueError:
        return name
