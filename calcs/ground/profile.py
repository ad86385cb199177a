"""Soundings blended into one profile of cone resistance against depth."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcs.core.errors import CalcError
from calcs.core.units.unit import Value
from calcs.ground.sounding import Sounding

LONGEST_GAP = 1.0  # m; nothing is interpolated across more
CLAY_LIKE = 2.6  # Robertson's index, from which soil behaves as silt or clay
SOFT_CONE = 2e6  # Pa; with no sleeve friction, soil below this is taken for clay
HAIR = 1e-9  # m; 0.8 + 1.4 must not lose the reading at 2.2


@dataclass(frozen=True)
class Profile:
    depth: Value
    q_c: Value
    f_s: Value
    parts: tuple[Profile, ...] = ()  # the soundings that were blended, at its depths

    @property
    def friction_ratio(self) -> Value:
        with np.errstate(all="ignore"):
            return np.where((self.q_c > 0) & (self.f_s > 0), self.f_s / self.q_c, np.nan)

    @property
    def behaviour_index(self) -> Value:
        """Robertson's (2010) I_SBT, which needs no unit weight or water table."""
        with np.errstate(all="ignore"):
            return np.hypot(3.47 - np.log10(self.q_c / 100e3), np.log10(100 * self.friction_ratio) + 1.22)

    @property
    def is_clay(self) -> Value:
        index = self.behaviour_index
        return np.where(np.isnan(index), self.q_c < SOFT_CONE, index > CLAY_LIKE)

    def between(self, top: float, bottom: float, with_top: bool = True) -> slice:
        start = np.searchsorted(self.depth, top - HAIR if with_top else top + HAIR)
        return slice(start, np.searchsorted(self.depth, bottom + HAIR))

    def widest_gap(self, top: float, bottom: float) -> float:
        inside = self.depth[self.between(top, bottom)]
        return float(np.diff([top, *inside, bottom]).max())


def blend(soundings: Sequence[Sounding], weights: Sequence[float]) -> Profile:
    """At the depths of the most closely read sounding, over the range that all of them cover."""
    used = [(s, weight) for s, weight in zip(soundings, weights, strict=True) if weight > 0]
    if len(used) == 1:
        return Profile(used[0][0].depth, used[0][0].q_c, used[0][0].f_s)
    top, bottom = max(s.depth[0] for s, _ in used), min(s.depth[-1] for s, _ in used)
    inside = (s.depth[(s.depth >= top - HAIR) & (s.depth <= bottom + HAIR)] for s, _ in used)
    depth = np.unique(max(inside, key=len))
    q_c = sum(weight * _at(depth, s.depth, s.q_c) for s, weight in used)
    sleeves = [(weight, _at(depth, s.depth, s.f_s)) for s, weight in used]
    share = sum(weight * ~np.isnan(f_s) for weight, f_s in sleeves)
    f_s = sum(weight * np.nan_to_num(f_s) for weight, f_s in sleeves) / np.where(share, share, np.nan)
    covered = ~np.isnan(q_c)
    if not covered.any():
        raise CalcError("the soundings have no depths in common.", "soundings")
    depth = depth[covered]
    parts = tuple(Profile(depth, _at(depth, s.depth, s.q_c), _at(depth, s.depth, s.f_s)) for s, _ in used)
    return Profile(depth, np.asarray(q_c)[covered], f_s[covered], parts)


def _at(depths: Value, known_depths: Value, values: Value) -> Value:
    """Linear interpolation; NaN beyond the readings and within a long gap between them."""
    known_depths, values = known_depths[~np.isnan(values)], values[~np.isnan(values)]
    if not values.size:
        return np.full(depths.shape, np.nan)
    padded = np.concatenate([[-np.inf], known_depths, [np.inf]])
    above = padded[np.searchsorted(padded, depths + HAIR) - 1]
    below = padded[np.searchsorted(padded, depths - HAIR)]
    return np.where(below - above <= LONGEST_GAP + HAIR, np.interp(depths, known_depths, values), np.nan)
