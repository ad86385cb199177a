"""The least circles. Each is known by its two ends on the ground and its half angle."""

from __future__ import annotations

import numpy as np

from calcs.simulation.slope.cutting import SLICES
from calcs.simulation.slope.lines import Array, Indices
from calcs.simulation.slope.search.chords import Chords
from calcs.simulation.slope.search.ends import first_ends
from calcs.simulation.slope.search.trials import Found, Trials
from calcs.simulation.slope.section import Section

_ROUGH_SLICES = 12
_DEPTHS = np.array([0, 0.2, 0.4, 0.65, 1])  # from the shallowest arc that fits to the deepest
_STARTS, _MOST_STARTS, _PROMISING = 3, 12, 1.3
# Steps are shares of the chord for an end, and of a radian for the angle.
_FIRST_STEP, _FINE_STEP, _LAST_STEP, _SHRINK = 0.12, 0.025, 0.004, 0.4
_APART, _MERGED = 0.3, 0.1
_MOST_ROUNDS = 60
_AROUND = np.array([0.0, -1.0, 1.0])


def search_circles(section: Section, trials: Trials) -> list[Found]:
    """The local minima of both directions, the least first. Empty if no trial has an answer."""
    found = [each for side in section.both_ways() for each in _Search(side, trials).minima()]
    return sorted(found, key=lambda each: each.F)


class _Search:
    """A point is a row of exit, entry and half angle."""

    def __init__(self, section: Section, trials: Trials) -> None:
        self.section, self.trials, self.ends = section, trials, first_ends(section)

    def minima(self) -> list[Found]:
        points = self._starts() if len(self.ends.exits) else np.empty((0, 3))
        if not len(points):
            return []
        # Among many minima a long step may leave a narrow one, and a short step may stall at a jump.
        steps = (
            [_FIRST_STEP]
            if self.section.plain or self.section.site.structure is not None
            else [_FIRST_STEP, _FIRST_STEP / 3]
        )
        descents = [self._descend(points, step, _FINE_STEP, _ROUGH_SLICES) for step in steps]
        rough, F = map(np.concatenate, zip(*descents, strict=True))
        rough = rough[_without_repeats(rough, F)]
        points, F = self._descend(rough, _FINE_STEP, _LAST_STEP, SLICES)
        arcs = Chords(self.section, points[:, 0], points[:, 1]).arcs(np.arange(len(points)), points[:, 2])
        return [Found(float(F[row]), self.section, arcs[row : row + 1]) for row in np.flatnonzero(np.isfinite(F))]

    def _tried(self, chords: Chords, angles: Array, count: int) -> tuple[Array, Array]:
        """Each chord's angles, held to those that fit, and their factors."""
        angles = np.minimum(np.maximum(angles, chords.least), chords.greatest)
        F, rows = np.full(angles.shape, np.inf), np.flatnonzero(chords.possible)
        arcs = chords.arcs(np.repeat(rows, angles.shape[1]), angles[rows].ravel())
        F[rows] = self.trials.factors_of(self.section, arcs, count).reshape(-1, angles.shape[1])
        return angles, F

    def _starts(self) -> Array:
        """The best trials that lie well apart, and the best that touches each bottom."""
        exits, entries, _ = self.ends
        chords = Chords(self.section, exits, entries)
        with np.errstate(invalid="ignore"):
            even = chords.least + (chords.greatest - chords.least) * _DEPTHS
        wanted = np.hstack([even, *chords.touches])
        angles, F = self._tried(chords, wanted, _ROUGH_SLICES)
        points = np.column_stack([np.repeat(exits, F.shape[1]), np.repeat(entries, F.shape[1]), angles.ravel()])
        left, promising, chosen = F.ravel().copy(), _PROMISING * F.min(), list[int]()
        while len(chosen) < _MOST_STARTS and left.min() < (np.inf if len(chosen) < _STARTS else promising):
            chosen.append(int(left.argmin()))
            with np.errstate(invalid="ignore"):
                left[_distances(points, points[chosen[-1]]) < (2 * _APART if self.section.plain else _APART)] = np.inf
        touching = np.where(angles == wanted, F, np.inf)
        on_bottoms = [touching[:, at].argmin() * F.shape[1] + at for at in range(len(_DEPTHS), F.shape[1])]
        chosen += sorted((at for at in on_bottoms if touching.flat[at] < promising), key=F.item)[:_MOST_STARTS]
        return np.asarray(points[chosen])

    def _descend(self, points: Array, first_step: float, last_step: float, count: int) -> tuple[Array, Array]:
        """Each point moves to the best of its neighbours, and looks closer once that gains nothing."""
        points, F, steps = points.copy(), np.full(len(points), np.inf), np.full(len(points), first_step)
        for _ in range(_MOST_ROUNDS):
            if not len(going := np.flatnonzero(steps > last_step)):
                break
            points[going], best, here = self._best_near(points[going], steps[going], count)
            steps[going] *= np.where(best < here * (1 - 0.01 * steps[going]), 1, _SHRINK)
            F[going] = best
            kept = _without_repeats(points, F)
            points, F, steps = points[kept], F[kept], steps[kept]
        return points, F

    def _best_near(self, points: Array, steps: Array, count: int) -> tuple[Array, Array, Array]:
        """Of nine chords and four depths round each point: the best, its factor, and the point's own."""
        reach = (steps * (points[:, 1] - points[:, 0]))[:, None]
        exits, entries = (self._places_near(points[:, end, None], reach) for end in (0, 1))
        exits, entries = np.repeat(exits, 3, 1).ravel(), np.tile(entries, 3).ravel()
        chords, now = Chords(self.section, exits, entries), np.repeat(points[:, 2:], 9, 0)
        # The least often follows a limit or a bottom, where no step along the axes can.
        limits = np.hstack([chords.least, chords.greatest, *chords.touches])
        nearest = limits[np.arange(len(limits)), np.abs(limits - now).argmin(1), None]
        angles, F = self._tried(chords, np.hstack([now + np.repeat(steps, 9)[:, None] * _AROUND, nearest]), count)
        F = F.reshape(len(points), -1)
        best = F.argmin(1) + F.shape[1] * np.arange(len(points))
        moved = np.column_stack([exits[best // 4], entries[best // 4], angles.ravel()[best]])
        return moved, F.ravel()[best], F[:, 0]

    def _places_near(self, places: Array, reach: Array) -> Array:
        """Each place, and one either way, which stops at a mark if that is near."""
        marks = self.ends.marks
        before = marks[np.maximum(np.searchsorted(marks, places - 0.01 * reach) - 1, 0)]
        beyond = marks[np.minimum(np.searchsorted(marks, places + 0.01 * reach), len(marks) - 1)]
        return np.hstack([places, np.maximum(places - reach, before), np.minimum(places + reach, beyond)])


def _distances(points: Array, other: Array) -> Array:
    """The ends count in shares of the shorter chord, and the angle in radians."""
    moves = np.abs(points - other)
    chord = np.minimum(points[..., 1] - points[..., 0], other[..., 1] - other[..., 0])
    return np.asarray((moves[..., 0] + moves[..., 1]) / np.maximum(chord, 1e-9) + moves[..., 2])


def _without_repeats(points: Array, F: Array) -> Indices:
    order = np.argsort(F, kind="stable")
    order = order[np.isfinite(F[order])]
    near = _distances(points[order, None], points[order]) < _MERGED
    return order[~np.tril(near, -1).any(1)]
