"""Bearing capacity of a shallow footing under a central, vertical load."""

from __future__ import annotations

from typing import Annotated, Literal

from calcs import Sheet, method
from calcs.methods.bearing_factors import depth_factors, prandtl_factors, terzaghi_factors
from calcs.methods.bearing_figure import draw_footing
from calcs.methods.coefficients import rankine_passive
from calcs.methods.numerical.cross_check import CrossCheck, bound_bearing_capacity
from calcs.methods.soil import ONE_STRENGTH, groundwater, overburden, refuse_floating, soil_inputs, weight_under_base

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

    overburden(sheet, wet)
    with sheet.using(gamma=weight_under_base(sheet, wet)):
        if theory.startswith("terzaghi"):
            _terzaghi(sheet, oblong, local=theory == "terzaghi_local")
        else:
            prandtl_factors(sheet, theory)
            (_meyerhof if theory == "meyerhof" else _hansen_or_vesic)(sheet, theory, oblong)
    if loaded:
        sheet.step("FS_bearing", "q_u / p", "", "Factor of safety")
        sheet.check("bearing", "FS_bearing >= FS_req", "Bearing")
    if cross_check:
        bound_bearing_capacity(sheet, oblong, wet)


def _capacity(factors: tuple[str, str, str], cohesion: str = "c") -> str:
    on_c, on_q, on_gamma = ("".join(f" * {name}" for name in names.split()) for names in factors)
    return f"{cohesion} * N_c{on_c} + q_0 * N_q{on_q} + gamma * B / 2 * N_gamma{on_gamma}"


def _terzaghi(sheet: Sheet, oblong: bool, local: bool) -> None:
    sheet.refuse("phi > 50 deg", "soil_phi", "Terzaghi's factors are tabulated up to 50 deg.")
    sheet.warn("D > B", "Terzaghi's theory is for footings no deeper than they are wide.")
    terzaghi_factors(sheet, local)
    if oblong:
        sheet.step("s_c", "1 + 0.3 * B / L", "", "Shape factor for cohesion")
        sheet.step("s_gamma", "1 - 0.2 * B / L", "", "Shape factor for self-weight")
    formula = _capacity(("s_c" * oblong, "", "s_gamma" * oblong), "2 / 3 * c" if local else "c")
    sheet.step("q_u", formula, "kPa", "Ultimate bearing pressure", "Terzaghi (1943)")


def _meyerhof(sheet: Sheet, theory: str, oblong: bool) -> None:
    ref = "Meyerhof (1963)"
    rankine_passive(sheet)
    factors = {"d": ("Depth", "sqrt(K_p) * D / B")} | ({"s": ("Shape", "K_p * B / L")} if oblong else {})
    for letter, (kind, term) in factors.items():
        sheet.step(f"{letter}_c", f"1 + 0.2 * {term}", "", f"{kind} factor for cohesion", ref)
        sheet.step(
            f"{letter}_q",
            f"1 + 0.1 * {term} if phi >= 10 deg else 1",
            "",
            f"{kind} factor for overburden and self-weight",
            ref,
        )
    sheet.warn("D > B", "Meyerhof's depth factors are for footings no deeper than they are wide.")
    on_q = "s_q " * oblong + "d_q"
    sheet.step("q_u", _capacity(("s_c " * oblong + "d_c", on_q, on_q)), "kPa", "Ultimate bearing pressure", ref)


def _hansen_or_vesic(sheet: Sheet, theory: str, oblong: bool) -> None:
    hansen = theory == "hansen"
    ref = "Hansen (1970)" if hansen else "Vesić (1973)"
    if oblong:
        sheet.step("s_c", "1 + B / L * N_q / N_c", "", "Shape factor for cohesion", ref)
        sheet.step("s_q", f"1 + B / L * {'sin' if hansen else 'tan'}(phi)", "", "Shape factor for overburden", ref)
        sheet.step("s_gamma", "1 - 0.4 * B / L", "", "Shape factor for self-weight", ref)
    depth_factors(sheet, theory)
    formula = _capacity(("s_c " * oblong + "d_c", "s_q " * oblong + "d_q", "s_gamma" * oblong))
    if hansen and oblong:  # without friction Hansen adds his factors
        formula += " if phi > 0 deg else c * N_c * (d_c + 0.2 * B / L) + q_0"
    sheet.step("q_u", formula, "kPa", "Ultimate bearing pressure", ref)
