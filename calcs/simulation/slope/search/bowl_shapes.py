"""Bowls of eight straight pieces, and the limits that they keep.

A bowl is a row of numbers: its exit and entry along the ground, then the x and the level of its inner corners.
"""

from __future__ import annotations

import numpy as np

from calcs.simulation.slope.lines import SAME_PLACE, Array, Mask
from calcs.simulation.slope.search.ends import SHORTEST
from calcs.simulation.slope.search.trials import Trials
from calcs.simulation.slope.section import Section
from calcs.simulation.slope.surfaces import Polylines

PIECES = 8
# Steeper ends, and shapes that are no bowls, give false low roots.
STEEPEST_EXIT, STEEPEST_ENTRY = np.radians(45), np.radians(70)

_X, _Y = slice(2, PIECES + 1), slice(PIECES + 1, 2 * PIECES)
_LEAST_RUN = 1e-4  # of a piece, as a share of the bowl's
ROUGH_SLICES = 10


def tried(
    section: Section, floor: Array, bowls: Array, trials: Trials, count: int = ROUGH_SLICES
) -> tuple[Array, Array]:
    """The bowls, mended and kept above a floor, and their factors."""
    bowls = _mended(section, floor, bowls)
    surfaces, F = surfaces_of(section, bowls), np.full(len(bowls), np.inf)
    fit = _is_a_bowl(section, surfaces)
    F[fit] = trials.factors_of(section, surfaces[fit], count)
    return bowls, F


def surfaces_of(section: Section, bowls: Array) -> Polylines:
    x, y = section.on_ground(bowls[:, :2])
    return Polylines.through(
        np.hstack([x[:, :1], bowls[:, _X], x[:, 1:]]), np.hstack([y[:, :1], bowls[:, _Y], y[:, 1:]])
    )


def _mended(section: Section, floor: Array, bowls: Array) -> Array:
    """Moved into the limits, as far as that is simple. The trial refuses what is left."""
    bowls, site = bowls.copy(), section.site
    bowls[:, :2] = np.sort(bowls[:, :2].clip(0, section.distances[-1]))
    rough = surfaces_of(section, bowls)
    x_0, x_1, y_0, y_1 = rough.x[:, :1], rough.x[:, -1:], rough.y[:, :1], rough.y[:, -1:]
    inner = np.sort(bowls[:, _X]).clip(x_0, x_1)
    # No two corners quite meet. The others stay where they are, which may be in a thin seam.
    gaps = _LEAST_RUN * (x_1 - x_0) * np.arange(PIECES + 1)
    x = np.minimum(np.maximum.accumulate(np.hstack([x_0, inner, x_1]) - gaps, 1), x_1 - gaps[:, -1:]) + gaps
    run, rise = np.diff(x), np.diff(rough.y)
    by_slope = np.argsort(np.arctan2(rise, run), kind="stable")
    x[:, 1:], y = x_0 + np.take_along_axis(run, by_slope, 1).cumsum(1), rough.y
    y[:, 1:] = y_0 + np.take_along_axis(rise, by_slope, 1).cumsum(1)
    if site.structure is not None:
        y[:, 1:-1] -= _sinking(x, y, site.structure[:, 0], site.structure[:, 1]).max(1, keepdims=True).clip(0)
    if site.min_depth:
        places = np.hstack([x[:, 1:-1], section.xs.clip(x[:, 1:2], x[:, -2:-1])])
        needed = _sinking(x, y, places, np.interp(places, *section.ground.T) - site.min_depth)
        y[:, 1:-1] -= needed.min(1, keepdims=True).clip(0)
    cones = np.maximum(y_0 - np.tan(STEEPEST_EXIT) * (x - x_0), y_1 - np.tan(STEEPEST_ENTRY) * (x_1 - x))
    bowls[:, _X], bowls[:, _Y] = x[:, 1:-1], np.maximum(np.maximum(y, cones), np.interp(x, *floor.T))[:, 1:-1]
    return bowls


def _sinking(x: Array, y: Array, places: Array, levels: Array) -> Array:
    """How far the inner corners must go down together, for the bowl to pass through each point."""
    places = places + np.zeros((len(x), 1))
    moves = np.broadcast_to(np.r_[0, np.ones(PIECES - 1), 0], x.shape)
    share = Polylines.through(x, moves).level(places)
    return np.asarray((Polylines.through(x, y).level(places) - levels) / np.maximum(share, 0.01))


def _is_a_bowl(section: Section, surfaces: Polylines) -> Mask:
    slopes = np.diff(surfaces.y) / np.maximum(np.diff(surfaces.x), 1e-12)
    fit = (np.diff(slopes) > -1e-6).all(1) & (surfaces.end > surfaces.start + SHORTEST)
    fit &= (slopes[:, 0] > -np.tan(STEEPEST_EXIT) - 1e-6) & (slopes[:, -1] < np.tan(STEEPEST_ENTRY) + 1e-6)
    if (corners := section.site.structure) is not None:
        x = corners[:, 0] + np.zeros((len(surfaces), 1))
        fit &= (surfaces.level(x) <= corners[:, 1] + SAME_PLACE).all(1)
        fit &= (surfaces.start <= x.min(1) + SAME_PLACE) & (surfaces.end >= x.max(1) - SAME_PLACE)
    return np.asarray(fit)
