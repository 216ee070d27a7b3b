"""Routes from a site to a goal that are no longer than a limit: the shortest, or a reliable one."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relcore.jit import Flag, inner, int64
from relcore.methods.conditioning.hop_routes import DONE
from relcore.methods.conditioning.partial_state import PartialState, rely_on
from relcore.model.network import Floats, Ints, Network

NODE, PREVIOUS, LINK = range(3)  # the columns of `LengthRouter.label`
HAZARD, KM = range(2)  # and those of `so_far` and `promise`
NO_ROUTE, _NO_ROOM = -1, -2
_LABELS_AN_ARC = 3
_LABEL_STEPS = 4


class LengthRouter(NamedTuple):
    """The graph and one thread's working arrays. A label is a route: its last link, and the label before."""

    first_arc: Ints
    arc_link: Ints
    arc_head: Ints
    link_km: Floats
    km_left: Floats  # by node: to the goal, with every link up
    hazard_left: Floats  # likewise, with nothing decided. It only steers the search
    site: int
    goal: int
    max_km: float
    label: Ints
    so_far: Floats  # by label
    promise: Floats  # by label: with what is left added
    heap: Ints  # labels, by their promise
    least_km: Floats  # by node: of the labels that were followed from it; infinite between searches
    work: NDArray[np.int64]


def new_length_router(
    network: Network, link_km: Floats, km_left: Floats, hazard_left: Floats, goal: int
) -> LengthRouter:
    """Its `site` and `max_km` are still to be replaced."""
    labels = _LABELS_AN_ARC * len(network.arc_link) + 1
    return LengthRouter(
        *(network.first_arc, network.arc_link, network.arc_head, link_km, km_left, hazard_left),
        site=goal,
        goal=goal,
        max_km=0.0,
        label=np.empty((labels, 3), np.int32),
        so_far=np.empty((labels, 2)),
        promise=np.empty((labels, 2)),
        heap=np.empty(labels, np.int32),
        least_km=np.full(network.node_count, np.inf),
        work=np.array([0, 2**62], np.int64),
    )


@inner
def rely_on_route(router: LengthRouter, state: PartialState, _limit: int, _root: int, _stop: Flag) -> bool:
    """Decide that a reliable route within the limit is up. False if there is no route within it."""
    label = _NO_ROOM
    for by_hazard in (True, False):
        if label == _NO_ROOM:
            label = find_route(router, state.link_hazard, by_hazard)
    found, mark = label >= 0, state.trail_size[0]
    while label > 0:
        rely_on(state, router.label[label, LINK])
        label = int64(router.label[label, PREVIOUS])
        router.work[DONE] += 8
    _weakest_first(state, mark)
    return found


@inner
def _weakest_first(state: PartialState, mark: int) -> None:
    """Sort the end of the trail. The weak are then up in most branches, which keeps a tree small.

    Ties are turned round, so that of equals those nearest the site come first.
    """
    trail = state.trail
    for end in range(mark + 1, state.trail_size[0]):
        element, place = trail[end], end
        while place > mark and state.hazard[trail[place - 1]] <= state.hazard[element]:
            trail[place], place = trail[place - 1], place - 1
        trail[place] = element


@inner
def find_route(router: LengthRouter, link_hazard: Floats, by_hazard: bool) -> int:
    """Return the label of a route within the limit, over links of finite hazard, or `NO_ROUTE`.

    It is an A* search. By hazard, a node is followed again whenever a shorter route reaches it, so no
    route is missed, but the labels may run out. By length each node is followed once, and they cannot.
    """
    label, so_far, least_km = router.label, router.so_far, router.least_km
    label[0, NODE], so_far[0, HAZARD], so_far[0, KM], router.heap[0] = router.site, 0.0, 0.0, 0
    labels, waiting, steps, found = int64(1), int64(1), 10, int64(NO_ROUTE)
    while waiting:
        last = _pop(router, waiting)
        node, waiting = label[last, NODE], waiting - 1
        if node == router.goal:
            found = last
            break
        if so_far[last, KM] >= least_km[node]:
            continue
        least_km[node] = so_far[last, KM] if by_hazard else 0.0
        first, end = router.first_arc[node], router.first_arc[node + 1]
        if labels + end - first > len(label):
            found = _NO_ROOM
            break
        steps += end - first
        for arc in range(first, end):
            head, link = router.arc_head[arc], router.arc_link[arc]
            km = so_far[last, KM] + router.link_km[link]
            if (
                km >= least_km[head]
                or km + router.km_left[head] > router.max_km
                or link_hazard[link] == np.inf
            ):
                continue
            hazard = so_far[last, HAZARD] + link_hazard[link]
            label[labels, NODE], label[labels, PREVIOUS], label[labels, LINK] = head, last, link
            so_far[labels, HAZARD], so_far[labels, KM] = hazard, km
            router.promise[labels, HAZARD] = hazard + router.hazard_left[head] if by_hazard else 0.0
            router.promise[labels, KM] = km + router.km_left[head]
            _push(router, waiting, labels)
            labels, waiting = labels + 1, waiting + 1
    for used in range(labels):
        least_km[label[used, NODE]] = np.inf
    router.work[DONE] += steps + _LABEL_STEPS * labels
    return found


@inner
def _is_before(promise: Floats, one: int, other: int) -> bool:
    if promise[one, HAZARD] == promise[other, HAZARD]:
        return promise[one, KM] < promise[other, KM]
    return promise[one, HAZARD] < promise[other, HAZARD]


@inner
def _push(router: LengthRouter, size: int, label: int) -> None:
    heap, place = router.heap, size
    while place and _is_before(router.promise, label, int64(heap[(place - 1) // 2])):
        heap[place], place = heap[(place - 1) // 2], (place - 1) // 2
    heap[place] = label


@inner
def _pop(router: LengthRouter, size: int) -> int:
    heap, place = router.heap, int64(0)
    first, last = int64(heap[0]), int64(heap[size - 1])
    while 2 * place + 2 < size:
        child = 2 * place + 1
        if child + 2 < size and _is_before(router.promise, int64(heap[child + 1]), int64(heap[child])):
            child += 1
        if not _is_before(router.promise, int64(heap[child]), last):
            break
        heap[place], place = heap[child], child
    heap[place] = last
    return first
