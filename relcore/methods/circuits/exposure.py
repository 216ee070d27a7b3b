"""The exact chance that every path of a circuit is broken.

The elements under a circuit are grouped by the paths that they break, which are the bits of a mask. Groups
fail independently, so a pass over them gives the chance of each set of broken paths. Nothing is subtracted.
"""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from relcore.graph.causes import Causes
from relcore.jit import Flag, inner, kernel, stopped
from relcore.model.limits import MAX_PATHS
from relcore.model.network import Floats, Ints

MASKS = 1 << MAX_PATHS


class Exposure(NamedTuple):
    all_paths: Ints  # by circuit: the mask of all its paths
    first_group: Ints  # by circuit
    breaks: Ints  # by group: the mask of the paths that each of its members breaks
    first_member: Ints  # by group
    member: Ints  # elements

    @property
    def group_circuit(self) -> Ints:
        return np.repeat(np.arange(len(self.all_paths), dtype=np.int32), np.diff(self.first_group))

    @property
    def member_group(self) -> Ints:
        return np.repeat(np.arange(len(self.breaks), dtype=np.int32), np.diff(self.first_member))


def exposure_of(causes: Causes, paths: Sequence[Sequence[Sequence[int]]], own: Sequence[int]) -> Exposure:
    """By circuit, `paths` are lists of links, and `own` is the element that is its own failure, or −1."""
    counts = np.fromiter(map(len, paths), np.int64, len(paths))
    all_paths, every_path = (1 << counts) - 1, list(chain.from_iterable(paths))
    hops = np.fromiter(map(len, every_path), np.int64, len(every_path))
    path_circuit = np.repeat(np.arange(len(paths)), counts)
    path_bit = 1 << (np.arange(len(every_path)) - (np.cumsum(counts) - counts)[path_circuit])
    element, sizes = causes.over(np.fromiter(chain.from_iterable(every_path), np.int32))
    path = np.repeat(np.repeat(np.arange(len(every_path)), hops), sizes)

    # One entry for each circuit and element, with all the paths that it breaks.
    own_element = np.array(own, np.int64)
    failing = np.flatnonzero((own_element >= 0) & (counts > 0))
    pair = np.concatenate((path_circuit[path] << 32 | element, failing << 32 | own_element[failing]))
    keys = np.sort(pair << MAX_PATHS | np.concatenate((path_bit[path], all_paths[failing])))
    starts = np.flatnonzero(np.diff(keys >> MAX_PATHS, prepend=-1))
    pair, mask = keys[starts] >> MAX_PATHS, np.bitwise_or.reduceat(keys % MASKS, starts)

    keys = np.sort(((pair >> 32) << MAX_PATHS | mask) << 32 | pair % (1 << 32))
    starts = np.flatnonzero(np.diff(keys >> 32, prepend=-1))
    group = keys[starts] >> 32
    first_group = np.searchsorted(group >> MAX_PATHS, np.arange(len(paths) + 1))
    columns = all_paths, first_group, group % MASKS, np.append(starts, len(keys)), keys % (1 << 32)
    return Exposure._make(column.astype(np.int32) for column in columns)


@inner
def strike(chances: Floats, everything: int, breaks: int, down: float, up: float) -> None:
    """Update the chance of each mask of broken paths for one more cause, which is `down` or `up`."""
    for broken in range(everything, -1, -1):
        if broken | breaks != broken:
            chances[broken | breaks] += chances[broken] * down
            chances[broken] *= up


@inner
def start_whole(chances: Floats, everything: int) -> None:
    for broken in range(everything + 1):
        chances[broken] = 0.0
    chances[0] = 1.0


@inner
def _weigh_groups(exposure: Exposure, circuit: int, failure: Floats, down: Floats, up: Floats) -> None:
    first = exposure.first_group[circuit]
    for group in range(first, exposure.first_group[circuit + 1]):
        any_down, all_up = 0.0, 1.0
        for place in range(exposure.first_member[group], exposure.first_member[group + 1]):
            any_down += all_up * failure[exposure.member[place]]
            all_up *= 1 - failure[exposure.member[place]]
        down[group - first], up[group - first] = any_down, all_up


@kernel
def down_chances(exposure: Exposure, failure: Floats, stop: Flag) -> Floats:
    """Return a row of circuits for each row of elements in `failure`."""
    found = np.ones((len(failure), len(exposure.all_paths)))
    chances, down, up = np.empty(MASKS), np.empty(MASKS), np.empty(MASKS)
    for row in range(len(failure)):
        if stopped(stop):
            break
        for circuit, everything in enumerate(exposure.all_paths):
            first = exposure.first_group[circuit]
            _weigh_groups(exposure, circuit, failure[row], down, up)
            start_whole(chances, everything)
            for own in range(exposure.first_group[circuit + 1] - first):
                strike(chances, everything, exposure.breaks[first + own], down[own], up[own])
            found[row, circuit] = min(1.0, chances[everything])
    return found


@kernel
def member_birnbaum(exposure: Exposure, failure: Floats, stop: Flag) -> Floats:
    """Return, for each of `member`, the chance that it alone decides whether its circuit is up."""
    found = np.empty(len(exposure.member))
    chances, down, up = np.empty(MASKS), np.empty(MASKS), np.empty(MASKS)
    for circuit, everything in enumerate(exposure.all_paths):
        if stopped(stop):
            break
        first, last = exposure.first_group[circuit], exposure.first_group[circuit + 1]
        _weigh_groups(exposure, circuit, failure, down, up)
        for group in range(first, last):
            # The group decides where the others leave a path whole, and only paths that it breaks.
            start_whole(chances, everything)
            for other in range(first, last):
                if other != group:
                    strike(
                        chances, everything, exposure.breaks[other], down[other - first], up[other - first]
                    )
            decides = 0.0
            for broken in range(everything):
                if broken | exposure.breaks[group] == everything:
                    decides += chances[broken]
            # A member decides where its group does and the other members, before and after it, are up.
            start, end, after = exposure.first_member[group], exposure.first_member[group + 1], 1.0
            for place in range(start, end):
                found[place] = decides
                decides *= 1 - failure[exposure.member[place]]
            for place in range(end - 1, start - 1, -1):
                found[place] *= after
                after *= 1 - failure[exposure.member[place]]
    return found
