"""A strip footing on a group of stone columns: four failure modes, and the one that governs."""

from __future__ import annotations

import math
from functools import partial
from typing import Annotated, Literal

from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.methods.numerical.cross_check import CrossCheck, bound_stone_columns
from calcs.methods.stone_columns import bulging, composite, group_figures, punching, shear
from calcs.methods.stone_columns.composite import Grid, thesis

MODES = ("general", "local", "punching", "bulging")
_STUDIED = (
    ("area_ratio", "A_s", "0.10", "0.35"),
    ("column_phi", "phi_s", "35 deg", "45 deg"),
    ("soil_phi", "phi_c", "5 deg", "25 deg"),
    ("soil_cohesion", "c", "2 kPa", "15 kPa"),
    ("column_diameter", "d", "0.6 m", "1.2 m"),
    ("depth", "D_f", "0 m", "5 m"),
    ("column_diameter over footing_width", "d_B", "0.15", "0.40"),
)


@method("Strip footing on stone columns")
def stone_column_group(
    sheet: Sheet,
    grid: Annotated[Grid, "Grid of columns"] = "square",
    failure_mode: Annotated[Literal["by_rule", "general", "local", "punching", "bulging"], "Failure mode"] = "by_rule",
    cross_check: CrossCheck = False,
) -> None:
    """Capacity in general shear, local shear, punching and bulging, after Etezad (2007)."""
    sheet.input("footing_width", "B", "m", "Width of the footing", above=0, example="3 m")
    sheet.input("depth", "D_f", "m", "Depth of the footing", at_least=0, default="0 m")
    composite.column_inputs(sheet)
    loaded = sheet.input("pressure", "p", "kPa", "Pressure under the footing", above=0, optional=True, example="80 kPa")
    bulges = sheet.given("soil_constrained_modulus") or failure_mode == "bulging"
    sheet.input("column_length", "L", "m", "Length of the columns", above=0, optional=not bulges, example="8 m")
    with sheet.only(bulges, "for bulging"):
        bulging.bulging_inputs(sheet)
    sheet.refuse("d > B", "column_diameter", "a column cannot be wider than the footing.")
    _limits(sheet, grid)
    sheet.figure(group_figures.draw_surfaces, "The failure surfaces, in the right half of the section", lead=True)

    sheet.heading("The composite soil")
    composite.shares(sheet, grid)
    composite.composite_soil(sheet)
    sheet.step("t", "tan(phi_comp)", "", "Composite friction")
    sheet.step("g", "exp((90 deg - phi_comp) * t)", "", "Growth of stress through the inner spiral")
    sheet.step("q", "gamma_c * D_f", "kPa", "Overburden beside the footing")
    shear.general_shear(sheet)
    shear.local_shear(sheet)
    punching.punching(sheet)
    if bulges:
        sheet.heading("Bulging")
        bulging.bulging_constants(sheet)
        bulging.bulging_capacity(sheet)
    _governing(sheet, failure_mode, bulges)
    if loaded:
        sheet.step("FS", "q_u / p", "", "Factor of safety")
        sheet.check("bearing", "FS >= F", "Bearing")
    _length(sheet)
    sheet.figure(
        partial(group_figures.draw_modes, grid=grid), "The grid of columns under the footing, and the modes compared"
    )
    sheet.figure(
        partial(group_figures.draw_design_charts, mode="general"),
        "Design charts for general shear, at this footing's ratios of cohesion and of unit weight",
    )
    sheet.figure(
        partial(group_figures.draw_design_charts, mode="local"), "Design charts for local shear, at the same ratios"
    )
    if cross_check:
        bound_stone_columns(sheet, grid, group_figures.governing_surface)
        if loaded:
            sheet.check("bearing_bound", "q_upper / p >= F", "Bearing, on the upper bound")
    sheet.key_result("Ultimate pressure", "{q_u} (mode: {mode})")
    sheet.key_result("Allowable pressure", "{q_allow}")


def _length(sheet: Sheet) -> None:
    sheet.step("theta_f", "45 deg - phi_comp / 2", "deg", "Opening of the inner spiral, for a weightless soil")
    sheet.step("z_f", "B * exp(theta_f * tan(phi_comp)) / (2 * sin(theta_f))", "m", "Depth of the failure surface")
    if sheet.given("column_length"):
        sheet.check("length", "L >= z_f", "The columns reach below the failure surface")
    else:
        sheet.warn(None, "The capacity holds only if the columns reach {z_f} below the footing: give column_length.")


def _limits(sheet: Sheet, grid: Grid) -> None:
    sheet.assume(
        "Plane strain, uniform soil, long columns on a square grid, and a rigid footing under a central, vertical load.",
        "Punching uses a fit to the source's tables. The rule for the mode is fitted to 339 of its finite element "
        "runs: it is right in 77 % of them, and names too strong a mode in 2.1 %.",
        "Over the source's 20 comparisons, q_u is 0.75 to 1.29 times the finite element capacity.",
    )
    sheet.not_checked("settlement, which needs its own check", "the footing itself")
    sheet.warn(
        None,
        "The source may be unconservative. With the columns as walls of equal area, upper-bound limit analysis lies "
        "6 to 40 % below its finite element capacities, and below its formulas. Walls only approximate columns, so this is no proof.",
    )
    sheet.warn(
        "phi_c == 0 deg",
        "With soil_phi = 0 the method is unvalidated: local shear gives 1.7 and 2.7 times the source's two model tests.",
    )
    if grid != "square":
        sheet.warn(None, "The source studied only a square grid.")


def _governing(sheet: Sheet, failure_mode: str, bulges: bool) -> None:
    sheet.heading("The governing mode")
    sheet.step("d_B", "d / B", "", "Diameter over width")
    for key, symbol, low, high in _STUDIED:
        sheet.warn(
            f"{symbol} < {low} or {symbol} > {high}",
            f"{key} is {{{symbol}}}, outside the {low} to {high} that the source studied.",
        )
    sheet.step("T", "tan(phi_s) * tan(phi_c)", "", "Friction of stone and soil together")
    sheet.step("Y", "q / c", "", "Overburden over cohesion")
    sheet.step("I_general", "-5.3 + 38.6 * T - 1.8 * Y", "", "Score for general shear", "fitted")
    sheet.step("I_local", "-12 + 8.1 * A_s + 33.7 * d_B + 14.7 * T - 0.39 * Y", "", "Score for local shear", "fitted")
    rule = "3 if A_s < 0.10 else 0 if A_s >= 0.30 and d_B >= 0.38 and I_general > 1 else 1 if I_local > 1 else 2"
    note = "Mode (0 general, 1 local, 2 punching, 3 bulging)"
    if failure_mode == "by_rule":
        sheet.step("mode", rule, "", note, labels=MODES, jumps="each mode has its own capacity")
    else:
        sheet.step("mode_by_rule", rule, "", note, labels=MODES)
        sheet.step("mode", MODES.index(failure_mode), "", "Mode, as given", labels=MODES)
        sheet.warn("mode != mode_by_rule", "failure_mode overrides the mode that the rule gives.")
    formula = (
        "q_u_general if mode == 0 else min(q_u_local, q_u_general) if mode == 1"
        " else min(q_u_punching, q_u_local, q_u_general) if mode == 2"
        " else min(q_u_bulging, q_u_punching, q_u_local, q_u_general)"
    )
    if not bulges:
        sheet.absent("q_u_bulging", value=math.inf)
        sheet.refuse(
            "mode == 3",
            "soil_constrained_modulus",
            "bulging governs at this area_ratio, and needs this key and column_length.",
        )
    sheet.step("q_u", formula, "kPa", "Ultimate bearing pressure")
    sheet.step("q_allow", "q_u / F", "kPa", "Allowable bearing pressure")
    sheet.step("j", "tan(45 deg + phi_comp / 2)", "", "Slope of Barksdale and Bachus's wedge")
    sheet.step(
        "q_u_wedge", "(gamma_c * B * j / 2 + 2 * c) * j^2 + 2 * c_comp * j", "kPa", "Their capacity, for comparison only",
        thesis("2.15–2.19"), when="phi_c == 0 deg", otherwise="it is for undrained soil",
    )  # fmt: skip
