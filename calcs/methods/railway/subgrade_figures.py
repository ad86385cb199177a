"""Drawings of a subgrade's failure. Depth is below the top of the subgrade."""

from __future__ import annotations

import math

import numpy as np

from calcs.core.public.result import Result
from calcs.drawing.chart import Chart
from calcs.drawing.shapes import RED, Style, ramp
from calcs.drawing.sketch import Sketch
from calcs.simulation.railway import progressive_shear as model

# The sheet's names for the fields of `model.Ground`.
GROUND = ("theta", "c_apparent", "K_0", "K_r", "gamma", "gamma_b", "h_b", "w", "e", "x_0", "p", "yield_ratio")
_STUDIED = {
    "phi": ("deg", math.radians(17), math.radians(25)),
    "c_apparent": ("kPa", 1e3, 10e3),
    "K_0": ("", 0.25, 0.4),
    "K_r": ("", 0.05, 0.35),
}
_ENDINGS = ("never yields", "fails under the ballast", "load cap", "reaches the surface", "200 elements")


def _chain(r: Result) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    chains = model.simulate(r.details["ground"], r.details["spread"])
    count = np.count_nonzero(~np.isnan(chains.x[:, 0]))
    return chains.x[:count, 0], chains.z[:count, 0], chains.failed_at[: max(count - 1, 0), 0]


def draw_stress(r: Result) -> Chart:
    depths = np.linspace(0, 2, 41)
    static = r.details["ground"].static_stress(r.si("x_0"), depths)
    loaded, limit = static + r.si("p"), r.si("sigma_yield")
    chart = Chart(r, ("Vertical stress", "kPa"), ("Depth", "m"), 330, 90, downward=True, x_limits=(0, None))
    if loaded[-1] > limit:
        chart.area([limit, *np.maximum(loaded, limit), limit], [0, *depths, depths[-1]], "Excess", "excess")
    chart.line(static, depths, "Static")
    chart.line(loaded, depths, "With the train")
    if not math.isnan(limit):
        chart.rule("Yield", x=limit)
    return chart


def draw_front(r: Result) -> Sketch | None:
    x, z, loads = _chain(r)
    if len(loads) < 2:
        return None
    sketch, margin = Sketch(r, 330, 130), 0.12 * max(np.ptp(x), z.max())
    left, right = x.min() - 2 * margin, x.max() + 2 * margin
    sketch.box(left, -z.max() - margin, right, 0, "paper")
    sketch.box(left, 0, right, margin / 2, "stone")
    for i, load in enumerate(loads):
        colour = ramp(0.15 + 0.85 * (load - loads[0]) / (loads[-1] - loads[0]))
        sketch.line([(x[i], -z[i]), (x[i + 1], -z[i + 1])], Style(colour, 3))
    sketch.force((x[0], margin / 2), -math.pi / 2, f"Peak load, at {r.text('x_0')}", 18)
    sketch.dimension((left, -z.max()), (left, 0), -7, r.text("slip_depth"))
    sketch.colour_key("Load", f"{100 * loads[0]:.1f} %", f"{100 * loads[-1]:.1f} %", start=0.15)
    return sketch


def draw_progress(r: Result) -> list[Sketch | Chart]:
    x, z, loads = _chain(r)
    sketch, half, top = Sketch(r, 215, 120), r.si("w") / 2, r.si("h_b")
    right = max(half + 2 * top, *x, r.si("x_0")) + 0.3
    sketch.box(min([0, *x]), -max([0.5, *z]) - 0.2, right, 0, "soil")
    sketch.polygon([(0, 0), (0, top), (half, top), (half + 2 * top, 0)], "stone")
    if r.details["spread"]:
        heights = top + 0.1 + 0.7 * model.SPREAD_SHAPE
        sketch.polygon([(0, top + 0.1), *zip(model.SPREAD_X, heights, strict=True)], "pressure")
        sketch.label((model.SPREAD_PEAK_AT, heights.max()), r.text("p"), (0, 7))
    else:
        sketch.force((r.si("x_0"), 0), -math.pi / 2, r.text("p"), 50)
    sketch.line([(0, -0.5), (0, top + 0.9)], "dashed")
    if len(loads) < 2:
        return [sketch]
    sketch.line(zip(x, -z, strict=True), Style(RED, 1.3))
    chart = Chart(r, ("Failed elements", ""), ("Load", "percent"), 170, 85, x_limits=(0, None), y_limits=(0, None))
    chart.line(np.arange(1, len(loads) + 1), loads)
    chart.rule("The train's full load", y=1)
    return [sketch, chart]


def _varied(r: Result, symbol: str, count: int) -> tuple[np.ndarray, model.Chains]:
    """Over the published range of one parameter, stretched to take in this design."""
    _, low, high = _STUDIED[symbol]
    values = np.linspace(min(low, r.si(symbol)), max(high, r.si(symbol)), count)
    return values, model.simulate(model.Ground(*r.trace(*GROUND, **{symbol: values})), r.details["spread"])


def draw_paths(r: Result, symbols: tuple[str, ...]) -> list[Chart]:
    charts = []
    for symbol in symbols:
        values, chains = _varied(r, symbol, 4)
        if np.isnan(chains.x[2]).all():
            continue
        chart = Chart(r, ("From the centre of the track", "m"), ("Depth", "mm"), 180, 72, downward=True)
        for index, value in enumerate(values):
            text = Sketch(r).quantity(value, _STUDIED[symbol][0])
            chart.line(
                chains.x[:, index],
                chains.z[:, index],
                f"${symbol}$ = {text}" + ": none" * bool(np.isnan(chains.x[2, index])),
            )
        charts.append(chart)
    return charts


def draw_final_loads(r: Result) -> list[Chart]:
    charts: list[Chart] = []
    for symbol, (unit, _, _) in _STUDIED.items():
        values, chains = _varied(r, symbol, 13)
        chart = Chart(r, (f"${symbol}$", unit), ("" if charts else "Final load", "percent"), 88, 65, y_limits=(0, 2))
        for outcome in np.unique(chains.outcome):
            ends = chains.outcome == outcome
            chart.points(values[ends], np.minimum(chains.load[ends], 2), _ENDINGS[outcome], int(outcome))
        charts.append(chart)
    return charts


def draw_critical_k_0(r: Result) -> Chart:
    chart = Chart(r, ("$phi$", "deg"), ("$K_0_critical$", ""), 330, 80)
    angles = np.linspace(min(math.radians(15), r.si("phi")), max(math.radians(35), r.si("phi")), 30)
    for cohesion in (1e3, 5e3, 10e3, 20e3):
        (needed,) = r.trace("K_0_critical", phi=angles, c_apparent=cohesion)
        chart.line(angles, needed, f"$c$ = {Sketch(r).quantity(cohesion, 'kPa')}")
    chart.mark(r.si("phi"), r.si("K_0"), f"This soil: $K_0$ = {r.text('K_0')}")
    return chart
