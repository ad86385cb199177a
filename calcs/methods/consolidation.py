"""One-dimensional consolidation settlement under the centre of a footing."""

from __future__ import annotations

from functools import partial
from typing import Annotated, Literal

from calcs import Chart, Result, Sheet, Sketch, method
from calcs.methods.formulas import total

_EXAMPLE = [{"thickness": "2 m", "effective_stress": "60 kPa", "e_0": 0.9, "C_c": 0.2}]


@method("Consolidation settlement")
def consolidation_settlement(
    sheet: Sheet, spread: Annotated[Literal["2:1", "boussinesq"], "Spread of the load"] = "2:1"
) -> None:
    """Primary consolidation of clay layers, normally consolidated or overconsolidated."""
    sheet.input("footing_width", "B", "m", "Width", above=0, example="2 m")
    oblong = sheet.input(
        "footing_length", "L", "m", "Length; without it, a strip", above=0, optional=True, example="3 m"
    )
    sheet.input("pressure", "q", "kPa", "Net pressure under the base", at_least=0, example="50 kPa")
    limited = sheet.input(
        "settlement_limit",
        "s_lim",
        "mm",
        "Settlement allowed",
        above=0,
        usual=(1, 2000),
        optional=True,
        example="25 mm",
    )
    overconsolidated = {}
    for number in sheet.records("layers", "Layers, from the base down", example=_EXAMPLE):
        overconsolidated[number] = _layer_inputs(sheet, number)
    sheet.assume(
        "Compression is one-dimensional. Each layer takes the stress at its middle, under the centre of the footing.",
        "A layer with no preconsolidation stress is normally consolidated.",
    )
    sheet.not_checked("immediate settlement", "creep", "the time that consolidation takes", "tilt")

    with sheet.table("Settlement by layer", governing="s"):
        for number, over in overconsolidated.items():
            with sheet.row(number, f"layer {number}"):
                above = f"z_{number - 1} + h_{number - 1} / 2 + " if number > 1 else ""
                sheet.step("z", f"{above}h / 2", "m", "Depth of the middle below the base")
                _added_stress(sheet, spread, oblong)
                sheet.step("sigma_f", "sigma_0 + Delta_sigma", "kPa", "Final effective stress")
                change = "C_c * log10(sigma_f / sigma_0)"
                if over:
                    change = (
                        "C_r * log10(sigma_f / sigma_0) if sigma_f <= sigma_p else "
                        "C_r * log10(sigma_p / sigma_0) + C_c * log10(sigma_f / sigma_p)"
                    )
                sheet.step("Delta_e", change, "", "Fall in void ratio")
                sheet.refuse(
                    "Delta_e >= e_0", "layers", f"layer {number} would lose all its voids: check its stress and C_c."
                )
                sheet.step("s", "Delta_e / (1 + e_0) * h", "mm", "Settlement", "Terzaghi (1925)")
    sheet.step("s", total("s", overconsolidated), "mm", "Total settlement")
    if limited:
        sheet.check("settlement", "s <= s_lim", "Settlement")
    sheet.figure(partial(_draw, count=len(overconsolidated)), "The layers, and the stress at the middle of each")


def _layer_inputs(sheet: Sheet, number: int) -> bool:
    sheet.input("thickness", "h", "m", "Thickness", above=0)
    sheet.input("effective_stress", "sigma_0", "kPa", "Effective stress at the middle", above=0)
    sheet.input("e_0", "e_0", "", "Void ratio", above=0)
    sheet.input("C_c", "C_c", "", "Compression index", at_least=0)
    over = sheet.input("preconsolidation", "sigma_p", "kPa", "Preconsolidation stress", above=0, optional=True)
    has_index = sheet.input("C_r", "C_r", "", "Recompression index", at_least=0, optional=not over)
    if over:
        sheet.refuse(
            "sigma_p < sigma_0", "preconsolidation", "it cannot be less than today's effective stress, {sigma_0}."
        )
        sheet.refuse("C_r > C_c", "C_r", "it cannot exceed C_c.")
    elif has_index:
        sheet.warn(None, f"Layer {number} has C_r but no preconsolidation, so it is taken as normally consolidated.")
    sheet.warn(
        "h > 2 * B",
        f"Layer {number} is over twice as thick as the footing is wide: split it, or the settlement may be far out.",
    )
    return over


def _added_stress(sheet: Sheet, spread: str, oblong: bool) -> None:
    if spread == "2:1":
        formula = "q * B * L / ((B + z) * (L + z))" if oblong else "q * B / (B + z)"
    elif oblong:
        sheet.step("R", "sqrt(B^2 / 4 + L^2 / 4 + z^2)", "m", "Distance to a corner")
        formula = (
            "2 * q / pi * (atan(B * L / (4 * z * R)) / 1 rad"
            " + B * L * z / R * (1 / (B^2 + 4 * z^2) + 1 / (L^2 + 4 * z^2)))"
        )
    else:
        sheet.step("alpha", "2 * atan(B / (2 * z))", "deg", "Angle that the strip subtends")
        formula = "q / pi * (alpha / 1 rad + sin(alpha))"
    sheet.step("Delta_sigma", formula, "kPa", "Added stress", "2:1 spread" if spread == "2:1" else "Boussinesq (1885)")


def _draw(r: Result, count: int) -> list[Sketch | Chart]:
    numbers, width = range(1, count + 1), r.si("B")
    depths, thicknesses = ([r.si(f"{name}_{i}") for i in numbers] for name in ("z", "h"))
    bottom = depths[-1] + thicknesses[-1] / 2
    sketch, half = Sketch(r, 190, 150), 0.55 * (width + bottom)
    for i, z, h in zip(numbers, depths, thicknesses, strict=True):
        sketch.box(-half, h / 2 - z, half, -h / 2 - z, "ground" if i % 2 else "soil")
        if count <= 12:
            sketch.label((0, -z), sketch.named(f"s_{i}"))
    for side in (-1, 1) if "R_1" not in r and "alpha_1" not in r else ():
        sketch.line([(side * width / 2, 0), (side * (width + bottom) / 2, -bottom)], "dashed")
    sketch.box(-width / 2, 0, width / 2, 0.15 * width)
    sketch.dimension((-width / 2, 0.15 * width), (width / 2, 0.15 * width), 8, sketch.named("B"))
    sketch.dimension((-half, -bottom), (-half, 0), -8)
    chart = Chart(r, ("Effective stress", "kPa"), ("Depth below the base", "m"), 165, 140,
                  downward=True, x_limits=(0, None), y_limits=(0, bottom))  # fmt: skip
    for style, (name, label) in enumerate(
        (("sigma_0", "Before"), ("sigma_f", "After"), ("sigma_p", "Preconsolidation"))
    ):
        stresses = [r.si(f"{name}_{i}") if f"{name}_{i}" in r else float("nan") for i in numbers]
        if any(f"{name}_{i}" in r for i in numbers):
            chart.line(stresses, depths, style=style)
            chart.points(stresses, depths, label, style)
    return [sketch, chart]
