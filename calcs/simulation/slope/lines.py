"""Lines across a section. A line is rows of (x, level), left to right; a repeated x is a vertical step."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

TOUCHING = 1.001e-3  # m: a gap or an overlap of a millimetre decides nothing
SAME_PLACE = 1e-7  # m


def level_line(level: float, start: float, end: float) -> Array:
    return np.array([[start, level], [end, level]])


def mirrored(line: Array) -> Array:
    return line[::-1] * [-1.0, 1.0]


def distinct(values: Array) -> Array:
    """In order, without repeats."""
    values = np.sort(values)
    return values[np.diff(values, prepend=-np.inf) > SAME_PLACE]


def on_grid(line: Array, xs: Array) -> Array:
    """Its levels at the left and at the right of each interval, none of which holds a corner."""
    x, y = line.T
    piece = np.searchsorted(x, (xs[:-1] + xs[1:]) / 2).clip(1, len(x) - 1) - 1
    run = x[piece + 1] - x[piece]
    slope = (y[piece + 1] - y[piece]) / np.where(run > 0, run, np.inf)
    return np.asarray(y[piece] + slope * (np.array([xs[:-1], xs[1:]]) - x[piece]))


def from_grid(xs: Array, levels: Array) -> Array:
    points = np.column_stack([np.repeat(xs, 2)[1:-1], levels.T.ravel()])
    moved = np.abs(np.diff(points, axis=0, prepend=np.inf)).sum(1) > SAME_PLACE
    return np.asarray(points[moved])


def common_grid(lines: Sequence[Array], more: Iterable[float] = ()) -> Array:
    """Within the first line's span: every corner, and every place where two lines cross."""
    start, end = lines[0][[0, -1], 0]
    xs = distinct(np.concatenate([*(line[:, 0] for line in lines), [*more]]).clip(start, end))
    levels = np.array([on_grid(line, xs) for line in lines])
    found = [xs]
    for index in range(1, len(lines)):
        left, right = (levels[:index] - levels[index]).transpose(1, 0, 2)
        other, interval = np.nonzero((left * right < 0) & (np.minimum(abs(left), abs(right)) > SAME_PLACE))
        share = left[other, interval] / (left - right)[other, interval]
        found.append(xs[interval] + share * np.diff(xs)[interval])
    return distinct(np.concatenate(found))


def highest(*lines: Array) -> Array:
    xs = common_grid(lines)
    return from_grid(xs, reduce(np.maximum, (on_grid(line, xs) for line in lines)))


def lowest(*lines: Array) -> Array:
    return highest(*(line * [1.0, -1.0] for line in lines)) * [1.0, -1.0]


def main_corners(line: Array, most: int) -> Indices:
    """The ends, and the corners that shape it most (Douglas and Peucker), in order."""

    def farthest(first: int, last: int) -> tuple[float, int, int, int]:
        (dx, dy), (x, y) = line[last] - line[first], (line[first:last] - line[first]).T
        distances = np.abs(x * dy - y * dx) / np.hypot(dx, dy)
        return float(distances.max()), first + int(distances.argmax()), first, last

    kept, stretches = [0, len(line) - 1], [farthest(0, len(line) - 1)]
    while len(kept) < most and (worst := max(stretches))[0] > TOUCHING:
        _, corner, first, last = worst
        stretches.remove(worst)
        stretches += [farthest(first, corner), farthest(corner, last)]
        kept.append(corner)
    return np.sort(kept)
