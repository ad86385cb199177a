"""The least blocks: down to a bottom, along it, and up again. They keep within a seam, however thin.

A block is a row of four numbers: its exit and entry along the ground, and the angles of its two ends.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from calcs.simulation.slope.cutting import SLICES
from calcs.simulation.slope.lines import Array, Mask
from calcs.simulation.slope.search.bowl_shapes import ROUGH_SLICES, STEEPEST_ENTRY, STEEPEST_EXIT, tried
from calcs.simulation.slope.search.ends import first_ends
from calcs.simulation.slope.search.trials import Trials
from calcs.simulation.slope.section import Section

_FIRST_ANGLES = np.radians([(22, 45), (40, 60)])
_FLATTEST = np.radians(3)
_MOST_ENDS, _STARTS_ON_A_FLOOR, _MOST_STARTS, _PROMISING = 500, 3, 6, 1.4
# Steps are shares of the block's length for an end, and of a radian for an angle.
_FIRST_STEP, _LAST_STEP, _SHRINK, _MOST_ROUNDS = 0.12, 0.003, 0.4, 30
_APART, _MERGED = 0.4, 0.1
_MOVES = np.array([move for move in itertools.product((0, -1, 1), repeat=4) if np.count_nonzero(move) <= 2])
_HALVINGS = 22


class Block(NamedTuple):
    F: float
    section: Section
    floor: Array
    place: Array
    bowl: Array


def least_blocks(sides: Sequence[Section], trials: Trials) -> list[Block]:
    starts = sorted((start for side in sides for start in _starts(side, trials)), key=lambda each: each.F)
    ends = [_descend(start, trials) for start in starts[:_MOST_STARTS] if start.F < _PROMISING * starts[0].F]
    found: list[Block] = []
    for block in sorted(ends, key=lambda each: each.F):
        if not any(each.floor is block.floor and _near(each.place, block.place, _MERGED) for each in found):
            found.append(block)
    return [_with_an_answer(block, trials) for block in found]


def _with_an_answer(block: Block, trials: Trials) -> Block:
    """With the full number of slices, a block on the limit of λ may fall off it."""
    if np.isfinite(tried(block.section, block.floor, block.bowl[None], trials, SLICES)[1][0]):
        return block
    return _descend(block._replace(F=np.inf), trials, SLICES)


def _near(places: Array, other: Array, share: float) -> Mask:
    """Whether their ends are within this share of the shorter block's length."""
    shorter = np.minimum(places[..., 1] - places[..., 0], other[1] - other[0])
    return np.asarray(np.abs(places[..., :2] - other[:2]).sum(-1) < share * shorter)


def _starts(section: Section, trials: Trials) -> Iterator[Block]:
    """On each floor, the best that lie well apart."""
    exits, entries, _ = first_ends(section)
    if not len(exits):
        return
    ends = np.column_stack([exits, entries])[:: -(-len(exits) // _MOST_ENDS)]
    places = np.hstack([np.repeat(ends, len(_FIRST_ANGLES), 0), np.tile(_FIRST_ANGLES, (len(ends), 1))])
    for floor in section.floors:
        bowls, F = tried(section, floor, _as_bowls(section, floor, places), trials)
        for _ in range(_STARTS_ON_A_FLOOR):
            if np.isfinite(F[best := F.argmin()]):
                yield Block(float(F[best]), section, floor, places[best], bowls[best])
                F[_near(places, places[best], _APART)] = np.inf


def _descend(block: Block, trials: Trials, count: int = ROUGH_SLICES) -> Block:
    """It moves to the best of its neighbours, and looks closer once that gains nothing."""
    section, floor, step = block.section, block.floor, _FIRST_STEP
    least, greatest = [0, 0, _FLATTEST, _FLATTEST], [*section.distances[[-1, -1]], STEEPEST_EXIT, STEEPEST_ENTRY]
    for _ in range(_MOST_ROUNDS):
        length = block.place[1] - block.place[0]
        places = (block.place + step * _MOVES * [length, length, 1, 1]).clip(least, greatest)
        bowls, F = tried(section, floor, _as_bowls(section, floor, places), trials, count)
        best = F.argmin()
        step *= 1 if F[best] < block.F * (1 - 0.01 * step) else _SHRINK
        if F[best] < block.F:
            block = block._replace(F=float(F[best]), place=places[best], bowl=bowls[best])
        if step < _LAST_STEP:
            break
    return block


def _as_bowls(section: Section, floor: Array, places: Array) -> Array:
    (x_0, y_0), (x_1, y_1) = section.on_ground(places[:, :1]), section.on_ground(places[:, 1:2])
    down, up = np.tan(places[:, 2:3]), np.tan(places[:, 3:])
    deepest = ((y_0 - y_1 + down * x_0 + up * x_1) / (down + up)).clip(x_0, x_1)  # where the two ends would meet
    first, last = _reach(floor, x_0, y_0, -down, deepest), _reach(floor, x_1, y_1, up, deepest)
    along = first + (last - first) * np.linspace(0, 1, 4)
    for column, bend in enumerate(_sharpest_troughs(floor), 1):
        along[:, column] = np.where((first < bend) & (bend < last), bend, along[:, column, None])[:, 0]
    x = np.sort(np.hstack([(x_0 + first) / 2, along, last + (x_1 - last) * [1 / 3, 2 / 3]]))
    y = np.maximum(np.maximum(y_0 - down * (x - x_0), y_1 - up * (x_1 - x)), np.interp(x, *floor.T))
    return np.hstack([places[:, :2], x, y])


def _reach(floor: Array, x_0: Array, y_0: Array, slope: Array, limit: Array) -> Array:
    """Where a straight line from the ground comes down to the floor; at the limit, if it has not by then."""
    above, below = x_0, limit
    for _ in range(_HALVINGS):
        middle = (above + below) / 2
        clear = y_0 + slope * (middle - x_0) > np.interp(middle, *floor.T)
        above, below = np.where(clear, middle, above), np.where(clear, below, middle)
    return below


def _sharpest_troughs(floor: Array) -> Array:
    """The x of up to two corners at which the floor turns upwards, where a straight piece would leave a seam."""
    run, rise = np.diff(floor, axis=0).T
    turns = np.diff(np.arctan2(rise, run))
    sharpest = np.argsort(-turns, kind="stable")[:2]
    return np.asarray(floor[1:-1, 0][sharpest[turns[sharpest] > 1e-3]])
