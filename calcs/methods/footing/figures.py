"""The footing in section and in plan."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calcs.core.public.result import Result
from calcs.drawing.shapes import BLUE, RED, Point, Style
from calcs.drawing.sketch import Sketch
from calcs.methods.footing.concrete.figures import draw_sections
from calcs.methods.footing.footing import Footing
from calcs.methods.theory.bearing_figure import footing_on_ground
from calcs.methods.theory.layered_bearing import Layer, State

_FILLS = (Style(fill="#e2d5b8"), Style(fill="#f1e8d0"))
_CLAY = Style(fill="#d5cfc6")


def _on_one_soil(footing: Footing, layers: Sequence[Layer]) -> bool:
    kinds = {state.drained for layer in layers for state in layer.states[:1]}
    return footing.bears and not footing.soil.layers and len(kinds) == 1


def section_caption(footing: Footing, layers: Sequence[Layer]) -> str:
    if _on_one_soil(footing, layers):
        return "The footing across its width, and Prandtl's surface for the characteristic strength"
    return "The footing across its width, and the ground"


def draw_section(r: Result, footing: Footing, layers: Sequence[Layer]) -> Sketch:
    return (
        _on_prandtls_surface(r, layers[0].states[0])
        if _on_one_soil(footing, layers)
        else _on_layers(r, footing, layers)
    )


def _on_prandtls_surface(r: Result, state: State) -> Sketch:
    width = r.si("B")
    loaded = next((r.si(name) for name in ("B'_k", "B'_br") if name in r), width)
    column = r.si("c_B") if "c_B" in r else None
    sketch = footing_on_ground(
        r, width, width if math.isnan(loaded) else loaded, r.si(state.phi) if state.drained else 0, r.si("t"), column
    )
    if "V_k" in r:
        top = max(r.si("t") - r.si("D"), 0) + 0.12 * width
        sketch.label((-1.6 * width, top), sketch.named("V_k"), (0, 30), "start")
    if "H_B_k" in r:
        sketch.force((-0.6 * width, r.si("h") - r.si("D")), 0, "$H_k$", 22)
    return sketch


class _Band(NamedTuple):
    top: float
    bottom: float
    text: str
    clay: bool


def _bands(r: Result, footing: Footing, layers: Sequence[Layer]) -> list[_Band]:
    def values(**symbols: str) -> str:
        return ", ".join(f"${symbol}$ = {r.text(name)}" for symbol, name in symbols.items() if name and name in r)

    bands = []
    for typed in footing.soil.layers:
        n = typed.number
        top, bottom = r.si(f"z_bot_{n - 1}") if n > 1 else 0.0, math.inf if typed.last else r.si(f"z_bot_{n}")
        text = values(gamma=f"gamma_{n}", phi=f"phi_{n}", c=f"c_{n}", c_u=f"c_u_{n}")
        bands.append(_Band(top, bottom, f"{n}:  {text}", typed.undrained))
    for layer in layers if footing.soil.strata else ():
        top, state = r.si(layer.top), layer.states[0]
        text = f"{layer.number}:  {values(phi=state.phi, c_u=state.c_u)}"
        bands.append(_Band(top, top + r.si(f"h_S{layer.number}"), text, not state.drained))
    return bands or [_Band(0, math.inf, values(gamma="gamma", q_a="q_a"), False)]


def _on_layers(r: Result, footing: Footing, layers: Sequence[Layer]) -> Sketch:
    width, depth, thickness = map(r.si, ("B", "D", "t"))
    bands = _bands(r, footing, layers)
    critical = r.si("z_critical") if "z_critical" in r else depth
    floor = max(min(bands[-1].top, depth + 3 * width), critical, depth) + 0.6 * width
    sketch, edge = Sketch(r, 250, 200), max(1.1 * width, 0.55 * floor)
    sketch.box(-edge, 0, edge, -floor, "ground")
    for index, band in enumerate(each for each in bands if each.top < floor):
        bottom = min(band.bottom, floor)
        sketch.box(-edge, -band.top, edge, -bottom, _CLAY if band.clay else _FILLS[index % 2])
        sketch.line([(-edge, -band.top), (edge, -band.top)], "thin")
        sketch.label((edge, -(band.top + bottom) / 2), band.text, (6, 0), "start")
        if band.top:
            sketch.label((-edge, -band.top), sketch.quantity(band.top), (-4, 0), "end")
    if critical > depth:
        sketch.line(
            [
                (x, -z)
                for x, z in ((-width / 2, depth), (-width / 2, critical), (width / 2, critical), (width / 2, depth))
            ],
            "failure",
        )
        sketch.label((0, -critical), "critical layer", (0, -7), colour=RED)
    sketch.line([(-edge, 0), (edge, 0)])
    top, column = max(thickness - depth, 0) + 0.12 * width, r.si("c_B") if "c_B" in r else 0.2 * width
    sketch.box(-column / 2, -depth, column / 2, top)
    sketch.box(-width / 2, -depth, width / 2, thickness - depth)
    sketch.dimension((-width / 2, top), (width / 2, top), 8, sketch.named("B"))
    sketch.dimension((-width / 2, -depth), (-width / 2, 0), -8, r.text("D"), backed=True)
    sketch.dimension((width / 2, -depth), (width / 2, thickness - depth), 8, r.text("t"), backed=True)
    if "z_w" in r and r.si("z_w") < floor:
        sketch.water(-edge, edge, -r.si("z_w"))
    return sketch


def plan_caption(footing: Footing) -> str:
    caption = "Plan, with the corner pressures at their greatest in service"
    return f"{caption}, and the sections for shear and punching" if footing.reinforced else caption


def draw_plan(r: Result, footing: Footing) -> Sketch:
    sketch, x, y = Sketch(r, 230, 170), r.si("B") / 2, r.si("L") / 2
    corners = [(-x, -y), (x, -y), (x, y), (-x, y)]
    sketch.polygon(corners)
    if lifted := _lifted_part(corners, _corner_pressures(r, "ct")):
        sketch.polygon(lifted, "excess")
        sketch.label((-x, 0), "the most that lifts", (-6, 0), "end", RED)
    for corner, pressure in zip(corners, _corner_pressures(r, "sv"), strict=True):
        if math.isfinite(pressure):
            side, up = np.sign(corner)
            sketch.label(
                corner,
                sketch.quantity(max(pressure, 0), "kPa", 4),
                (-3 * side, 6 * up),
                "end" if side > 0 else "start",
                BLUE,
            )
    if footing.reinforced:
        draw_sections(sketch, r, footing.eurocode)
    sketch.dimension((-x, -y), (x, -y), -16, sketch.named("B"))
    sketch.dimension((x, -y), (x, y), 10, sketch.named("L"))
    return sketch


def _corner_pressures(r: Result, case: str) -> list[float]:
    """Of the plane, from the corner that is pressed least. The opposite one is pressed most."""
    centre, along, across = (r.si(name) if (name := f"p_{part}_{case}") in r else 0.0 for part in "0BL")
    return [centre + i * along + j * across for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def _lifted_part(corners: list[Point], pressures: list[float]) -> list[Point]:
    outline = []
    for index, (corner, pressure) in enumerate(zip(corners, pressures, strict=True)):
        before, was = corners[index - 1], pressures[index - 1]
        if was * pressure < 0:
            share = was / (was - pressure)
            outline.append((before[0] + share * (corner[0] - before[0]), before[1] + share * (corner[1] - before[1])))
        if pressure < 0:
            outline.append(corner)
    return outline
