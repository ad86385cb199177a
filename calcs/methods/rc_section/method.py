"""A reinforced concrete slab section in bending and shear."""

from __future__ import annotations

from typing import Annotated

from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.methods.rc_section.figures import draw_section
from calcs.methods.theory.concrete.inputs import Code, concrete_inputs, steel_inputs
from calcs.methods.theory.concrete.section import design_slab, design_strengths


@method("Reinforced concrete section")
def rc_section(sheet: Sheet, code: Annotated[Code, "Design code"] = "ACI318") -> None:
    """Bars and their spacing for a strip of slab or wall, and its shear resistance."""
    sheet.input("width", "b", "m", "Width of the strip", above=0, example="1 m")
    sheet.input("thickness", "h", "mm", "Thickness", above=0, example="350 mm")
    sheet.input("moment", "M_u", "kN*m", "Factored moment", at_least=0, example="120 kN*m")
    shear = sheet.input("shear", "V_u", "kN", "Factored shear", at_least=0, optional=True, example="90 kN")
    concrete_inputs(sheet, code)
    steel_inputs(sheet)
    drawn = sheet.input(
        "bar_spacing",
        "s_bar",
        "mm",
        "Spacing of the bars, as drawn; without it, one is chosen",
        above=0,
        optional=True,
        example="150 mm",
    )
    if drawn and sheet.given("spacing_step"):
        sheet.reject("spacing_step", "this is used only without bar_spacing.")
    sheet.assume(
        "A strip of a one-way slab or wall of normal-weight concrete, with one layer of tension "
        "bars, no links and no axial force. The rules for least steel and spacing are a slab's."
    )
    sheet.not_checked("anchorage and laps", "deflection", "crack width")
    if not shear:
        sheet.not_checked("shear")
    sheet.warn(
        "b < h",
        "The section is deeper than it is wide. A beam needs whole bars, links and a beam's least steel, which are not checked.",
    )
    sheet.figure(draw_section, "The section and its bars", lead=True)
    design_strengths(sheet, code)
    design_slab(sheet, code, shear=shear)
    sheet.key_result("Bars", "{d_b} at {s_bar}", when="s_bar > 0 mm", otherwise="no spacing will do")
    sheet.key_result("Design moment of resistance", "{M_Rd}")
