"""The keys of a mechanically stabilised earth wall."""

from __future__ import annotations

from calcs.core.public.sheet import Sheet
from calcs.methods.slope.walls.inputs import ONLY_THEN

_DEPTHS = [f"{0.375 + 0.75 * i:g} m" for i in range(8)]


def mse_inputs(sheet: Sheet, steel: bool, overall: bool) -> None:
    sheet.input("height", "H", "m", "Height, embedment included", above=0, example="6 m")
    sheet.input("length", "L", "m", "Length of the reinforcement", above=0, example="4.8 m")
    with sheet.only(overall, ONLY_THEN):
        sheet.input("embedment", "D_e", "m", "Ground in front, above the underside", at_least=0, default="0 m")
        sheet.refuse("D_e >= H", "embedment", "the wall would be buried.")
    for zone, letter, name, angle in (
        ("fill", "r", "reinforced fill", 34),
        ("retained", "b", "retained soil", 30),
        ("foundation", "f", "foundation", 32),
    ):
        sheet.input(
            f"{zone}_phi",
            f"phi_{letter}",
            "deg",
            f"Friction angle of the {name}",
            above=0,
            below=60,
            example=f"{angle} deg",
        )
        unused = zone == "foundation" and sheet.given("bearing_resistance") and not overall
        sheet.input(
            f"{zone}_unit_weight",
            f"gamma_{letter}",
            "kN/m^3",
            f"Unit weight of the {name}",
            above=0,
            usual=(3, 27),
            optional=unused,
            example="19 kN/m^3",
        )
    sheet.input("backslope", "beta", "deg", "Backslope", at_least=0, below=60, default="0 deg")
    broken = sheet.input(
        "slope_height",
        "h_s",
        "m",
        "Rise to a level crest; without it, the slope is endless",
        above=0,
        optional=True,
        example="3 m",
    )
    sheet.input("surcharge", "q", "kPa", "Traffic, on ground no steeper than 1 in 10", at_least=0, default="0 kPa")
    sheet.input(
        "bearing_resistance", "q_given", "kPa", "Factored bearing resistance", above=0, optional=True, example="500 kPa"
    )
    sheet.input(
        "layer_depths", "Z", "m", "Depths of the layers below the top of the face", above=0, many=True, example=_DEPTHS
    )
    with sheet.only(steel, "for steel strips"):
        sheet.input("strip_width", "b", "mm", "Width of a strip", above=0, example="50 mm")
        sheet.input("strip_thickness", "t", "mm", "Thickness of a strip", above=0, example="4 mm")
        sheet.input("yield_strength", "F_y", "MPa", "Yield strength", above=0, example="450 MPa")
        sheet.input(
            "horizontal_spacing",
            "S_h",
            "m",
            "Spacing of the strips, or of each layer's",
            above=0,
            many=True,
            example="0.5 m",
        )
        sheet.input("zinc_thickness", "t_zinc", "um", "Thickness of the zinc", at_least=0, default="86 um")
        sheet.input("design_life", "t_life", "year", "Design life", above=0, default="75 year")
        sheet.input("uniformity_coefficient", "C_u", "", "Uniformity coefficient of the fill", at_least=1, default=4)
        sheet.refuse("b > S_h", "horizontal_spacing", "it is less than the width of a strip.")
    with sheet.only(not steel, "for geogrids"):
        sheet.input(
            "ultimate_strength",
            "T_ult",
            "kN/m",
            "Ultimate strength, or each layer's",
            above=0,
            many=True,
            example="120 kN/m",
        )
        for name, symbol, usual in (("creep", "CR", 1.6), ("durability", "D", 1.15), ("installation", "ID", 1.2)):
            sheet.input(f"rf_{name}", f"RF_{symbol}", "", f"Reduction factor for {name}", at_least=1, example=usual)
        sheet.input("coverage_ratio", "R_c", "", "Coverage ratio", above=0, at_most=1, default=1)

    layers = sheet.count("layer_depths") or 1
    for key in ("horizontal_spacing", "ultimate_strength"):
        if sheet.count(key) not in (0, layers):
            sheet.reject(key, f"it lists {sheet.count(key)} values, but layer_depths lists {layers}.")
    sheet.refuse("Z > H", "layer_depths", "a layer lies below the base of the wall.")
    for number in range(2, layers + 1):
        with sheet.using(upper=f"Z[{number - 1}]", lower=f"Z[{number}]"):
            sheet.refuse(
                "lower <= upper",
                "layer_depths",
                f"list them from the top down: layer {number} is not below the one before.",
            )
    if broken:
        sheet.refuse(
            "h_s < L * tan(beta)",
            "slope_height",
            "the crest would lie over the reinforced block, which this method does not cover.",
        )
    else:
        sheet.refuse(
            "q > 0 kPa and tan(beta) > 0.1",
            "surcharge",
            "traffic needs ground no steeper than 1 in 10, and this slope is endless: give slope_height.",
        )
    sheet.refuse("beta > phi_r", "backslope", "fill at {beta} cannot stand on a friction angle of {phi_r}.")
    sheet.warn("L < max(0.7 * H, 8 ft)", "The length, {L}, is less than the usual least: 0.7 of the height, and 8 ft.")
