"""Inputs and steps that most methods share: a soil, and the water in it."""

from __future__ import annotations

from calcs.core.public.sheet import Sheet

ONE_STRENGTH = "Only the strength given is checked. A clay needs two calculations, drained and undrained."


def soil_inputs(sheet: Sheet, index: str = "", of: str = "the soil") -> None:
    """Declares gamma, phi and c, each with `index` after it."""
    sheet.input(
        "soil_unit_weight",
        f"gamma{index}",
        "kN/m^3",
        f"Unit weight of {of}",
        above=0,
        usual=(3, 27),
        example="19 kN/m^3",
    )
    sheet.input("soil_phi", f"phi{index}", "deg", f"Friction angle of {of}", at_least=0, below=60, example="30 deg")
    sheet.input("soil_cohesion", f"c{index}", "kPa", f"Cohesion of {of}", at_least=0, usual=(0, 1000), default="0 kPa")


def water_weight(sheet: Sheet) -> None:
    sheet.input(
        "water_unit_weight", "gamma_w", "kN/m^3", "Unit weight of water", above=0, usual=(9, 11), default="9.81 kN/m^3"
    )


def groundwater(sheet: Sheet, datum: str) -> bool:
    """Declares z_w and gamma_w, and says whether there is a water table. Without one, gamma_w is absent."""
    wet = sheet.input("water_depth", "z_w", "m", f"Water table below {datum}", at_least=0, optional=True, example="3 m")
    with sheet.only(wet, "with water_depth"):
        water_weight(sheet)
    if not wet:
        sheet.absent("gamma_w")
    return wet


def slope_height_input(sheet: Sheet) -> bool:
    """Declares h_s, after the slope alpha, and says whether the slope has a crest."""
    broken = sheet.input(
        "slope_height",
        "h_s",
        "m",
        "Crest above the top of the wall; without it, the slope is endless",
        above=0,
        optional=True,
        example="1.5 m",
    )
    if broken:
        sheet.refuse("alpha <= 0 deg", "slope_height", "it needs a backfill_slope that rises.")
    return broken


def settlement_limit_input(sheet: Sheet) -> bool:
    """Declares s_lim, and says whether it is given."""
    return sheet.input(
        "settlement_limit",
        "s_lim",
        "mm",
        "Settlement allowed",
        above=0,
        usual=(1, 2000),
        optional=True,
        example="25 mm",
    )


def refuse_floating(sheet: Sheet, gamma: str, key: str, submerged: str | None = None) -> None:
    """`submerged` is the test of whether this soil is under water at all."""
    message = "this soil is no heavier than water. Give its total unit weight, not the buoyant one."
    with sheet.using(gamma=gamma):
        sheet.refuse(f"gamma <= gamma_w and {submerged}" if submerged else "gamma <= gamma_w", key, message)


def overburden(sheet: Sheet, note: str = "Effective overburden at the base") -> None:
    """q_0 at the depth D, from gamma and z_w."""
    sheet.step("q_0", "gamma * D - gamma_w * max(D - z_w, 0 m)", "kPa", note)


def weight_under_base(sheet: Sheet, wet: bool) -> str:
    """The name of the unit weight that acts within the width B below the base."""
    if not wet:
        return "gamma"
    sheet.step(
        "gamma_eff",
        "gamma - gamma_w * min(max(1 - (z_w - D) / B, 0), 1)",
        "kN/m^3",
        "Effective unit weight within one width of the base",
    )
    return "gamma_eff"
