"""Where the masses over some surfaces are cut. Rows are padded with slices of no width."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from calcs.simulation.slope.lines import SAME_PLACE, TOUCHING, Array, Indices, Mask
from calcs.simulation.slope.section import Profile, Section
from calcs.simulation.slope.surfaces import Surfaces

SLICES = 40  # before the further cuts


class Cuts:
    """Bases are chords, and (x, y) are their middles."""

    def __init__(self, section: Section, surfaces: Surfaces, edges: Array) -> None:
        self.section, self.surfaces = section, surfaces
        self.edges, self.levels = edges, surfaces.level(edges)
        width = edges[:, 1:] - edges[:, :-1]
        self.real: Mask = width > SAME_PLACE
        self.b: Array = width * self.real
        self.rise: Array = (self.levels[:, 1:] - self.levels[:, :-1]) * self.real
        self.x: Array = edges[:, :-1] + width / 2
        self.y: Array = self.levels[:, :-1] + self.rise / 2
        self.interval = section.interval_of(self.x)

    def below(self, line: Profile) -> tuple[Array, Array]:
        """How far each base lies under a line, at its left and at its right."""
        middle = line.at(self.x, self.interval) - self.y
        change = (line.slope.take(self.interval) * self.b - self.rise) / 2
        return middle - change, middle + change

    def crossing(self, line: Profile, left: Array, right: Array, rows: Indices, columns: Indices) -> Array:
        """Where these bases cross a line, which they lie under by `left` and `right`."""
        at = rows, columns
        start, end, interval = self.edges[at], self.edges[rows, columns + 1], self.interval[at]
        on_chord = start + (end - start) * left[at] / (left[at] - right[at])
        return self.surfaces.meets(rows, line.intercept[interval], line.slope[interval], on_chord).clip(start, end)

    @cached_property
    def depths(self) -> tuple[Array, Array]:
        return self.below(self.section.top)

    @property
    def greatest_depth(self) -> Array:
        return np.asarray((np.maximum(*self.depths) * self.real).max(1))

    @property
    def in_the_air(self) -> Mask:
        return self.real & (np.minimum(*self.depths) < -TOUCHING)

    @property
    def in_the_firm_base(self) -> Mask:
        return self.real & (np.maximum(*self.below(self.section.bottoms[-1])) > TOUCHING)


def cut_at_corners(section: Section, surfaces: Surfaces, count: int) -> Cuts:
    xs = section.xs
    corners = xs[(xs > surfaces.start.min()) & (xs < surfaces.end.max())]
    within = np.minimum(np.maximum(corners, surfaces.start[:, None]), surfaces.end[:, None])
    return Cuts(section, surfaces, np.sort(np.concatenate([surfaces.edges(count), within], 1)))


def cut_at_crossings(cuts: Cuts) -> Cuts:
    """Again, where the surfaces cross a bottom or the water."""
    section, found = cuts.section, [cuts.edges]
    for line in (*section.bottoms[:-1], *([section.water] if section.water else [])):
        left, right = cuts.below(line)
        rows, columns = np.nonzero(left * right < -(SAME_PLACE**2))
        if len(rows):
            places = np.arange(len(rows)) - np.searchsorted(rows, rows)
            found.append(np.repeat(cuts.edges[:, :1], places.max() + 1, 1))
            found[-1][rows, places] = cuts.crossing(line, left, right, rows, columns)
    return Cuts(section, cuts.surfaces, np.sort(np.concatenate(found, 1))) if found[1:] else cuts


def crack_of(cuts: Cuts) -> Array:
    """The place nearest the entry where each surface is as deep as the crack; the entry, if there is none."""
    top, depth = cuts.section.top, cuts.section.site.crack_depth
    left, right = (each - depth for each in cuts.depths)
    deep = cuts.real & (np.maximum(left, right) >= 0)
    rows = np.flatnonzero(deep.any(1))
    columns = deep.shape[1] - 1 - deep[rows, ::-1].argmax(1)
    end = cuts.surfaces.end.copy()
    end[rows] = cuts.edges[rows, columns + 1]
    within = right[rows, columns] < 0
    foot = Profile(top.intercept - depth, top.slope)
    end[rows[within]] = cuts.crossing(foot, left, right, rows[within], columns[within])
    return end
