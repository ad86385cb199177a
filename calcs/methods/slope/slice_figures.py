"""The table of slices, one slice with its forces, and the stresses along the surface."""

from __future__ import annotations

import math

import numpy as np

from calcs.core.public.result import Result, calculation_of
from calcs.core.words import capitalised
from calcs.drawing.chart import Chart
from calcs.drawing.listing import Listing
from calcs.drawing.shapes import INK, Style
from calcs.drawing.sketch import Sketch
from calcs.methods.slope.figures import analysis_of
from calcs.methods.slope.problem import THEORY_NAMES, Problem
from calcs.simulation.slope.site import LINE_LOAD_WIDTH

# Each column, with its heading. One that the table lacks, or that repeats a later one, is left out.
_HEADINGS = {
    "x_i": "x", "y_i": "y", "b_i": "b", "alpha_i": "alpha", "W_i": "W", "V_i": "V", "H_i": "H", "M_i": "M", "u_i": "u",
    "c_i": "c", "c_k": "c", "phi_i": "phi", "phi_k": "phi", "m_alpha": "m_alpha", "E_i": "E", "X_i": "X", "N_i": "N",
    "T_R": "T_R", "T_D": "T_D", "S_i": "S",
}  # fmt: skip
_TOTALLED = ("W_i", "V_i", "H_i", "T_R", "T_D", "S_i")


def list_slices(r: Result, problem: Problem) -> Listing:
    table, calculation = r.details[problem.full_name("table")], calculation_of(r)
    shown: dict[str, str] = {}
    for name, heading in _HEADINGS.items():
        if name in table:
            shown.setdefault(heading, name)
    pushed = "M_i" in table and (table["H_i"].any() or table["M_i"].any())
    idle = (
        ["y"] * (problem.circular and not pushed)
        + ["M"] * (not pushed)
        + [each for each in "Hu" if each in shown and not table[shown[each]].any()]
    )
    header, columns = ["$i$"], [[*(f"{number:g}" for number in table["i"]), "Sum"]]
    for heading, name in shown.items():
        if heading in idle or (heading == "W" and (table["W_i"] == table["V_i"]).all()):
            continue
        unit = calculation.program.units[problem.full_name(name)]
        values = unit.from_si(table[name])
        largest = max(np.abs(values).max(), 1e-9)
        decimals = {"alpha": 1, "phi": 1, "m_alpha": 3}.get(
            heading, min(max(3 - math.floor(math.log10(largest)), 0), 3 if heading == "b" else 2)
        )
        total = f"{values.sum():.{decimals}f}" * (name in _TOTALLED)
        columns.append([*(f"{round(value, decimals) + 0:.{decimals}f}" for value in values), total])
        header.append(f"${heading}$\n{'°' if unit.text == 'deg' else unit.text}")
    return Listing(header, [*zip(*columns, strict=True)], "r" * len(header), dense=True)


def draw_slice(r: Result, problem: Problem) -> Sketch:
    """Not to scale: a slice is too thin for its forces to be seen."""
    sketch, alpha = Sketch(r, 60, 62, to_scale=False), float(r.si(problem.full_name("alpha_i")))
    side = analysis_of(r, problem).side
    rise = 0.5 * min(max(math.tan(alpha), -1.2), 1.2)
    lean = math.atan(2 * rise)

    def heading(angle: float) -> float:
        return angle if side > 0 else math.pi - angle

    def value(name: str, symbol: str) -> str:
        return sketch.named(problem.full_name(name), symbol) if problem.full_name(name) in r else ""

    sketch.polygon(
        [(-side / 2, -rise), (side / 2, rise), (side / 2, 2.1), (-side / 2, 2.0)], Style(INK, 0.7, "#f1e8d0")
    )
    sketch.force((0, 2.05), -math.pi / 2, value("V_i", "V"), 18)
    sketch.force((0, 0), heading(math.pi / 2 + lean), value("N_i", "N") or "$N$", 24)
    shear = value("S_i", "S") or "$S$ = $T_R$ / $F$"
    sketch.force((-0.15 * side, -0.3 * rise - 0.12), heading(lean), shear, 34)
    if value("H_i", "H") and r.si(problem.full_name("H_i")):
        sketch.force((0, 1.5), heading(math.pi), value("H_i", "H"), 30)
    if problem.interslice:
        sketch.force(
            (side / 2, 0.95), heading(math.pi), f"{value('Delta_E', 'Delta_E')},  {value('Delta_X', 'Delta_X')}", 22
        )
    sketch.label(
        (-side / 2, 1.2),
        f"{value('b_i', 'b')},  {value('alpha_i', 'alpha')}",
        (-6 * side, 0),
        "end" if side > 0 else "start",
    )
    return sketch


def list_theories(r: Result, problem: Problem) -> Listing:
    names = [
        THEORY_NAMES[theory].removeprefix("the ").replace("'s", "").removesuffix(" method")
        for theory in problem.theories
    ]
    values = [r.text(f"FS_{theory}").replace("no value", "no root") for theory in problem.theories]
    return Listing(
        [*map(capitalised, names), "Spencer's $theta$"], [[*values, r.text("theta")]], "r" * (len(names) + 1)
    )


def draw_stresses(r: Result) -> Chart:
    table = r.details["table"]
    alpha, pore = table["alpha_i"], table.get("u_i", 0 * table["b_i"])
    length = table["b_i"] / np.cos(alpha)
    if "N_i" in table:
        normal = table["N_i"]
    elif "m_alpha" in table:  # from the balance of vertical forces
        normal = (table["V_i"] - table["T_R"] / r.si("F") * np.sin(alpha)) / np.cos(alpha)
    else:
        normal = table["V_i"] * np.cos(alpha) - table.get("H_i", 0) * np.sin(alpha)
    wide = table["b_i"] > 2 * LINE_LOAD_WIDTH  # a line load's own slice would fill the chart
    wide |= not wide.any()
    chart = Chart(r, ("$x$", "m"), ("Stress", "kPa"), 380, 85)
    chart.line(
        table["x_i"][wide], (normal / length - pore)[wide], "effective normal stress; total in an undrained layer"
    )
    if pore.any():
        chart.line(table["x_i"][wide], pore[wide], "pore pressure")
    return chart
