"""A site on one grid, in each interval of which every line is straight and every load even."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from calcs.simulation.slope import lines
from calcs.simulation.slope.lines import SAME_PLACE, TOUCHING, Array, Indices
from calcs.simulation.slope.site import Site


class Profile(NamedTuple):
    """A line, as its level at x = 0 and its slope in each interval."""

    intercept: Array
    slope: Array

    def at(self, x: Array, interval: Indices) -> Array:
        return self.intercept.take(interval) + self.slope.take(interval) * x


class Loading(NamedTuple):
    """Per width, in each interval."""

    weight: Array
    push: Array
    moment: Array  # of the push about the level 0


class WetStep(NamedTuple):
    """A vertical face with water against it."""

    x: float
    foot: float
    top: float
    water: float
    rises: bool


class Section:
    """`side` is -1 if this is the mirror image of what the user drew."""

    def __init__(self, site: Site, side: int = 1) -> None:
        self.site, self.side = site, side
        drawn = [site.ground, *(layer.bottom for layer in site.layers)]
        load_ends = [x for load in site.loads for x in (load.start, load.end)]
        xs = self.xs = lines.common_grid(drawn if site.water is None else [*drawn, site.water], load_ends)
        # The ground, then each bottom, held down to the line above it where its layer is absent.
        self.levels = np.minimum.accumulate([lines.on_grid(line, xs) for line in drawn])
        self.present = -np.diff(self.levels, axis=0).min(1) > TOUCHING
        self.top, *self.bottoms = map(self._profile, self.levels)
        self.water_levels = None if site.water is None else lines.on_grid(site.water, xs)
        self.water = None if self.water_levels is None else self._profile(self.water_levels)
        self.ponded = self.water_levels is not None and bool((self.water_levels > self.levels[0] + SAME_PLACE).any())
        self.permanent, self.variable = self._loading(False), self._loading(True)
        self.ground = lines.from_grid(xs, self.levels[0])
        self.distances = np.r_[0, np.hypot(*np.diff(self.ground, axis=0).T).cumsum()]  # along the ground

    @property
    def plain(self) -> bool:
        """One soil, with no load or crack: its factor varies smoothly, and has few minima."""
        return len(self.site.layers) == 1 and not (self.site.loads or self.site.crack_depth)

    def both_ways(self) -> list[Section]:
        return [self] if self.site.structure is not None else [self, Section(self.site.mirrored(), -self.side)]

    def interval_of(self, x: Array) -> Indices:
        return np.searchsorted(self.xs[1:-1], x)

    def on_ground(self, distance: Array) -> tuple[Array, Array]:
        x, y = self.ground.T
        return np.interp(distance, self.distances, x), np.interp(distance, self.distances, y)

    def distance_to(self, x: Array) -> Array:
        return np.interp(x, self.ground[:, 0], self.distances)

    @cached_property
    def floors(self) -> list[Array]:
        """The bottoms that a surface could follow, as lines. The firm base is the last."""
        found = [lines.from_grid(self.xs, levels) for levels in self.levels[1:]]
        corners = self.site.structure
        return [
            floor
            for floor, present in zip(found[:-1], self.present, strict=False)
            if present.any() and (corners is None or (np.interp(corners[:, 0], *floor.T) < corners[:, 1]).all())
        ] + found[-1:]

    @cached_property
    def wet_steps(self) -> list[WetStep]:
        if self.water_levels is None:
            return []
        before, after = self.levels[0, 1, :-1], self.levels[0, 0, 1:]
        water = np.where(after > before, self.water_levels[1, :-1], self.water_levels[0, 1:])
        foot, top = np.minimum(before, after), np.maximum(before, after)
        wet = np.flatnonzero(np.minimum(top, water) > foot + SAME_PLACE)
        return [WetStep(self.xs[i + 1], foot[i], top[i], water[i], after[i] > before[i]) for i in wet]

    def _profile(self, levels: Array) -> Profile:
        slope = (levels[1] - levels[0]) / np.diff(self.xs)
        return Profile(levels[0] - slope * self.xs[:-1], slope)

    def _loading(self, variable: bool) -> Loading | None:
        loads = [load for load in self.site.loads if load.variable == variable and load.end > load.start]
        if not loads:
            return None
        middles, spread = (self.xs[:-1] + self.xs[1:]) / 2, np.zeros((3, len(self.xs) - 1))
        for load in loads:
            share = ((load.start < middles) & (middles < load.end)) / (load.end - load.start)
            spread += np.outer([load.weight, load.push, load.push * load.level], share)
        return Loading(*spread)
