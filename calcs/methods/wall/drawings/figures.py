"""Drawings of the pressures on a wall, and of the surfaces on which its soil would fail."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from calcs.core.public.result import Result
from calcs.drawing.shapes import BLUE, RED, Point
from calcs.drawing.sketch import Sketch
from calcs.methods.theory.bearing_figure import draw_mechanism, prandtl_surface
from calcs.methods.theory.coefficients import slip_plane
from calcs.methods.wall.backfill import Face, Plane
from calcs.methods.wall.drawings.outline import Outline
from calcs.methods.wall.wall import Wall

Array = NDArray[np.float64]


def draw_pressures(r: Result, wall: Wall, face: Face, plane: Plane) -> Sketch:
    sketch, shape, height = Sketch(r, 260, 170), Outline(r), r.si("H")
    head, front = shape.optional("h_w"), shape.dug_depth + shape.key
    levels, active = _earth_pressures(r, face, plane)
    total = active + (r.si("p_w") * np.maximum(1 - levels / head, 0) if head > 0 else 0)
    water_table = {name: r.si(name) for name in ("z_f", "z_e") if name in r}
    depths = (0, min(water_table.get("z_e", water_table.get("z_f", 0)), front), front)
    # Each ordinate is the pressure at the foot of soil that ends at its depth.
    (passive,) = r.trace("p_p", **{"D_p" if wall.keyed else "D_e" if wall.dug else "D": depths}, **water_table)
    below_top = np.linspace(0, shape.top, 60)[1:]
    added = sum(r.trace(f"p_{each.tag}", H_0=below_top)[0] for each in wall.set_back)
    scale = 0.45 * shape.top / max(total.max(), passive[-1] * (front > 0), np.max(added))

    x = shape.width + 0.04 * shape.top
    if head > 0:
        sketch.polygon([(x, 0), (x, height), *zip(x + total * scale, levels, strict=True)], "water")
        sketch.label((x + total[-1] * scale, 0), sketch.named("p_w"), (3, 6), "start")
    sketch.polygon([(x, 0), (x, height), *zip(x + active * scale, levels, strict=True)], "pressure")
    sketch.label((x, 0), sketch.named("p_a"), (12, -8), "start")
    if wall.set_back:
        curve = [*zip(x + added * scale, shape.top - below_top, strict=True)]
        sketch.line(curve, "steel")
        sketch.label((x + 0.25 * shape.top, 0.9 * shape.top), "Strip and line loads, besides", (0, 0), "start", RED)
    if front > 0:
        x = -0.04 * shape.top
        outline = [(x - p * scale, shape.dug_depth - z) for p, z in zip(passive, depths, strict=True)]
        sketch.polygon([(x, -shape.key), (x, shape.dug_depth), *outline], "pressure")
        sketch.label(outline[-1], sketch.named("p_p"), (-3, 4), "end")
    shape.draw_concrete(sketch)
    _base_pressure(sketch, r, shape)
    return sketch


def _earth_pressures(r: Result, face: Face, plane: Plane) -> tuple[Array, Array]:
    """Heights from the top of the plane down, and the pressure at each."""
    height, head = r.si("H"), r.si("h_w") if "h_w" in r else 0
    if not plane.bands[0].tag:
        levels = np.array([height, head, 0])
        return levels, r.trace("p_a", H=height - levels, **_held(r, face, head))[0]
    surcharge = (
        r.si("P_q") / sum(r.si(face.coefficient(b.layer)) * r.si(f"t{b.tag}") for b in plane.bands) if "P_q" in r else 0
    )
    points, above = [], (0.0, 0.0)
    for band in plane.bands:
        below = (r.si(f"z{band.tag}"), r.si(f"sigma{band.tag}"))
        if below[0] > above[0]:
            coefficient = r.si(face.coefficient(band.layer))
            points += [(height - depth, coefficient * (stress + surcharge)) for depth, stress in (above, below)]
        above = below
    levels, pressures = np.transpose(points)
    return levels, pressures


def _held(r: Result, face: Face, head: float) -> dict[str, Array]:
    """What a shorter plane would change, but the pressures on this one keep."""
    coefficients = {name: r.si(name) for name in ("K_a",) if face.crest and name in r}
    return coefficients | ({"h_w": np.array([0, 0, head])} if "h_w" in r else {})


def _base_pressure(sketch: Sketch, r: Result, shape: Outline) -> None:
    top = -shape.key - 0.04 * shape.top
    if math.isnan(r.si("q_max")):
        sketch.label((shape.width / 2, top), "The base cannot carry the resultant", (0, -14), colour=RED)
        return
    contact = min(shape.width, 1.5 * r.si("B_eff"))
    start, end = (0, contact) if r.si("e") >= 0 else (shape.width, shape.width - contact)
    deep = 0.24 * shape.top
    shallow = deep * r.si("q_min") / r.si("q_max")
    sketch.polygon([(start, top), (end, top), (end, top - shallow), (start, top - deep)], "pressure")
    for x, y, name in ((start, deep, "q_max"), (end, shallow, "q_min")):
        side = 1 if x > (start + end) / 2 else -1
        sketch.label((x, top - y), sketch.named(name), (3 * side, -9), "start" if side > 0 else "end")
    sketch.arrow((r.si("x_R"), top - 1.2 * deep), (r.si("x_R"), top), "force")
    sketch.label(
        (r.si("x_R"), top - 1.2 * deep), f"{sketch.named('V')} at {sketch.named('x_R')}", (0, -12), colour=BLUE
    )


def draw_failure_surfaces(r: Result, wall: Wall) -> Sketch:
    sketch, shape = Sketch(r, 400, 150), Outline(r)
    plane = _slip_plane(r, wall, shape)
    front = shape.dug_depth + shape.key
    edge = shape.toe if shape.key else 0
    passive = [(edge, -shape.key), (edge - front * math.sqrt(r.si("K_p")), shape.dug_depth)]
    loaded = r.si("B_eff")
    surface = [] if math.isnan(loaded) else prandtl_surface(loaded, r.si("phi_2"))
    start = 0 if r.si("e") >= 0 or not surface else shape.width - loaded
    surface = [(start - x, y) for x, y in surface]
    margin, reach = 0.06 * shape.top, plane[-1][0]
    left, bottom = (min(point[axis] for point in (*surface, *passive)) - margin for axis in (0, 1))
    shape.draw_ground(sketch, min(left, -margin), max(reach, shape.width) + margin, bottom - margin)

    if wall.theory != "at_rest":
        head = (shape.face(r.si("H")), r.si("H"))
        sketch.polygon([*plane, *reversed(shape.surface(head[0], reach))], "wedge")
        sketch.line([head, plane[0]], "dashed")
        sketch.line(plane, "failure")
        sketch.label(plane[-1], "Active wedge", (0, 8), "end")
    if surface:
        draw_mechanism(sketch, surface, (start, 0))
        lowest = min(surface, key=lambda point: point[1])
        sketch.label(lowest, "Bearing failure", (0, -9), backed=True)
    if front > 0 and wall.slides:
        sketch.polygon([*passive, (edge, shape.dug_depth)], "wedge")
        sketch.line(passive, "failure")
        sketch.line([passive[1], (edge, shape.dug_depth)])
        sketch.label((0, shape.depth), "Passive wedge", (0, 7), "end")
    shape.draw_concrete(sketch)
    return sketch


def _slip_plane(r: Result, wall: Wall, shape: Outline) -> list[Point]:
    """From the foot of the plane of the thrust, up through the layers to the ground."""
    theta, points = shape.optional("theta"), [(shape.face(0), 0.0)]
    tops = [math.inf, *(shape.top - r.si(str(layer.bottom)) for layer in wall.layers[:-1])]
    for layer, top in reversed([*zip(wall.layers, tops, strict=True)]):
        x, y = points[-1]
        if top > y:
            found = f"rho_a{layer.tag}"
            rho = r.si(found) if found in r else slip_plane(r.si(layer.phi), r.si("alpha"), shape.lean - theta, theta)
            runs = np.linspace(0, 2 * shape.top, 800)
            inside = [run for run in runs if y + run * math.tan(rho) <= min(top, shape.ground(x + run))]
            run = max(inside, default=0)
            points.append((x + run, y + run * math.tan(rho)))
    return points
