"""The least bowls of eight straight pieces, by an evolution strategy that learns the shape of its steps.

A bowl is a row of numbers: its exit and entry along the ground, then the x and the level of its inner corners.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from calcs.simulation.slope.cutting import SLICES
from calcs.simulation.slope.ends import SHORTEST, first_ends
from calcs.simulation.slope.lines import SAME_PLACE, Array, Mask
from calcs.simulation.slope.section import Section
from calcs.simulation.slope.surfaces import Polylines
from calcs.simulation.slope.trials import Found, Trials

PIECES = 8
# Steeper ends, and shapes that are no bowls, give false low roots.
_STEEPEST_EXIT, _STEEPEST_ENTRY = 1.0, np.tan(np.radians(70))

_X, _Y = slice(2, PIECES + 1), slice(PIECES + 1, 2 * PIECES)
_BLOCK_ENDS = np.tan(np.radians([(20, 40), (32, 52), (44, 62)]))
_ROUGH_SLICES, _MOST_BLOCKS = 10, 250
_MOST_STARTS, _PROMISING = 5, 1.35
_BROOD, _PARENTS, _LEARNING, _FIRST_SPREAD = 64, 16, 0.22, 0.03
_SEED = 1967


def search_bowls(section: Section, trials: Trials, circles: Sequence[Found], thorough: bool) -> list[Found]:
    """The least from each start, the least first. Unless `thorough`, it may stop about 1 % high."""
    families = []
    for side in section.both_ways():
        families += _blocks(side, trials)
        own = [circle for circle in circles if circle.section.side == side.side]
        families += (_Family(side, side.floors[-1], _like_a_circle(side, each), trials) for each in own[:2])
    families = sorted((each for each in families if np.isfinite(each.F)), key=lambda each: each.F)[:_MOST_STARTS]
    random, (patience, gain) = np.random.default_rng(_SEED), (20, 1e-4) if thorough else (12, 4e-4)
    for generation in range(15 * patience):
        hope = families[0].F * (1 + (_PROMISING - 1) * 0.95**generation) if families else 0
        going = [each for each in families if hope >= each.F and each.gain_over(patience) > gain]
        if not going:
            break
        steps = random.standard_normal((_BROOD // 2, 2 * PIECES))
        for family in going:
            family.breed(np.vstack([steps, -steps]))
        families.sort(key=lambda each: each.F)
    return sorted((found for each in families for found in each.finest()), key=lambda each: each.F)


class _Family:
    """Bowls that keep above one floor. Held so, they follow a seam without having to find its edge."""

    def __init__(self, section: Section, floor: Array, candidates: Array, trials: Trials) -> None:
        self.section, self.floor, self.trials = section, floor, trials
        self.F, self._history = np.inf, list[float]()
        self._elite: list[Array] = []
        bowls, _ = self._tried(candidates)
        self._mean = bowls[0]
        size = self._mean[1] - self._mean[0]
        spread = _FIRST_SPREAD * size * np.r_[np.ones(PIECES + 1), np.full(PIECES - 1, 0.4)]
        self._covariance = np.diag(spread**2)

    def gain_over(self, generations: int) -> float:
        return self._history[-generations] / self.F - 1 if len(self._history) > 2 * generations else np.inf

    def breed(self, normal_steps: Array) -> None:
        jitter = 1e-10 * np.trace(self._covariance) * np.eye(len(self._mean))
        bowls, F = self._tried(self._mean + normal_steps @ np.linalg.cholesky(self._covariance + jitter).T)
        parents = bowls[:_PARENTS][np.isfinite(F[:_PARENTS])]
        if len(parents) < 2:
            self._mean, self._covariance = self._elite[-1], self._covariance / 4
            return
        weights = np.log(len(parents) + 0.5) - np.log(np.arange(1, len(parents) + 1))
        weights, moves = weights / weights.sum(), parents - self._mean
        self._covariance += _LEARNING * ((moves.T * weights) @ moves - self._covariance)
        self._mean = weights @ parents

    def finest(self) -> list[Found]:
        """With the full number of slices, a bowl on the limit of λ may fall off it: so all its forebears are tried."""
        surfaces = _surfaces(self.section, np.array(self._elite))
        F = self.trials.factors_of(self.section, surfaces, SLICES)
        best = int(F.argmin())
        return [Found(float(F[best]), self.section, surfaces[best : best + 1])] if np.isfinite(F[best]) else []

    def _tried(self, bowls: Array) -> tuple[Array, Array]:
        """Mended, and the best first."""
        bowls = _mended(self.section, self.floor, bowls)
        surfaces, F = _surfaces(self.section, bowls), np.full(len(bowls), np.inf)
        fit = _is_a_bowl(self.section, surfaces)
        F[fit] = self.trials.factors_of(self.section, surfaces[fit], _ROUGH_SLICES)
        order = np.argsort(F, kind="stable")
        if F[order[0]] < self.F:
            self.F = float(F[order[0]])
            self._elite.append(bowls[order[0]])
        self._history.append(self.F)
        return bowls[order], F[order]


def _surfaces(section: Section, bowls: Array) -> Polylines:
    x, y = section.on_ground(bowls[:, :2])
    return Polylines.through(
        np.hstack([x[:, :1], bowls[:, _X], x[:, 1:]]), np.hstack([y[:, :1], bowls[:, _Y], y[:, 1:]])
    )


def _mended(section: Section, floor: Array, bowls: Array) -> Array:
    """Moved into the limits, as far as that is simple. `_is_a_bowl` and the trial refuse what is left."""
    bowls, site = bowls.copy(), section.site
    bowls[:, :2] = np.sort(bowls[:, :2].clip(0, section.distances[-1]))
    rough = _surfaces(section, bowls)
    x_0, x_1, y_0, y_1 = rough.x[:, :1], rough.x[:, -1:], rough.y[:, :1], rough.y[:, -1:]
    inner = np.sort(bowls[:, _X]).clip(x_0, x_1)
    # No two corners quite meet.
    x = 0.995 * np.hstack([x_0, inner, x_1]) + 0.005 * (x_0 + (x_1 - x_0) * np.linspace(0, 1, PIECES + 1))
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
    cones = np.maximum(y_0 - _STEEPEST_EXIT * (x - x_0), y_1 - _STEEPEST_ENTRY * (x_1 - x))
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
    fit &= (slopes[:, 0] > -_STEEPEST_EXIT - 1e-6) & (slopes[:, -1] < _STEEPEST_ENTRY + 1e-6)
    if (corners := section.site.structure) is not None:
        x = corners[:, 0] + np.zeros((len(surfaces), 1))
        fit &= (surfaces.level(x) <= corners[:, 1] + SAME_PLACE).all(1)
        fit &= (surfaces.start <= x.min(1) + SAME_PLACE) & (surfaces.end >= x.max(1) - SAME_PLACE)
    return np.asarray(fit)


def _like_a_circle(section: Section, circle: Found) -> Array:
    """Its inscribed bowl, and others with the ends drawn out, for one of those may be too steep."""
    x = circle.surface.edges(PIECES)
    y = circle.surface.level(x)
    distances = [_distance_of(section, x[0, at], y[0, at]) for at in (0, -1)]
    spread = (distances[1] - distances[0]) * np.array([[0, 0], [0, 0.08], [-0.08, 0.08], [-0.2, 0.2]])
    return np.hstack([distances + spread, np.tile(np.r_[x[0, 1:-1], y[0, 1:-1]], (len(spread), 1))])


def _distance_of(section: Section, x: float, y: float) -> float:
    """Along the ground, to a point that may be on a vertical face."""
    before, beyond = section.distance_to(np.array([x - SAME_PLACE, x + SAME_PLACE]))
    return float(min(before + abs(y - section.on_ground(before)[1]), beyond))


def _blocks(section: Section, trials: Trials) -> list[_Family]:
    """For each bottom, the best block: down to it, along it, and up again."""
    exits, entries, _ = first_ends(section)
    if not len(exits):
        return []
    stride = -(-len(exits) // _MOST_BLOCKS)
    ends = np.repeat(np.column_stack([exits, entries])[::stride], len(_BLOCK_ENDS), 0)
    down, up = np.tile(_BLOCK_ENDS, (len(ends) // len(_BLOCK_ENDS), 1)).T[:, :, None]
    (x_0, y_0), (x_1, y_1) = section.on_ground(ends[:, :1]), section.on_ground(ends[:, 1:])
    families = []
    for floor in section.floors:
        first, last = x_0, x_1
        for _ in range(6):  # to where the ends reach a dipping floor
            first = (x_0 + (y_0 - np.interp(first, *floor.T)) / down).clip(x_0, x_1) / 2 + first / 2
            last = (x_1 - (y_1 - np.interp(last, *floor.T)) / up).clip(x_0, x_1) / 2 + last / 2
        x = np.sort(
            np.hstack(
                [(x_0 + first) / 2, first + (last - first) * np.linspace(0, 1, 4), last + (x_1 - last) * [1 / 3, 2 / 3]]
            )
        )
        y = np.maximum(np.maximum(y_0 - down * (x - x_0), y_1 - up * (x_1 - x)), np.interp(x, *floor.T))
        families.append(_Family(section, floor, np.hstack([ends, x, y]), trials))
    return families
