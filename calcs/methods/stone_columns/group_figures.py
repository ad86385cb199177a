"""Drawings of a group of stone columns. The origin is the footing's right edge."""

from __future__ import annotations

import math

import numpy as np

from calcs.core.public.result import Result
from calcs.drawing.chart import Chart
from calcs.drawing.shapes import SERIES, Point
from calcs.drawing.sketch import Sketch
from calcs.methods.stone_columns.cell_figures import bulged_column, draw_grid, grid_steps


def columns_across(r: Result, spacing: float) -> int:
    return min(math.floor((r.si("B") - r.si("d")) / spacing + 0.02) + 1, 60)


def failure_surface(r: Result, mode: str) -> list[Point]:
    """That of the weight part, from the tip of the wedge."""
    tip = (-r.si("B") / 2, -r.si("B") / 2 * math.tan(r.si(f"psi_{mode}")))
    if mode == "punching":
        return [tip, (0, 0)]
    opening, first, pole, face = (r.si(f"{name}_{mode}") for name in ("theta", "r_0", "y", "H"))
    turn = np.linspace(0, opening, 20)
    radius = first * np.exp(turn * r.si("t"))
    inner = [*zip(-radius * np.sin(opening - turn), -pole - radius * np.cos(opening - turn), strict=True)]
    if mode == "local":
        return [*inner, (0, 0)]
    opening, alpha = r.si("theta_w"), r.si("alpha")
    turn = np.linspace(0, opening, 20)
    radius, heading = r.si("r_2_w") * np.exp(turn * r.si("u")), alpha + opening - turn
    outer = zip(
        face * (r.si("x_2_w") + radius * np.cos(heading)),
        -face * (r.si("y_2_w") + radius * np.sin(heading)),
        strict=True,
    )
    return [*inner, *outer, (2 * face * r.si("l_w") * math.cos(alpha), 0)]


def governing_surface(r: Result) -> list[Point]:
    """From the footing's centre line. Bulging has none."""
    surface = [] if r["mode"] == "bulging" else failure_surface(r, r["mode"])
    return [(x + r.si("B") / 2, y) for x, y in surface]


def draw_surfaces(r: Result) -> Sketch:
    sketch, width, depth = Sketch(r, 420, 200), r.si("B"), r.si("D_f")
    surfaces = {mode: failure_surface(r, mode) for mode in ("general", "local", "punching")}
    right = 1.05 * surfaces["general"][-1][0]
    bottom = 1.25 * min(y for surface in surfaces.values() for _, y in surface)
    length = r.si("L") if "column_length" in r else -bottom
    bottom = min(bottom, -min(1.05 * length, 1.3 * -bottom))
    sketch.box(-1.35 * width, bottom, right, depth, "soil")
    spacing, _ = grid_steps(r, "square")
    spacing = r.si("s") if "column_spacing" in r else spacing
    count = columns_across(r, spacing)
    for i in range(count):
        x = -width / 2 + (i - (count - 1) / 2) * spacing
        sketch.polygon(bulged_column(x, r.si("d"), min(length, -bottom), 0.18 * (r["mode"] == "bulging")), "stone")
    for row, (mode, surface) in enumerate(surfaces.items()):
        style = SERIES[row]._replace(width=1.8 if r["mode"] == mode else 1)
        sketch.line([(0, 0), surface[0], *surface], style)
        text = f"{mode.capitalize()}: {r.text(f'q_u_{mode}')}" + " (the mode)" * (r["mode"] == mode)
        sketch.label((right, bottom), text, (-4, 31 - 11 * row), "end", style.stroke)
    sketch.line([(-1.35 * width, depth), (right, depth)])
    top = max(depth, 0.15 * width)
    sketch.box(-width, 0, 0, top)
    sketch.line([(-width / 2, top), (-width / 2, bottom)], "thin")
    sketch.dimension((-width, top), (0, top), 8, sketch.named("B"))
    return sketch


def draw_modes(r: Result, grid: str) -> list[Sketch | Chart]:
    plan, width = Sketch(r, 150, 110), r.si("B")
    spacing, between = grid_steps(r, grid)
    half = between + r.si("d") / 2
    plan.box(-width / 2, -half, width / 2, half, "paper")
    draw_grid(plan, r, grid, columns_across(r, spacing), 3)
    plan.dimension((-width / 2, -half), (width / 2, -half), -7, plan.named("B"))
    modes = [
        m for m in ("general", "local", "punching", "bulging", "wedge") if f"q_u_{m}" in r and r.si(f"q_u_{m}") > 0
    ]
    chart = Chart(r, ("Ultimate pressure", "kPa"), ("", ""), 200, 95, categories=[mode.capitalize() for mode in modes])
    for row, mode in enumerate(modes):
        chart.bar(row, 0, r.si(f"q_u_{mode}"))
    chart.rule(f"Taken: {r.text('q_u')}", x=r.si("q_u"))
    return [plan, chart]


def bearing_factors(r: Result, mode: str, soil_phi: object, phi_comp: object) -> list[np.ndarray]:
    """N_c, N_q and N_gamma: the sheet's own steps, with cohesion or surcharge alone."""
    angles = {"phi_c": soil_phi, "phi_comp": phi_comp}
    n_c, n_gamma = r.trace(f"q_qc_{mode}", f"N_gamma_{mode}", q=0, c_comp=r.si("c_comp"), **angles)
    (n_q,) = r.trace(f"q_qc_{mode}", q=1, c=0, c_comp=0, **angles)
    return [n_c / r.si("c"), n_q, n_gamma]


def draw_design_charts(r: Result, mode: str) -> list[Chart] | None:
    """For general shear always, and for local shear where that is the mode or caps it."""
    if mode == "local" and r["mode"] != "local" and r.si("q_u") != r.si("q_u_local"):
        return None
    soils = np.radians([0, 10, 20, 30])[:, None]
    composites = np.maximum(soils, math.radians(10)) + np.linspace(0, 1, 12) * (
        math.radians(46) - np.maximum(soils, math.radians(10))
    )
    curves, point = (
        bearing_factors(r, mode, soils, composites),
        bearing_factors(r, mode, [r.si("phi_c")], [r.si("phi_comp")]),
    )
    charts: list[Chart] = []
    for name, values, own in zip(("N_c", "N_q", "N_gamma"), curves, point, strict=True):
        chart = Chart(r, ("$phi_comp$", "deg"), (f"${name}$", ""), 115, 100, log="y", y_limits=(1, None))
        for soil, x, y in zip(soils[:, 0], composites, values, strict=True):
            chart.line(x, y, f"$phi_c$ = {math.degrees(soil):.0f} deg" * (not charts))
        chart.mark(r.si("phi_comp"), own[0], f"{own[0]:.3g}")
        charts.append(chart)
    return charts
