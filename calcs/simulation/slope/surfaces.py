"""Trial surfaces, many at once: a row to each. They run from the exit, on the left, to the entry."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from calcs.simulation.slope.lines import Array, Indices, Mask


@dataclass(frozen=True)
class _Spans:
    start: Array
    end: Array

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, rows: Indices | Mask | slice) -> Self:
        return type(self)(*(getattr(self, each.name)[rows] for each in fields(self)))

    def between(self, start: Array, end: Array) -> Self:
        return replace(self, start=start, end=end)


@dataclass(frozen=True)
class Arcs(_Spans):
    """Of the lower halves of circles."""

    x_c: Array
    y_c: Array
    radius: Array

    def edges(self, count: int) -> Array:
        """Of slices at equal angles."""
        first, last = (np.arcsin(((x - self.x_c) / self.radius).clip(-1, 1))[:, None] for x in (self.start, self.end))
        angles = first + (last - first) * (np.arange(count + 1) / count)
        x: Array = self.x_c[:, None] + self.radius[:, None] * np.sin(angles)
        x[:, 0], x[:, -1] = self.start, self.end
        return x

    def level(self, x: Array) -> Array:
        return self.y_c[:, None] - np.sqrt(np.maximum(self.radius[:, None] ** 2 - (x - self.x_c[:, None]) ** 2, 0))

    def meets(self, rows: Indices, intercept: Array, slope: Array, on_chord: Array) -> Array:
        """Where these rows cross a straight line, near where their chords do."""
        x_c, radius, steep = self.x_c[rows], self.radius[rows], 1 + slope**2
        above_centre = intercept + slope * x_c - self.y_c[rows]
        middle = x_c - slope * above_centre / steep
        half = np.sqrt(np.maximum(steep * radius**2 - above_centre**2, 0)) / steep
        return np.where(on_chord > middle, middle + half, middle - half)

    def mirrored(self) -> Arcs:
        return Arcs(-self.end, -self.start, -self.x_c, self.y_c, self.radius)


@dataclass(frozen=True)
class Polylines(_Spans):
    x: Array
    y: Array

    @classmethod
    def through(cls, x: Array, y: Array) -> Polylines:
        return cls(x[:, 0], x[:, -1], x, y)

    def edges(self, count: int) -> Array:
        """Of slices of equal width, cut again at the corners."""
        start, end = self.start[:, None], self.end[:, None]
        even = start + (end - start) * (np.arange(count) / count)
        return np.sort(np.hstack([even, end, self.x[:, 1:-1].clip(start, end)]))

    def level(self, x: Array) -> Array:
        run = np.diff(self.x)
        slopes = np.diff(self.y) / np.maximum(run, 1e-12)
        y: Array = self.y[:, :1] + np.zeros_like(x)
        for piece in range(run.shape[1]):
            y += slopes[:, piece, None] * np.minimum(np.maximum(x - self.x[:, piece, None], 0), run[:, piece, None])
        return y

    def meets(self, rows: Indices, intercept: Array, slope: Array, on_chord: Array) -> Array:
        return on_chord

    def mirrored(self) -> Polylines:
        return Polylines(-self.end, -self.start, -self.x[:, ::-1], self.y[:, ::-1])


Surfaces = Arcs | Polylines
