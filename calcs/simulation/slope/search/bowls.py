"""The least bowls of eight straight pieces, by an evolution strategy that learns the shape of its steps."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from calcs.simulation.slope.cutting import SLICES
from calcs.simulation.slope.lines import SAME_PLACE, Array
from calcs.simulation.slope.search.blocks import least_blocks
from calcs.simulation.slope.search.bowl_shapes import PIECES, surfaces_of, tried
from calcs.simulation.slope.search.trials import Found, Trials
from calcs.simulation.slope.section import Section

_MOST_STARTS, _PROMISING = 5, 1.35
_BROOD, _PARENTS, _LEARNING, _FIRST_SPREAD = 64, 16, 0.22, 0.03
_SEED = 1967


def search_bowls(section: Section, trials: Trials, circles: Sequence[Found], thorough: bool) -> list[Found]:
    """The least from each start, the least first. Unless `thorough`, it may stop about 1 % high."""
    sides = section.both_ways()
    families = [_Family(each.section, each.floor, each.bowl[None], trials) for each in least_blocks(sides, trials)]
    for side in sides:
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
        surfaces = surfaces_of(self.section, np.array(self._elite))
        F = self.trials.factors_of(self.section, surfaces, SLICES)
        best = int(F.argmin())
        return [Found(float(F[best]), self.section, surfaces[best : best + 1])] if np.isfinite(F[best]) else []

    def _tried(self, bowls: Array) -> tuple[Array, Array]:
        """Mended, and the best first."""
        bowls, F = tried(self.section, self.floor, bowls, self.trials)
        order = np.argsort(F, kind="stable")
        if F[order[0]] < self.F:
            self.F = float(F[order[0]])
            self._elite.append(bowls[order[0]])
        self._history.append(self.F)
        return bowls[order], F[order]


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
