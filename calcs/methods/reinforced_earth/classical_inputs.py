"""The keys of the classical reinforced earth wall."""

from __future__ import annotations

from calcs.core.public.sheet import Sheet
from calcs.methods.theory.soil import soil_inputs

MOST_LAYERS = 400


def classical_inputs(sheet: Sheet, overall: bool) -> bool:
    sheet.input("height", "H", "m", "Height, embedment included", above=0, example="6 m")
    sheet.input("strip_length", "L", "m", "Length of the strips", above=0, example="5 m")
    sheet.input(
        "vertical_spacing", "S_v", "m", "Vertical spacing, and height of a skin plate", above=0, example="0.3 m"
    )
    sheet.input("horizontal_spacing", "S_h", "m", "Horizontal spacing", above=0, example="0.6 m")
    sheet.input(
        "backfill_unit_weight",
        "gamma",
        "kN/m^3",
        "Unit weight of the fill",
        above=0,
        usual=(3, 27),
        example="18 kN/m^3",
    )
    sheet.input("backfill_phi", "phi", "deg", "Friction angle of the fill", above=0, below=60, example="34 deg")
    sheet.input("backfill_slope", "alpha", "deg", "Slope of the fill", at_least=0, default="0 deg")
    sheet.input("wall_friction", "delta", "deg", "Wall friction, in Coulomb's methods", at_least=0, default="0 deg")
    sheet.input("surcharge", "q", "kPa", "Surcharge", at_least=0, default="0 kPa")
    sheet.input(
        "strip_friction", "delta_s", "deg", "Friction angle of soil on a strip", above=0, below=60, example="25 deg"
    )
    sheet.input("steel_yield", "f_y", "MPa", "Yield strength of strips and skin", above=0, example="250 MPa")
    sheet.input("strip_width", "b", "mm", "Width of the strips", above=0, optional=True, example="80 mm")
    sheet.input(
        "strip_thickness",
        "t_strip",
        "mm",
        "Thickness of the strips, or of each layer's",
        above=0,
        optional=True,
        many=True,
        example="4 mm",
    )
    sheet.input("skin_thickness", "t_plate", "mm", "Thickness of the skin", above=0, optional=True, example="3 mm")
    sheet.input("corrosion_allowance", "t_corr", "mm", "Thickness lost to corrosion", at_least=0, default="0 mm")
    sheet.input(
        "required_stability", "F_S", "", "Factor of safety required, overturning and sliding", at_least=1, default=1.5
    )
    sheet.input("required_member", "F_M", "", "Factor of safety required, strips and skin", at_least=1, default=2)
    founded = overall or any(sheet.given(f"soil_{name}") for name in ("unit_weight", "phi", "cohesion"))
    if sheet.input("depth", "D", "m", "Embedment", at_least=0, optional=not founded, example="1 m"):
        sheet.refuse("D >= H", "depth", "the wall would be buried.")
    with sheet.only(founded, "to check bearing or overall stability"):
        soil_inputs(sheet, "_f", "the foundation")
        sheet.input("required_bearing", "F_B", "", "Factor of safety required, bearing", at_least=1, default=2.5)
    sheet.input("berm_width", "b_berm", "m", "Width of the berm in front", at_least=0, optional=True, example="2 m")
    sheet.input(
        "berm_slope",
        "beta_berm",
        "deg",
        "Outer slope of the berm",
        at_least=0,
        below=90,
        optional=True,
        example="30 deg",
    )
    sheet.refuse("alpha > phi", "backfill_slope", "fill at {alpha} cannot stand on a friction angle of {phi}.")
    sheet.refuse("delta > phi", "wall_friction", "it cannot exceed the fill's friction angle, {phi}.")
    sheet.refuse("delta_s > phi", "strip_friction", "it cannot exceed the fill's friction angle, {phi}.")
    sheet.refuse(
        f"H < 2 * S_v or H > {MOST_LAYERS} * S_v",
        "vertical_spacing",
        f"the wall must hold from 2 to {MOST_LAYERS} layers.",
    )
    return founded
