"""Drawings of a wall's members."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from calcs.core.public.result import Result
from calcs.drawing.chart import Chart
from calcs.drawing.listing import Listing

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
