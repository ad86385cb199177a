"""A cone profile as sand and clay: the readings to design with, and the layers under a base."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from calcs.core.units.unit import Value
from calcs.ground.profile import HAIR, Profile

THINNEST_RUN = 0.2  # m; for bearing, a thinner run of one kind is passed over


class Stratum(NamedTuple):
    top: float
    bottom: float
    clay: bool
    readings: Value  # their places in the profile


class Strata:
    """A reading stands for the soil up to the reading above it. Where any sounding shows clay, the softest counts."""

    def __init__(self, profile: Profile) -> None:
        parts = profile.parts or (profile,)
        clay = np.array([part.is_clay for part in parts])
        softest = np.where(clay, [part.q_c for part in parts], np.inf).min(0)
        self.profile, self.depth = profile, profile.depth
        self.top = np.concatenate([[min(self.depth[0], 0)], self.depth[:-1]])
        self.clay: Value = clay.any(0)
        self.differ: Value = self.clay & ~clay.all(0)
        self.q_c = np.where(self.clay, softest, profile.q_c)
        self.clay_in_bearing = _without_thin_runs(self.clay, self.depth - self.top)

    def thickness_between(self, top: float, bottom: float) -> Value:
        """Of the soil that each reading stands for."""
        thickness = np.minimum(self.depth, bottom) - np.maximum(self.top, top)
        return np.where(thickness > HAIR, thickness, 0)

    def layers(self, top: float, bottom: float, thickest: float) -> list[Stratum]:
        """A layer ends where the kind changes. The first includes a reading at `top`, if it is of its kind."""
        kinds, layers = self.clay_in_bearing, list[Stratum]()
        run_ends = np.append(self.depth[:-1][kinds[1:] != kinds[:-1]], self.depth[-1])
        bottom = min(bottom, self.depth[-1])
        while top < bottom - HAIR:
            end = min(top + thickest, bottom, run_ends[np.searchsorted(run_ends, top + HAIR)])
            clay = bool(kinds[np.searchsorted(self.depth, top + HAIR)])
            zone = self.profile.between(top, end, with_top=not layers)
            readings = zone.start + np.flatnonzero(self.clay[zone] == clay)
            if not readings.size:  # it lies between two readings, or among some that were passed over
                alike = np.flatnonzero(self.clay == clay)
                readings = alike[[np.argmin(np.maximum(self.top[alike] - top, end - self.depth[alike]))]]
            layers.append(Stratum(top, end, clay, readings))
            top = end
        return layers


def _without_thin_runs(clay: Value, thickness: Value) -> Value:
    """The thinnest run joins its neighbours first, and sand before clay, so that laminated clay stays clay."""
    starts = [0, *(np.flatnonzero(clay[1:] != clay[:-1]) + 1)]
    runs = [
        (round(float(h), 6), bool(clay[start]), start)
        for h, start in zip(np.add.reduceat(thickness, starts), starts, strict=True)
    ]
    while len(runs) > 1 and (thinnest := min(runs))[0] < THINNEST_RUN:
        place = runs.index(thinnest)
        merged = slice(max(place - 1, 0), place + 2)
        runs[merged] = [(round(sum(run[0] for run in runs[merged]), 6), not thinnest[1], runs[merged][0][2])]
    return np.repeat([run[1] for run in runs], np.diff([*(run[2] for run in runs), clay.size]))
