"""Bearing capacity of a shallow footing under a central, vertical load."""

from __future__ import annotations

from typing import Annotated, Literal

from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.methods.numerical.cross_check import CrossCheck, bound_bearing_capacity
from calcs.methods.theory.bearing_factors import depth_factors, prandtl_factors, terzaghi_factors
from calcs.methods.theory.bearing_figure import draw_footing
from calcs.methods.theory.coefficients import rankine_passive
from calcs.methods.theory.soil import (
    ONE_STRENGTH,
    groundwater,
    overburden,
    refuse_floating,
    soil_inputs,
    weight_under_base,
)

Theory = Literal["vesic", "terzaghi", "terzaghi_local", "meyerhof", "hansen"]


@method("Bearing capacity")
def bearing_capacity(
    sheet: Sheet, theory: Annotated[Theory, "Theory"] = "vesic", cross_check: CrossCheck = False
) -> None:
    """Ultimate bearing pressure of a strip or a rectangle, by one of the classical theories."""
    sheet.input("footing_width", "B", "m", "Width", above=0, example="2 m")
    oblong = sheet.input(
        "footing_length", "L", "m", "Length; without it, a strip", above=0, optional=True, example="3 m"
    )
    sheet.input("depth", "D", "m", "Depth of the base", at_least=0, example="1 m")
    soil_inputs(sheet)
    wet = groundwater(sheet, "the ground")
    loaded = sheet.input(
        "pressure", "p", "kPa", "Gross pressure under the base", above=0, optional=True, example="250 kPa"
    )
    with sheet.only(loaded, "with pressure"):
        sheet.input("required_bearing", "FS_req", "", "Factor of safety required", at_least=1, default=3)
    if oblong:
        sheet.refuse("L < B", "footing_length", "the length, {L}, is less than the width, {B}: swap them.")
    else:
        sheet.absent("s_c", "s_q", "s_gamma", value=1)
    if wet:
        refuse_floating(sheet, "gamma", "soil_unit_weight")
    sheet.warn("phi > 50 deg", "A friction angle of {phi} is beyond the range of the published factors.")
    sheet.assume(
        "A rough, level base in uniform soil under level ground; the load is central and vertical.",
        "The capacity is a gross pressure. Below the water table it is an effective one.",
        ONE_STRENGTH,
    )
    sheet.not_checked("settlement", "a weaker layer within the failure zone", "the footing itself")
    sheet.figure(draw_footing, "The footing and Prandtl's failure surface", lead=True)

    overburden(sheet)
    with sheet.using(gamma=weight_under_base(sheet, wet)):
        if theory.startswith("terzaghi"):
            _terzaghi(sheet, oblong, local=theory == "terzaghi_local")
        elif theory == "meyerhof":
            _meyerhof(sheet, oblong)
        else:
            _hansen_or_vesic(sheet, theory, oblong)
    if loaded:
        sheet.step("FS_bearing", "q_u / p", "", "Factor of safety")
        sheet.check("bearing", "FS_bearing >= FS_req", "Bearing")
    if cross_check:
        bound_bearing_capacity(sheet, oblong, wet)
    sheet.key_result("Ultimate bearing pressure", "{q_u}")


def _terzaghi(sheet: Sheet, oblong: bool, local: bool) -> None:
    sheet.refuse("phi > 50 deg", "soil_phi", "Terzaghi's factors are tabulated up to 50 deg.")
    sheet.warn("D > B", "Terzaghi's theory is for footings no deeper than they are wide.")
    terzaghi_factors(sheet, local)
    if oblong:
        sheet.step("s_c", "1 + 0.3 * B / L", "", "Shape factor for cohesion")
        sheet.step("s_gamma", "1 - 0.2 * B / L", "", "Shape factor for self-weight")
    if local:
        formula = "2 / 3 * c * N_c * s_c + q_0 * N_q + gamma * B / 2 * N_gamma * s_gamma"
    else:
        formula = "c * N_c * s_c + q_0 * N_q + gamma * B / 2 * N_gamma * s_gamma"
    sheet.step("q_u", formula, "kPa", "Ultimate bearing pressure", "Terzaghi (1943)")


def _meyerhof(sheet: Sheet, oblong: bool) -> None:
    ref = "Meyerhof (1963)"
    prandtl_factors(sheet, "meyerhof")
    rankine_passive(sheet)
    sheet.step("d_c", "1 + 0.2 * sqrt(K_p) * D / B", "", "Depth factor for cohesion", ref)
    sheet.step(
        "d_q",
        "1 + 0.1 * sqrt(K_p) * D / B if phi >= 10 deg else 1",
        "",
        "Depth factor for overburden and self-weight",
        ref,
    )
    if oblong:
        sheet.step("s_c", "1 + 0.2 * K_p * B / L", "", "Shape factor for cohesion", ref)
        sheet.step(
            "s_q",
            "1 + 0.1 * K_p * B / L if phi >= 10 deg else 1",
            "",
            "Shape factor for overburden and self-weight",
            ref,
        )
    sheet.warn("D > B", "Meyerhof's depth factors are for footings no deeper than they are wide.")
    formula = "c * N_c * s_c * d_c + q_0 * N_q * s_q * d_q + gamma * B / 2 * N_gamma * s_q * d_q"
    sheet.step("q_u", formula, "kPa", "Ultimate bearing pressure", ref)


def _hansen_or_vesic(sheet: Sheet, theory: str, oblong: bool) -> None:
    hansen = theory == "hansen"
    ref = "Hansen (1970)" if hansen else "Vesić (1973)"
    prandtl_factors(sheet, theory)
    if oblong:
        sheet.step("s_c", "1 + B / L * N_q / N_c", "", "Shape factor for cohesion", ref)
        sheet.step(
            "s_q", "1 + B / L * sin(phi)" if hansen else "1 + B / L * tan(phi)", "", "Shape factor for overburden", ref
        )
        sheet.step("s_gamma", "1 - 0.4 * B / L", "", "Shape factor for self-weight", ref)
    depth_factors(sheet, theory)
    formula = "c * N_c * s_c * d_c + q_0 * N_q * s_q * d_q + gamma * B / 2 * N_gamma * s_gamma"
    if hansen and oblong:  # without friction Hansen adds his factors
        formula = f"{formula} if phi > 0 deg else c * N_c * (d_c + 0.2 * B / L) + q_0"
    sheet.step("q_u", formula, "kPa", "Ultimate bearing pressure", ref)
