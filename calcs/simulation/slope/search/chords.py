"""The arcs on a chord. They are nested: the greater the half angle at the centre, the deeper the arc."""

from __future__ import annotations

import numpy as np

from calcs.simulation.slope.lines import SAME_PLACE, Array, Indices, Mask
from calcs.simulation.slope.search.ends import SHORTEST
from calcs.simulation.slope.section import Section
from calcs.simulation.slope.surfaces import Arcs

_FLATTEST = np.radians(1.0)
_NEAR = 1e-6  # m


class Chords:
    """`least` and `greatest` bound the half angles of the arcs that fit. All arrays are columns."""

    def __init__(self, section: Section, exits: Array, entries: Array) -> None:
        exits, entries, site = exits[:, None], entries[:, None], section.site
        (self.x_0, self.y_0), (self.x_1, self.y_1) = section.on_ground(exits), section.on_ground(entries)
        run, rise = self.x_1 - self.x_0, self.y_1 - self.y_0
        self.half = np.maximum(np.hypot(run, rise), SAME_PLACE) / 2
        self.cos, self.sin = run / (2 * self.half), rise / (2 * self.half)
        self.x_m, self.y_m = self.x_0 + run / 2, self.y_0 + rise / 2

        between = (section.distances > exits + _NEAR) & (section.distances < entries - _NEAR)
        least = (self._through(section.ground) * between).max(1, keepdims=True, initial=_FLATTEST)
        if site.min_depth:
            least = np.maximum(least, self.touching(section.ground - [0, site.min_depth]))
        if site.structure is not None:
            beneath = np.where(self._spans(site.structure), self._through(site.structure), np.inf)
            least = np.maximum(least, (beneath * self._apart(site.structure)).max(1, keepdims=True))
        *self.touches, firm = map(self.touching, section.floors)
        if site.crack_depth:  # the factor jumps where a surface becomes deep enough to crack
            self.touches.append(self.touching(section.ground - [0, 1.01 * site.crack_depth]))
        self.least = least
        self.greatest = np.minimum(firm, np.arctan2(run, np.abs(rise)))  # only the lower half of a circle
        self.possible: Mask = ((self.least <= self.greatest) & (entries > exits + SHORTEST))[:, 0]

    def arcs(self, rows: Indices, angles: Array) -> Arcs:
        x_0, x_1, x_m, y_m, half, sin, cos = (
            each[rows, 0] for each in (self.x_0, self.x_1, self.x_m, self.y_m, self.half, self.sin, self.cos)
        )
        offset = half / np.tan(angles)
        return Arcs(x_0, x_1, x_m - offset * sin, y_m + offset * cos, np.hypot(half, offset))

    def touching(self, line: Array) -> Array:
        """The least half angle at which the arc reaches a line: at a corner, or as a tangent."""
        at_corners = np.where(self._spans(line) & self._apart(line), self._through(line), np.inf)
        (x, y), (run, rise) = line[:-1].T, (line[1:] - line[:-1]).T
        length = np.hypot(run, rise)
        sin, cos = rise / length, run / length
        above_0, above_1 = (
            (y_e - y) * cos - (x_e - x) * sin for x_e, y_e in ((self.x_0, self.y_0), (self.x_1, self.y_1))
        )
        mean, alignment = (above_0 + above_1) / 2, sin * self.sin + cos * self.cos
        clear = np.minimum(above_0, above_1) > -_NEAR
        divisor = np.maximum(mean * alignment + np.sqrt(np.abs(above_0 * above_1)), 1e-12)
        offset = (self.half**2 - mean**2) / divisor
        touch = self.x_m - offset * self.sin + np.hypot(self.half, offset) * sin
        clear &= (touch >= np.maximum(x, self.x_0) - _NEAR) & (touch <= np.minimum(x + run, self.x_1) + _NEAR)
        as_tangent = np.where(clear, np.arctan2(self.half, offset), np.inf)
        # The line may be above the chord where it passes an end.
        sunk = ((above_0 < -_NEAR) & (x <= self.x_0) & (self.x_0 < x + run)) | (
            (above_1 < -_NEAR) & (x < self.x_1) & (self.x_1 <= x + run)
        )
        as_tangent[sunk] = 0
        return np.asarray(np.minimum(at_corners.min(1), as_tangent.min(1))[:, None])

    def _through(self, points: Array) -> Array:
        """The half angle of the arc through each point; negative above the chord."""
        x, y = points.T
        left_x, left_y, right_x, right_y = self.x_0 - x, self.y_0 - y, self.x_1 - x, self.y_1 - y
        return np.asarray(np.arctan2(right_x * left_y - right_y * left_x, -(left_x * right_x + left_y * right_y)))

    def _spans(self, points: Array) -> Mask:
        return np.asarray((points[:, 0] >= self.x_0 - _NEAR) & (points[:, 0] <= self.x_1 + _NEAR))

    def _apart(self, points: Array) -> Mask:
        """From both ends."""
        x, y = points.T
        return np.asarray(
            np.minimum(abs(x - self.x_0) + abs(y - self.y_0), abs(x - self.x_1) + abs(y - self.y_1)) > _NEAR
        )
