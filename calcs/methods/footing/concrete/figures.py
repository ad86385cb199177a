"""The critical sections, and the bars."""

from __future__ import annotations

import itertools
import math

import numpy as np

from calcs.core.public.result import Result
from calcs.core.units.unit import Value
from calcs.drawing.listing import Listing
from calcs.drawing.shapes import RED, Style, circle
from calcs.drawing.sketch import Sketch
from calcs.methods.footing.footing import ACROSS

_MOST_BARS = 120
_BAR = Style(RED, 0.5)


def draw_sections(sketch: Sketch, r: Result, eurocode: bool) -> None:
    """On a plan whose origin is the centre."""
    (x, y), (column_x, column_y) = ([r.si(name) / 2 for name in pair] for pair in (("B", "L"), ("c_B", "c_L")))
    sketch.box(-column_x, -column_y, column_x, column_y, "stone")
    shear_x, shear_y = column_x + r.si("d_B"), column_y + r.si("d_L")
    for side in (1, -1):
        if shear_x < x:
            sketch.line([(side * shear_x, -y), (side * shear_x, y)], "dashed")
        if shear_y < y:
            sketch.line([(-x, side * shear_y), (x, side * shear_y)], "dashed")
    if shear_x < x:
        sketch.label((-shear_x, y), "shear", (3, -7), "start")
    reach = r.si("a_P") if eurocode else 0.0
    core_x, core_y = (column_x, column_y) if eurocode else (r.si("b_B") / 2, r.si("b_L") / 2)
    if core_x + reach <= x * 1.001 and core_y + reach <= y * 1.001:
        turns = (np.arange(4)[:, None] + np.linspace(0, 1, 9)) * math.pi / 2
        xs = np.array([[1], [-1], [-1], [1]]) * core_x + reach * np.cos(turns)
        ys = np.array([[1], [1], [-1], [-1]]) * core_y + reach * np.sin(turns)
        sketch.polygon(zip(xs.ravel(), ys.ravel(), strict=True), "failure")
        sketch.label((0, core_y + reach), "punching", (0, -7), colour=RED)


def bar_places(r: Result, axis: str) -> Value:
    """Across the breadth, from the centre. There are enough to give the steel that is counted, and they keep their cover."""
    spacing, breadth = r.si(f"s_bar_{axis}"), r.si(ACROSS[axis])
    if not spacing > 0:
        return np.array([])
    reach = max(breadth / 2 - r.si("c_c") - r.si("d_b") / 2, 0)
    count = max(math.ceil(breadth / spacing - 1e-9), math.ceil(2 * reach / spacing - 1e-9) + 1)
    return np.linspace(-reach, reach, count)


def bars_in_words(r: Result, axis: str) -> str:
    if not r.si(f"s_bar_{axis}") > 0:
        return "no spacing will do"
    count = f"{bar_places(r, axis).size} × " if "c_L" in r else ""
    return f"{count}{r.text('d_b')} at {'≤ ' * bool(count)}{r.text(f's_bar_{axis}')}"


def draw_bars(r: Result, pad: bool) -> list[Sketch]:
    x, thickness, cover, radius = r.si("B") / 2, r.si("t"), r.si("c_c"), r.si("d_b") / 2
    section, hogs = Sketch(r, 200, 130), r.si("M_top") > 0
    section.box(-r.si("c_B") / 2, thickness, r.si("c_B") / 2, thickness + 0.25 * x)
    section.box(-x, 0, x, thickness)
    levels = {
        axis: [thickness - r.si(f"d_{axis}"), *[r.si(f"d_{axis}")] * int(hogs)] for axis in ("BL" if pad else "B")
    }
    for level in levels["B"]:
        turned = level + math.copysign(_hook(r), thickness / 2 - level)
        section.line([(cover - x, turned), (cover - x, level), (x - cover, level), (x - cover, turned)], "steel")
    for level, place in itertools.product(levels["L"], bar_places(r, "L")[:_MOST_BARS]) if pad else ():
        section.polygon(circle((place, level), radius, 8), Style(RED, 0.8, RED))
    section.dimension((-x, 0), (-x, thickness), -8, section.named("t"))
    section.dimension((-x, 0), (x, 0), -8, section.named("B"))
    faces = "bottom and top" if hogs else "bottom"
    for line, axis in enumerate(levels):
        section.label((-x, 0), f"Along {axis}, {faces}: {bars_in_words(r, axis)}", (0, -30 - 10 * line), "start", RED)
    section.label((-x, 0), f"Cover {r.text('c_c')}", (0, -30 - 10 * len(levels)), "start")
    return [section, _plan_of_bars(r)] if pad else [section]


def list_bars(r: Result, pad: bool) -> Listing:
    length, faces = Sketch(r).quantity, "bottom and top" if r.si("M_top") > 0 else "bottom"
    rows = []
    for axis in "BL" if pad else "B":
        legs = " + ".join(map(length, (_hook(r), r.si(axis) - 2 * r.si("c_c"), _hook(r))))
        layer = "outer" if not pad or r.si(f"d_{axis}") >= r.si(f"d_{ACROSS[axis]}") else "inner"
        rows.append([f"Along {axis}", f"{faces}, {layer} layer", bars_in_words(r, axis), legs])
    return Listing(["Direction", "Place", "Bars", "Legs"], rows, "llll")


def _hook(r: Result) -> float:
    """Twelve diameters, or what the thickness has room for."""
    return float(max(min(12 * r.si("d_b"), r.si("t") - 2 * r.si("c_c") - 2 * r.si("d_b")), 0))


def _plan_of_bars(r: Result) -> Sketch:
    plan, x, y, cover = Sketch(r, 160, 150), r.si("B") / 2, r.si("L") / 2, r.si("c_c")
    plan.box(-x, -y, x, y)
    for place in bar_places(r, "B")[:_MOST_BARS]:
        plan.line([(cover - x, place), (x - cover, place)], _BAR)
    for place in bar_places(r, "L")[:_MOST_BARS]:
        plan.line([(place, cover - y), (place, y - cover)], _BAR)
    plan.box(-r.si("c_B") / 2, -r.si("c_L") / 2, r.si("c_B") / 2, r.si("c_L") / 2, "stone")
    plan.dimension((-x, -y), (x, -y), -8, plan.named("B"))
    plan.dimension((x, -y), (x, y), 8, plan.named("L"))
    return plan
