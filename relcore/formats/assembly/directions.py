"""Links that a file lists once in each direction, and arcs that run one way only."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence

from relcore.formats.columns.attributes import Attributes
from relcore.formats.columns.cells import yes_or_no
from relcore.formats.columns.vocabulary import squashed
from relcore.formats.notes import Remedy, counted, placed
from relcore.formats.topology import ListedLink

# The share of neighbouring nodes that must be listed both ways. A few are parallel links drawn either way.
_ENOUGH = 0.5
_ENOUGH_IF_UNDIRECTED = 0.9
_FEWEST_MIRRORED = 3  # links with ids of their own, for a perfect mirror to be no accident

# "Undirected" is said of an entry, which is then a whole link. "Two-way" is said of the thing, which may
# still have an entry for each way.
_IS_ARC = {"directed": True, "undirected": False, "mutual": False}
_IS_ONE_WAY = {
    **dict.fromkeys(("oneway", "unidirectional", "simplex", "forward", "backward", "reverse"), True),
    **dict.fromkeys(("twoway", "both", "bothways", "bidirectional", "duplex"), False),
}
_ONLY_IN_CELLS = ("forward", "backward", "reverse", "both")
_REAL_THING = re.compile(
    r"(?:circuit|cct|cable|span|service|fibre|fiber|order|asset)(?:id|name|ref|no|number)?"
)
_PAIR, _KEEP = (
    Remedy("One link each", "both_directions", "pair"),
    Remedy("Two links", "both_directions", "keep"),
)


def _lists_both_ways(ends: Sequence[tuple[str, str]], undirected: bool = False) -> bool:
    arcs = {(source, target) for source, target in ends if source != target}
    mutual = sum((target, source) in arcs for source, target in arcs) // 2
    return mutual > 0 and mutual >= (_ENOUGH_IF_UNDIRECTED if undirected else _ENOUGH) * (len(arcs) - mutual)


def find_returns(attributes: Attributes, value_of: Callable[[int], Hashable], choice: str) -> dict[int, int]:
    """For each entry that is the way back of an earlier one, the position of that one."""
    links, notes = attributes.topology.links, attributes.notes
    for position, is_arc in _directions(attributes, _IS_ARC, "direction").items():
        links[position].directed = is_arc
    is_one_way = _directions(attributes, _IS_ONE_WAY, "one_way")
    rest = [at for at, link in enumerate(links) if link.source != link.target]
    arcs = [at for at in rest if links[at].directed or is_one_way.get(at)]
    listed = {(link.source, link.target) for link in links}
    values = {at: value_of(at) for at in rest if (links[at].target, links[at].source) in listed}
    ids, are_own = _identities(attributes) if values else ({}, False)
    returns: dict[int, int] = {}
    if ids:
        _match(links, [at for at in values if at in ids], ids, returns)
    _match(links, [at for at in values if links[at].route and at not in ids], values, returns)  # one route
    _match_alike(links, arcs, values, returns)
    if one_way := sorted({at for at in arcs if is_one_way.get(at, True)} - {*returns, *returns.values()}):
        places = placed([links[at].place for at in one_way])
        notes.caution(
            f"{counted(len(one_way), 'one-way arc')} became two-way, as all links are here ({places})."
        )
    # Beside arcs, an edge is a link of its own, unless all are mirrored. Elsewhere it may be half of one.
    edges = sorted(set(rest) - set(arcs))
    if choice != "pair" and any(links[at].directed for at in arcs) and not _are_all_mirrored(links, edges):
        edges = []
    sure = len(returns)
    _match_alike(links, edges, values, returns)
    guessed = dict(list(returns.items())[sure:])
    found = counted(len(returns), "link")
    if choice == "keep" and returns:
        notes.add(f"As asked, {found} listed in both directions became two parallel links each.")
        return {}
    if choice == "guess" and guessed and not _are_halves(attributes, edges, guessed, values, ids, are_own):
        returns, guessed = dict(list(returns.items())[:sure]), {}
    if returns:
        single = len(edges) - 2 * len(guessed) if guessed else 0
        others = f", and {counted(single, 'link')} listed only once stayed" if single else ""
        is_doubtful = choice == "guess" and guessed and (single or ids or attributes.topology.undirected)
        text = f"{counted(len(returns), 'link')} listed in both directions became one link each{others}."
        (notes.caution if is_doubtful else notes.add)(text, _KEEP)
    return returns


def _are_all_mirrored(links: Sequence[ListedLink], among: Sequence[int]) -> bool:
    """One pair may be two parallel links drawn either way."""
    ends = [(links[at].source, links[at].target) for at in among]
    return len(set(ends)) > 2 and _lists_both_ways(ends, undirected=True)


def _are_halves(
    attributes: Attributes,
    edges: Sequence[int],
    guessed: Mapping[int, int],
    values: Mapping[int, Hashable],
    ids: Mapping,
    are_own: bool,
) -> bool:
    """Whether entries that mirror each other are one link. If not, say so."""
    topology, notes = attributes.topology, attributes.notes
    links, found = topology.links, counted(len(guessed), "link")
    first = placed([links[min(guessed.values())].place])
    ends = [(links[at].source, links[at].target) for at in edges]
    is_usual = _lists_both_ways(ends, topology.undirected)
    if ids and all(back in ids and forth in ids for back, forth in guessed.items()):
        are_equal = all(values[back] == values[forth] for back, forth in guessed.items())
        is_no_accident = len(guessed) >= _FEWEST_MIRRORED or "one_way" in notes.uses.values()
        if not are_own and are_equal and is_no_accident and _lists_both_ways(ends, True):
            return True
        say = notes.caution if is_usual and (are_equal or not are_own) else notes.add
        say(
            f"{found} listed in both directions stayed two each, having two ids ({first} is the first).",
            _PAIR,
        )
        return False
    if not is_usual:
        (notes.add if topology.undirected else notes.caution)(
            f"Most links are listed once, so {found} listed in both directions became two parallel links "
            f"each ({first} is the first).",
            _PAIR,
        )
    return is_usual


def _identities(attributes: Attributes) -> tuple[dict[int, str], bool]:
    """The links' ids, and whether those name real circuits rather than the rows of an export."""
    real = [
        c for c in attributes.columns if _REAL_THING.fullmatch(squashed(c.name)) and c.meaning != "ignore"
    ]
    for column in (*real, *attributes.meaning("id")):
        ids = {at: str(cell) for at, cell in attributes.raw(column).items() if cell not in ("", None)}
        if ids and max(Counter(ids.values()).values()) <= 2:
            return ids, column in real
    return {}, False


def _directions(attributes: Attributes, words: Mapping[str, bool], use: str) -> dict[int, bool]:
    """From a column of these words, such as Gephi's "Type", or of yes and no under one of them."""
    for column in attributes.unused():
        name, said = squashed(column.name).removeprefix("is"), {}
        heading = None if name in _ONLY_IN_CELLS else words.get(name)
        for position, cell in attributes.cells(column).items():
            answer = None if heading is None else yes_or_no(cell)
            meant = words.get(squashed(str(cell))) if answer is None else answer == heading
            if meant is None:
                break
            said[position] = meant
        else:
            attributes.use(column, use)
            return said
    return {}


def _match_alike(
    links: Sequence[ListedLink], among: Sequence[int], values: Mapping[int, Hashable], returns: dict[int, int]
) -> None:
    among = [at for at in among if at in values]  # only those have a mirror image
    _match(links, among, values, returns)  # among parallel links, like goes with like
    _match(links, among, dict.fromkeys(among), returns)


def _match(
    links: Sequence[ListedLink],
    among: Sequence[int],
    values: Mapping[int, Hashable],
    returns: dict[int, int],
) -> None:
    paired = {*returns, *returns.values()}
    waiting: dict[Hashable, list[int]] = defaultdict(list)
    for position in reversed(among):
        link = links[position]
        source, target = link.source, link.target
        alike = values[position], 0 if link.directed else link.course  # two routes are two things
        if position in paired:
            continue
        if later := waiting.get((target, source, alike)):
            returns[later.pop()] = position
        else:
            waiting[source, target, alike].append(position)
