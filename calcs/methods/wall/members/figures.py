"""Drawings of a wall's members."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from calcs.core.public.result import Result
from calcs.drawing.chart import Chart
from calcs.drawing.listing import Listing
from calcs.drawing.shapes import RED
from calcs.drawing.sketch import Sketch
from calcs.methods.wall.drawings.outline import Outline

_SECTION_AT = {"stem": "z_stem", "toe": "a_toe", "heel": "a_heel"}


def draw_actions(r: Result) -> list[Chart]:
    along = ("Distance from the free end", "m")
    charts = [Chart(r, along, title, 185, 80) for title in (("Moment", "kN*m/m"), ("Shear", "kN/m"))]
    for member, place in _SECTION_AT.items():
        if member == "stem" and "R_prop" in r:
            depths = np.linspace(0, r.si("H_s"), 60)
            charts[0].line(depths, r.trace("M_b_span", z_span=depths)[0], "Stem, with its foot pinned", 0)
        elif f"M_{member}" in r:
            distances = np.linspace(0, r.si(place), 60)
            label = "Counterforts, per length of wall" if member == "stem" and "s_cf" in r else member.capitalize()
            for chart, values in zip(charts, r.trace(f"M_{member}", f"V_{member}", **{place: distances}), strict=True):
                chart.line(distances, values, label, [*_SECTION_AT].index(member))
    return charts


def draw_bars(r: Result, members: list[str]) -> Sketch:
    sketch, wall = Sketch(r, 220, 150), Outline(r)
    wall.draw_concrete(sketch)
    inset = r.si("c_c") + r.si("d_b") / 2
    low, high = inset, wall.slab - inset

    def bars(member: str) -> str:
        if member == "stem" and "stem_top" in members and not r.si("s_bar_stem_top") >= r.si("s_bar_stem"):
            member = "stem_top"
        fits = r.si(f"s_bar_{member}") > 0
        return f"{r.text('d_b')} at {r.text(f's_bar_{member}')}" if fits else "no bars will do"

    y = low if not r.si("M_toe") < 0 else high
    sketch.line([(inset, y), (wall.back_foot - inset, y)], "steel")
    sketch.label((0, y), f"Toe: {bars('toe')}", (-5, 0), "end", RED)
    if "heel" in members:
        y = high if not r.si("M_heel") < 0 else low
        sketch.line([(wall.toe + inset, y), (wall.width - inset, y)], "steel")
        sketch.label((wall.width, y), f"Heel: {bars('heel')}", (5, 0), "start", RED)
    if "stem" in members and not ("r_max" in r and r.si("r_max") <= 1):
        top = (wall.back_top - inset, wall.top - inset)
        sketch.line([top, (wall.back_foot - inset, wall.slab), (wall.back_foot - inset, low)], "steel")
        sketch.label(
            ((wall.back_top + wall.back_foot) / 2, (wall.top + wall.slab) / 2),
            f"Stem: {bars('stem')}",
            (8, 0),
            "start",
            RED,
        )
    if "stem_top" in members and "stem" not in members:
        sketch.label((wall.front_top, wall.top), f"Stem, upright at the top: {bars('stem_top')}", (-5, -4), "end", RED)
    if "R_prop" in r:
        sketch.line([(wall.front_top + inset, wall.top - inset), (wall.toe + inset, low)], "steel")
        sketch.label((wall.front_top, 0.6 * wall.top), f"Stem, in front: {bars('stem_span')}", (-8, 0), "end", RED)
    elif "stem_span" in members:
        slope = r.si("omega")
        inside = wall.width - wall.toe - r.si("d_counterfort") / np.sin(slope)  # along the base, from the back
        top = (wall.back_top - inset, wall.top - (inside - inset) * np.tan(slope))
        sketch.line([top, (wall.width - inside, wall.slab), (wall.width - inside, low)], "steel")
        count = f"Counterfort: {r.text('n_counterfort')} bars of {r.text('d_b')}"
        sketch.label(((wall.back_top + wall.width) / 2, (wall.top + wall.slab) / 2), count, (8, 0), "start", RED)
        for part in np.linspace(0.03, 0.97, 16):
            y, x = (wall.slab + part * (wall.top - wall.slab), wall.back_foot + part * (wall.width - wall.back_foot))
            front = wall.toe + part * (wall.front_top - wall.toe) + inset
            back = wall.back_foot + part * (wall.back_top - wall.back_foot) - inset
            for at in ((front, y), (back, y), (x, low), (x, high)):
                sketch.dot(at, 0.8, RED)
        for row, (member, face) in enumerate(
            (("support", "behind, at counterforts"), ("span", "in front, in the span"))
        ):
            sketch.label(
                (wall.toe, 0.5 * wall.top), f"Stem, {face}: {bars(f'stem_{member}')}", (-5, -11 * row), "end", RED
            )
        for row, (member, face) in enumerate((("support", "top"), ("span", "bottom"))):
            sketch.label((wall.width, high), f"Heel, {face}: {bars(f'heel_{member}')}", (5, -11 * row), "start", RED)
    return sketch


def list_governing_rows(r: Result, by_row: Mapping[str, Mapping[str, str]]) -> Listing:
    lines = []
    for name in next(iter(by_row.values())):
        sizes = {row: abs(r.si(actions[name])) for row, actions in by_row.items()}
        greatest = name.replace("_", "_c_", 1)
        lines.append(
            [f"${greatest}$", r.text(greatest), max(sizes, key=lambda row: np.nan_to_num(sizes[row], nan=np.inf))]
        )
    half = math.ceil(len(lines) / 2)
    lines.append(["", "", ""])
    return Listing(["Action", "Greatest", "Row"] * 2, [lines[i] + lines[i + half] for i in range(half)], "lrllrl")
