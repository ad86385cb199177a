"""Prandtl's failure surface under a footing."""

from __future__ import annotations

import math

import numpy as np

from calcs.core.public.result import Result
from calcs.drawing.sketch import Sketch

Point = tuple[float, float]


def prandtl_surface(width: float, phi: float) -> list[Point]:
    """From the far edge, at x = -width, round the near one, at the origin, and up to y = 0."""
    wedge = math.pi / 4 + phi / 2
    turn = np.linspace(0, math.pi / 2, 40)
    radius = width / (2 * math.cos(wedge)) * np.exp(turn * math.tan(phi))
    spiral = zip(-radius * np.cos(wedge + turn), -radius * np.sin(wedge + turn), strict=True)
    return [(-width, 0), *spiral, (2 * radius[-1] * math.sin(wedge), 0)]


def draw_mechanism(sketch: Sketch, surface: list[Point], edge: Point) -> None:
    sketch.polygon(surface, "wedge")
    sketch.line([surface[1], edge, surface[-2]], "thin")
    sketch.line(surface, "failure")


def footing_on_ground(
    r: Result, width: float, loaded_width: float, phi: float, thickness: float, column: float | None = None
) -> Sketch:
    """The loaded width lies against the right edge. The surface is drawn on that side."""
    sketch, depth = Sketch(r, 420, 170), r.si("D")
    surface = [(x, y - depth) for x, y in prandtl_surface(loaded_width, phi)]
    reach, bottom = surface[-1][0], min(y for _, y in surface)
    left, right = -1.6 * width, max(1.06 * reach, 0.5 * width)
    sketch.box(left, 0, right, 1.12 * bottom - 0.1 * width, "ground")
    draw_mechanism(sketch, surface, (0, -depth))
    sketch.line([(left, 0), (right, 0)])
    top = max(thickness - depth, 0) + 0.12 * width
    column = column or 0.2 * width
    sketch.box(-(width + column) / 2, -depth, -(width - column) / 2, top)
    sketch.box(-width, -depth, 0, thickness - depth)
    sketch.dimension((-width, top), (0, top), 8, sketch.named("B"))
    sketch.dimension((left, -depth), (left, 0), -8, r.text("D"))
    sketch.dimension((0, top), (reach, top), 8)
    sketch.dimension((right, bottom), (right, -depth), 8)
    if "z_w" in r and -r.si("z_w") > 1.12 * bottom:
        sketch.water(left, right, -r.si("z_w"))
    return sketch


def draw_footing(r: Result) -> Sketch:
    width, phi = r.si("B"), r.si("phi_local" if "phi_local" in r else "phi")
    return footing_on_ground(r, width, width, phi, 0.18 * width)
