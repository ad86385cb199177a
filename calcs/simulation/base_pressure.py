"""The pressure under a rigid rectangular base that takes no tension, for many cases at once.

The base runs from -1 to 1 each way, and the pressure is the positive part of a plane.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Span = tuple[Array | float, Array | float]

_MOST_ROUNDS = 40
_TWO_POINTS = (1 + np.array([-1, 1]) / np.sqrt(3)) / 2  # exact for cubics
_CAP_POINTS, _CAP_WEIGHTS = np.polynomial.legendre.leggauss(8)


class Plane(NamedTuple):
    centre: Array
    along: Array  # its rise for a unit of x
    across: Array

    def where(self, rows: NDArray[np.bool_]) -> Plane:
        return Plane(*(part[rows] for part in self))


class _Contact(NamedTuple):
    """The integrals of 1, x, y and their products over the part of a rectangle that bears."""

    area: Array
    x: Array
    y: Array
    xx: Array
    xy: Array
    yy: Array

    def force(self, plane: Plane) -> Array:
        return plane.centre * self.area + plane.along * self.x + plane.across * self.y

    def moment(self, plane: Plane) -> Array:
        return plane.centre * self.x + plane.along * self.xx + plane.across * self.xy


def balancing_plane(x: Array, y: Array) -> tuple[Plane, Array]:
    """For a load at (x, y), both at least 0, with a mean pressure of 1; and the share of the base that bears.

    Outside the base the plane has no value, and the share is 0.
    """
    x, y = (np.array(part) for part in np.broadcast_arrays(x, y))
    inside = (x < 1) & (y < 1)
    plane = Plane(*(np.where(inside, part, np.nan) for part in (1.0, 3 * x, 3 * y)))
    share = np.array(inside, float)
    if (lifts := inside & (3 * (x + y) > 1)).any():
        lifted, share[lifts] = _lifted_plane(x[lifts], y[lifts])
        for part, values in zip(plane, lifted, strict=True):
            part[lifts] = values
    return plane, share


def _lifted_plane(x: Array, y: Array) -> tuple[Plane, Array]:
    """Each round takes the elastic plane on the last round's contact, which is Newton's method on a convex energy.

    Lengths run from the load, in units of its distances to the near edges, so that a sliver is well conditioned.
    """
    spans = (-(1 + x) / (1 - x), 1.0), (-(1 + y) / (1 - y), 1.0)
    plane = Plane(*(np.full_like(x, part) for part in (0.5, 0.25, 0.25)))  # right, if only a corner bears
    for _ in range(_MOST_ROUNDS):
        on = _contact(plane, *spans)
        cofactors = on.xx * on.yy - on.xy**2, on.xy * on.y - on.x * on.yy, on.x * on.xy - on.xx * on.y
        previous, plane = plane, Plane(*(part / on.force(Plane(*cofactors)) for part in cofactors))
        moved = np.abs(np.subtract(plane, previous)).max(0)
        if not (moved > 1e-10).any():
            break
    scale = np.where(moved <= 1e-10, 4 / ((1 - x) * (1 - y)), np.nan)
    along, across = plane.along / (1 - x), plane.across / (1 - y)
    centre = plane.centre - along * x - across * y
    slopes = (np.where(place > 0, scale * slope, 0) for slope, place in ((along, x), (across, y)))
    return Plane(scale * centre, *slopes), on.area * (1 - x) * (1 - y) / 4


def _bearing_ends(plane: Plane, x: Array, span: Span) -> tuple[Array, Array]:
    """Of the line across the base at x."""
    across = np.where(np.abs(plane.across) > 1e-200, plane.across, 1e-200)
    neutral = np.clip(-(plane.centre + plane.along * x) / across, *span)
    return np.where(across > 0, neutral, span[0]), np.where(across > 0, span[1], neutral)


def _contact(plane: Plane, along: Span, across: Span) -> _Contact:
    """Exact: between the places where the neutral line meets the sides, each integrand is a cubic."""
    with np.errstate(all="ignore"):
        kinks = [np.clip(np.nan_to_num(-(plane.centre + plane.across * y) / plane.along), *along) for y in across]
    cuts = np.array(np.broadcast_arrays(along[0], np.minimum(*kinks), np.maximum(*kinks), along[1]))
    lengths = np.diff(cuts, axis=0)
    x = np.concatenate([cuts[:-1] + lengths * point for point in _TWO_POINTS])
    weight = np.concatenate([lengths, lengths]) / 2
    low, high = _bearing_ends(plane, x, across)
    area = weight * (high - low)
    first = area * (low + high) / 2
    second = area * (low * low + low * high + high * high) / 3
    return _Contact(*(part.sum(0) for part in (area, area * x, first, area * x * x, first * x, second)))


def beyond(plane: Plane, x: Array) -> tuple[Array, Array]:
    """The force of the pressure from x to the edge at 1, and its moment about x, each for a unit of breadth."""
    on = _contact(plane, (x, 1.0), (-1.0, 1.0))
    return on.force(plane) / 2, (on.moment(plane) - x * on.force(plane)) / 2


def mean_inside(plane: Plane, core: tuple[Array, Array], reach: tuple[Array, Array]) -> Array:
    """The mean pressure within `reach` of a central rectangle whose half sides are `core`. Its corners are round."""
    centre, along, across, core_x, core_y, reach_x, reach_y = np.broadcast_arrays(*plane, *core, *reach)
    mean = np.array(centre)
    lifts = centre < np.abs(along) * (core_x + reach_x) + np.abs(across) * (core_y + reach_y)
    if lifts.any():
        plane = Plane(centre, along, across).where(lifts)
        core_x, core_y, reach_x, reach_y = (part[lifts] for part in (core_x, core_y, reach_x, reach_y))
        force = _contact(plane, (-core_x, core_x), (-core_y - reach_y, core_y + reach_y)).force(plane)
        turn = (_CAP_POINTS[:, None] + 1) * np.pi / 4
        weight = _CAP_WEIGHTS[:, None] * np.pi / 4 * reach_x * np.cos(turn)
        half = core_y + reach_y * np.cos(turn)
        for side in (1, -1):
            x = side * (core_x + reach_x * np.sin(turn))
            low, high = _bearing_ends(plane, x, (-half, half))
            middle = plane.centre + plane.along * x + plane.across * (low + high) / 2
            force = force + (weight * (high - low) * middle).sum(0)
        mean[lifts] = force / (4 * (core_x * core_y + core_x * reach_y + core_y * reach_x) + np.pi * reach_x * reach_y)
    return mean
