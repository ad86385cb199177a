"""The drawing of a wall's section, with all that was given and the forces on it."""

from __future__ import annotations

import math
from itertools import pairwise

from calcs.core.public.result import Result
from calcs.drawing.shapes import BLUE, Point
from calcs.drawing.sketch import Sketch
from calcs.methods.theory.set_back_figure import draw_set_back_loads
from calcs.methods.wall.drawings.outline import Outline
from calcs.methods.wall.wall import Wall


def draw_section(r: Result, wall: Wall) -> Sketch:
    sketch, shape = Sketch(r, 330, 235), Outline(r)
    left, right, bottom = (-0.42 * shape.top, shape.width + 0.7 * shape.top, -shape.key - 0.05 * shape.top)
    shape.draw_ground(sketch, left, right, bottom)
    _soils(sketch, r, wall, shape, right, bottom)
    if wall.dug:
        sketch.line([(left, shape.dug_depth), (shape.front(shape.dug_depth), shape.dug_depth)], "dashed")
        sketch.label((left, shape.depth), f"Dug by {r.text('Delta_a')}", (3, 6), "start")
    if shape.optional("h_w") > 0:
        sketch.water(shape.back_top, right, r.si("h_w"))
    if wall.front_water and r.si("h_f") > 0:
        sketch.water(shape.front(r.si("h_f")), left / 3, r.si("h_f"))
        sketch.line([(left, r.si("h_f")), (left / 3, r.si("h_f"))], "level")
    _props(sketch, wall, shape, left)
    shape.draw_concrete(sketch)
    _applied_loads(sketch, r, wall, shape, right)
    _forces(sketch, r, shape, left)
    _dimensions(sketch, r, shape, left, right, bottom)
    return sketch


def _soils(sketch: Sketch, r: Result, wall: Wall, shape: Outline, right: float, bottom: float) -> None:
    top = shape.top
    for layer in wall.layers:
        if top > 0:
            names = [layer.gamma, layer.phi] + ([] if wall.layered else ["alpha"])
            for row, name in enumerate(names):
                sketch.label((right, top), sketch.named(name), (-4, -12 - 11 * row), "end")
        top = shape.top - r.si(layer.bottom) if layer.bottom else 0
        if top > 0:
            sketch.line([(shape.back_top, top), (right, top)], "thin")
    if wall.layered and wall.sloping:
        sketch.label((shape.back_top, shape.top), sketch.named("alpha"), (8, -7), "start")
    sketch.label((right, bottom), ",  ".join(map(sketch.named, ("gamma_2", "phi_2", "c_2"))), (0, -47), "end")


def _props(sketch: Sketch, wall: Wall, shape: Outline, left: float) -> None:
    thick = 0.04 * shape.top
    if wall.propped:
        sketch.box(0.6 * left, shape.top - thick, shape.front_top, shape.top, "stone")
        sketch.label((0.6 * left, shape.top), "Prop", (2, 6), "start")
    if not wall.slides:
        sketch.box(0.9 * left, 0, 0, thick, "stone")
        sketch.label((0.9 * left, thick), "Slab", (2, 6), "start")


def _applied_loads(sketch: Sketch, r: Result, wall: Wall, shape: Outline, right: float) -> None:
    if wall.loaded:
        corners = shape.surface(shape.back_top + 0.1 * shape.top, right)
        for start, end in pairwise(corners):
            sketch.surcharge(start, end, sketch.named("q_s") if end == corners[-1] else "")
    lift = 0.17 * shape.top if wall.loaded else 0
    draw_set_back_loads(sketch, r, wall.set_back, (shape.back_top, right), lambda x: shape.ground(x) + lift)
    middle = (shape.front_top + shape.back_top) / 2
    for row, top in enumerate(top for top in wall.top_loads if top.vertical):
        sketch.force((middle - r.si(f"e_{top.tag}"), shape.top), -math.pi / 2, "", 34)
        sketch.label((middle, shape.top), r.text(f"N_{top.tag}"), (0, 41 + 10 * row), colour=BLUE)
    for top in wall.top_loads:
        if top.horizontal:
            _push_above(sketch, (middle, shape.top), r.si(f"h_{top.tag}"), 1, r.text(f"F_{top.tag}"))
    if wall.fence:
        _push_above(sketch, (middle, shape.top), r.si("h_fence"), 0.5, f"Wind {r.text('p_wind')}")


def _push_above(sketch: Sketch, foot: Point, height: float, part: float, text: str) -> None:
    """On a post of this height, `part` of the way up."""
    x, y = foot
    sketch.line([foot, (x, y + height)])
    sketch.force((x, y + part * height), math.pi, "", 16)
    sketch.label((x, y + part * height), text, (-4, 0), "end", BLUE)


def _forces(sketch: Sketch, r: Result, shape: Outline, left: float) -> None:
    sketch.line([(shape.face(y), y) for y in (0, r.si("H"))], "dashed")
    listed = [sketch.named("W"), sketch.named("P_p")]
    if shape.optional("h_w") > 0:
        sketch.force((shape.width, r.si("h_w") / 3), math.pi, sketch.named("P_w"), 26)
        listed.append(f"Uplift {sketch.named('U')}")
    listed += (sketch.named(name) for name in ("k_h", "Q_roll") if name in r)
    for row, text in enumerate(listed):
        sketch.label((left, 0.88 * shape.top), text, (-14, -11 * row), "start", BLUE)
    height = r.si("y_a")
    sketch.force((shape.face(height), height), math.pi + shape.lean, sketch.named("P_a"), 30, backed="h_w" in r)
    sketch.force((r.si("M_W") / r.si("W"), 0.4 * shape.top), -math.pi / 2, "$W$", 30)
    if r.si("P_p") > 0:
        sketch.force((0, (shape.dug_depth + shape.key) / 3 - shape.key), 0, "$P_p$", 24)


def _dimensions(sketch: Sketch, r: Result, shape: Outline, left: float, right: float, bottom: float) -> None:
    edges = [0, shape.toe, shape.back_foot, shape.width]
    for start, end, name in zip(edges, edges[1:], ("L_toe", "t_foot", "L_heel"), strict=False):
        sketch.dimension((start, bottom), (end, bottom), -6, r.text(name))
    sketch.dimension((0, bottom), (shape.width, bottom), -32, sketch.named("B"))
    sketch.dimension((shape.front_top, shape.top), (shape.back_top, shape.top), 8, " ")
    sketch.label((shape.front_top, shape.top), r.text("t_top"), (-4, 8), "end")
    sketch.dimension((left, 0), (left, shape.depth), -5, r.text("D"))
    sketch.dimension((left, -shape.key), (left, 0), -5)
    sketch.dimension((left, 0), (left, shape.slab), -34, r.text("t_base"))
    sketch.dimension((left, shape.slab), (left, shape.top), -34, sketch.named("H_s"))
    sketch.dimension((right, 0), (right, r.si("H")), 8, sketch.named("H"))
