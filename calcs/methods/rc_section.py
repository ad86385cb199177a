"""A reinforced concrete slab section in bending and shear."""

from __future__ import annotations

import math
from typing import Annotated

from calcs import Result, Sheet, Sketch, method
from calcs.drawing.shapes import RED, Style, circle
from calcs.methods import concrete


@method("Reinforced concrete section")
def rc_section(sheet: Sheet, code: Annotated[concrete.Code, "Design code"] = "ACI318") -> None:
    """Bars and their spacing for a strip of slab or wall, and its shear resistance."""
    sheet.input("width", "b", "m", "Width of the strip", above=0, example="1 m")
    sheet.input("thickness", "h", "mm", "Thickness", above=0, example="350 mm")
    sheet.input("moment", "M_u", "kN*m", "Factored moment", at_least=0, example="120 kN*m")
    shear = sheet.input("shear", "V_u", "kN", "Factored shear", at_least=0, optional=True, example="90 kN")
    concrete.concrete_inputs(sheet, code)
    concrete.steel_inputs(sheet)
    sheet.assume(
        "A strip of a one-way slab or wall of normal-weight concrete, with one layer of tension "
        "bars, no links and no axial force. The rules for least steel and spacing are a slab's."
    )
    sheet.not_checked("anchorage and laps", "deflection", "crack width", *["shear"] * (not shear))
    sheet.warn(
        "b < h",
        "The section is deeper than it is wide. A beam needs whole bars, links and a beam's least steel, which are not checked.",
    )
    sheet.figure(_draw, "The section and its bars", lead=True)
    concrete.design_strengths(sheet, code)
    concrete.design_slab(sheet, code, shear=shear)


def _draw(r: Result) -> Sketch:
    sketch, (b, h, d, spacing) = Sketch(r, 300, 130), map(r.si, ("b", "h", "d", "s_bar"))
    sketch.box(0, 0, b, h)
    if spacing > 0:
        count = min(max(math.ceil((b - r.si("d_b")) / spacing), 1), 200)
        for i in range(count):
            centre = (b / 2 + (i - (count - 1) / 2) * spacing, h - d)
            sketch.polygon(circle(centre, r.si("d_b") / 2), Style(fill=RED))
        sketch.label((b / 2, 0), f"{r.text('d_b')} bars at {r.text('s_bar')}", (0, -9))
    sketch.dimension((0, h), (b, h), 8, sketch.named("b"))
    sketch.dimension((0, 0), (0, h), -8, sketch.named("h"))
    sketch.dimension((b, h - d), (b, h), 8, sketch.named("d"))
    return sketch
