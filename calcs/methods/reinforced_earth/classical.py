"""A reinforced earth wall with steel strips and a steel skin, after Chen (1976)."""

from __future__ import annotations

from functools import partial
from typing import Annotated, Literal

from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.methods.reinforced_earth import figures
from calcs.methods.reinforced_earth.classical_inputs import classical_inputs
from calcs.methods.reinforced_earth.overall import classical_on_its_ground
from calcs.methods.slope.walls.inputs import OverallStability, overall_inputs
from calcs.methods.theory import coefficients
from calcs.methods.theory.bearing_factors import inclined_strip, prandtl_factors
from calcs.methods.theory.soil import overburden
from calcs.methods.theory.terms import per_layer

_TENSIONS = {"rankine": "T_R", "coulomb_force": "T_F", "coulomb_moment": "T_M"}


def _chen(equation: int) -> str:
    return f"Chen (1976) eq. {equation}"


@method("Reinforced earth wall, classical method")
def reinforced_earth_wall(
    sheet: Sheet,
    tension_method: Annotated[
        Literal["rankine", "coulomb_force", "coulomb_moment"], "Tension that the strips are checked for"
    ] = "rankine",
    grip: Annotated[
        Literal["beyond_wedge", "whole_strip"], "Length whose grip sets a width that is not given"
    ] = "beyond_wedge",
    overall_stability: OverallStability = False,
) -> None:
    """Strips, skin and external stability. Sizes that are given are checked; the rest are found."""
    founded = classical_inputs(sheet, overall_stability)
    around = overall_inputs(sheet, overall_stability)
    sheet.assume(
        "A vertical face and a dry, cohesionless fill, the same within the block and behind it. "
        "Layers are evenly spaced, the lowest at the base.",
        "The surcharge is permanent: it pushes, but also holds the block and the strips down.",
        "The skin is of semicircular plates, one layer high, simply supported between strips.",
    )
    sheet.not_checked("connections", "water", *["overall stability"] * (not around), "settlement", "earthquake")
    if not founded:
        sheet.not_checked("bearing")
        sheet.warn(None, "No foundation soil is given, so neither bearing nor sliding through that soil is checked.")
    sheet.figure(
        figures.draw_classical, "The section, with the active wedge and each strip's anchorage beyond it", lead=True
    )

    sheet.heading("Earth pressure and the size of the strips")
    sloping = sheet.given("backfill_slope")
    if not sloping:
        sheet.absent("alpha")
    coefficients.rankine_active(sheet, sloping)
    sheet.step("theta", "0 deg", "deg", "Batter of the face")
    coefficients.coulomb_active(sheet, name="K_ac")
    sheet.step(
        "w",
        "K_a * S_v * S_h * F_M / (2 * L * tan(delta_s))",
        "mm",
        "Strip width, were all its length to grip",
        _chen(26),
    )
    sheet.step(
        "t_max",
        "K_a * (gamma * H + q) * S_v * S_h * F_M / (f_y * w)",
        "mm",
        "Strip thickness at the base, for that width",
        _chen(15),
    )
    _wedge(sheet, sloping, tension_method)
    tension, by_chen = _TENSIONS[tension_method], grip == "whole_strip" and not sheet.given("strip_width")
    if sheet.given("strip_width"):
        sheet.refuse("b > S_h", "strip_width", "the strips would be {b} wide, which is more than their spacing.")
    elif by_chen:
        sheet.step("b", "w", "mm", "Width of the strips", chosen=True)
        sheet.refuse("b > S_h", "strip_length", "the strips would be {b} wide, which is more than their spacing.")
    else:
        _least_width(sheet, tension)
    _layers(sheet, tension, by_chen)
    _skin(sheet)
    _external(sheet, founded)
    if around:
        classical_on_its_ground(sheet, around)
    _rules_of_thumb(sheet, founded)
    sheet.key_result("Strips", "{n} layers, {L} long and {b} wide")
    sheet.key_result("Thickness needed for the skin", "{t_skin_req}", optional=True)


def _wedge(sheet: Sheet, sloping: bool, tension_method: str) -> None:
    note = "Slope of the plane that gives the thrust"
    if sloping or tension_method != "rankine":
        with sheet.using(delta="alpha" if tension_method == "rankine" else "delta"):
            coefficients.active_plane(sheet, note)
    else:
        sheet.step("rho_a", "45 deg + phi / 2", "deg", note)
    sheet.step("n", "ceil(H / S_v)", "", "Number of layers", jumps="layers are whole")


def _tensions(sheet: Sheet, number: int, only: str = "") -> None:
    """In one layer, by the three methods or by `only` one."""
    sheet.step("i", number, "", "Layer", listed=False)
    sheet.step("d", "min(i * S_v, H)", "m", "Depth")
    sheet.step("sigma", "gamma * d + q", "kPa", "Vertical stress", listed=False)
    for name, formula, note, equation in (
        ("T_R", "K_a * sigma * S_v * S_h", "Tension by Rankine's method", 13),
        ("T_F", "n / (n + 1) * K_ac * cos(delta) * sigma * S_v * S_h", "Tension by Coulomb's force method", 19),
        ("T_M", "n^2 / (n^2 - 1) * K_ac * cos(delta) * sigma * S_v * S_h", "Tension by Coulomb's moment method", 23),
    ):
        if only in ("", name):
            sheet.step(name, formula, "kN", note, _chen(equation))


def _anchorage(sheet: Sheet) -> None:
    sheet.step("L_e", "max(L - (H - d) * cot(rho_a), 0 m)", "m", "Length beyond the active wedge")


def _least_width(sheet: Sheet, tension: str) -> None:
    sheet.text(
        "Tension and grip both grow with the vertical stress, so the top layer, whose anchorage is shortest, sets the width."
    )
    with sheet.case("top"):
        _tensions(sheet, 1, only=tension)
        _anchorage(sheet)
    with sheet.using(T=f"{tension}_top"):
        sheet.step(
            "w_req", "F_M * T / (2 * sigma_top * L_e_top * tan(delta_s))", "mm", "Least width that resists pull-out",
            when="L_e_top > 0 m", otherwise="the top strips end inside the active wedge", chosen=True,
        )  # fmt: skip
    sheet.step("b", "min(w_req, S_h) if L_e_top > 0 m else S_h", "mm", "Width of the strips", chosen=True)


def _layers(sheet: Sheet, tension: str, by_chen: bool) -> None:
    sheet.heading("The strips, layer by layer")
    if listed := sheet.count("strip_thickness"):
        sheet.refuse(f"n != {listed}", "strip_thickness", f"it lists {listed} layers, but the wall has {{n}}.")
    numbers, sized = (range(1, (listed or max(round(sheet.largest("n")), 1)) + 1), sheet.given("strip_thickness"))
    with sheet.table("Tension by three methods, thickness and anchorage", governing="-FS_r" if sized else "t_req"):
        for number in numbers:
            with sheet.row(number), sheet.using(t_strip=per_layer(sheet, "strip_thickness", "t_strip", number)):
                _tensions(sheet, number)
                _resistance(sheet, tension, sized)
    if sized:
        with sheet.over(numbers):
            sheet.step("FS_rupture", "min(FS_r)", "", "Least factor of safety against rupture")
        sheet.check("rupture", "FS_rupture >= F_M", "Rupture of the strips")
    sheet.text(
        "Chen's equation 25 counts friction along the whole strip, the part inside the active wedge "
        "too. That part moves with the wedge, so it is unsafe near the top. Only the length beyond is counted here."
    )
    sheet.step("FS_whole", "F_M * b / w", "", "Factor of safety against pull-out as Chen has it", _chen(25))
    with sheet.over(numbers):
        sheet.step("FS_pullout", "min(FS_p)", "", "Least factor of safety on the anchored length")
    if not by_chen:
        sheet.check("pullout", "FS_pullout >= F_M", "Pull-out of the strips")
    else:
        sheet.warn(
            "FS_pullout < F_M",
            "At the width of equation 26, the anchorage beyond the active wedge falls short: the factor of "
            "safety against pull-out is {FS_pullout} at the top. Give strip_width to have it checked.",
        )
    sheet.warn("L_e_1 <= 0 m", "The top strips end inside the active wedge, and anchor nothing.")
    sheet.figure(
        partial(figures.draw_tensions, tension=tension),
        "Tension in one strip by the three methods, and against its resistance",
    )


def _resistance(sheet: Sheet, tension: str, sized: bool) -> None:
    with sheet.using(T=tension):
        sheet.step("t_req", "T * F_M / (f_y * b) + t_corr", "mm", "Thickness needed", _chen(15))
        if sized:
            sheet.step("FS_r", "f_y * b * max(t_strip - t_corr, 0 mm) / T", "", "Factor of safety against rupture")
        _anchorage(sheet)
        sheet.step("R", "2 * sigma * b * L_e * tan(delta_s)", "kN", "Grip on that length", _chen(24), listed=False)
        sheet.step("FS_p", "R / T", "", "Factor of safety against pull-out")


def _skin(sheet: Sheet) -> None:
    sheet.heading("The skin")
    sheet.step("p", "K_a * (gamma * (H - S_v / 2) + q)", "kPa", "Pressure at the middle of the lowest plate")
    sheet.step("t_hoop", "p * S_v / 2 * F_M / f_y", "mm", "Thickness for hoop tension", _chen(29))
    sheet.step(
        "t_bend", "0.6 * p * S_h^2 * F_M / (f_y * S_v)", "mm", "Thickness for bending, as Chen has it", _chen(36)
    )
    sheet.step("t_skin_1976", "max(t_hoop, t_bend)", "mm", "Chen's thickness, which is unsafe")
    sheet.text(
        "Chen's equation 34 takes the bending stress at the crown of the half circle, 0.18 of its diameter from the "
        "neutral axis. The tips are 0.32 of it away, so the stress there is 1.75 times as large."
    )
    sheet.step("t_skin", "max(t_hoop, 1.75 * t_bend)", "mm", "Corrected thickness")
    sheet.step("t_skin_req", "t_skin + t_corr", "mm", "Thickness needed, with corrosion")
    if sheet.given("skin_thickness"):
        sheet.check("skin", "t_plate >= t_skin_req", "Strength of the skin")


def _external(sheet: Sheet, founded: bool) -> None:
    sheet.heading("The block as a whole")
    sheet.step("h", "H + L * tan(alpha)", "m", "Height of the back of the block")
    sheet.step("P_h", "K_a * cos(alpha) * (gamma * h^2 / 2 + q * h)", "kN/m", "Horizontal thrust")
    sheet.step("M_O", "K_a * cos(alpha) * (gamma * h^3 / 6 + q * h^2 / 2)", "kN*m/m", "Overturning moment")
    sheet.step("V", "(gamma * H + q) * L + gamma * L^2 * tan(alpha) / 2", "kN/m", "Weight")
    sheet.step("M_R", "(gamma * H + q) * L^2 / 2 + gamma * L^3 * tan(alpha) / 3", "kN*m/m", "Resisting moment")
    sheet.step("FS_overturning", "M_R / M_O", "", "Factor of safety")
    sheet.check("overturning", "FS_overturning >= F_S", "Overturning")
    sheet.step(
        "mu",
        "tan(phi) + b / S_h * (tan(delta_s) - tan(phi))",
        "",
        "Friction, partly on soil and partly on the lowest strips",
    )
    if founded:
        sheet.step(
            "FS_sliding",
            "min(mu * V, V * tan(phi_f) + c_f * L) / P_h",
            "",
            "Factor of safety, in the fill or through the foundation",
        )
    else:
        sheet.step("FS_sliding", "mu * V / P_h", "", "Factor of safety")
    sheet.check("sliding", "FS_sliding >= F_S", "Sliding")
    if not founded:
        return
    sheet.step("e", "L / 2 - (M_R - M_O) / V", "m", "Eccentricity")
    sheet.step(
        "B_eff",
        "L - 2 * abs(e)",
        "m",
        "Effective width",
        when="abs(e) < L / 2",
        otherwise="the resultant lies outside the base",
    )
    sheet.step("psi", "atan(P_h / V)", "deg", "Inclination of the resultant")
    sheet.absent("gamma_w")
    with sheet.using(phi="phi_f", c="c_f", gamma="gamma_f", B="B_eff"):
        overburden(sheet)
        prandtl_factors(sheet, "vesic")
        inclined_strip(sheet)
    sheet.step("FS_bearing", "q_u * B_eff / V", "", "Factor of safety, on level ground")
    sheet.check("bearing", "FS_bearing >= F_B", "Bearing")


def _rules_of_thumb(sheet: Sheet, founded: bool) -> None:
    if not (founded or sheet.given("depth")):
        sheet.absent("D")
    sheet.warn("L < 0.8 * (H - D)", "The strips, {L} long, are shorter than the usual 0.8 of the clear height.")
    sheet.warn(
        "S_v < 10 in or S_v > 12 in",
        "The vertical spacing, {S_v}, is outside the 10 to 12 in that is known to make the soil arch.",
    )
    sheet.warn(
        "S_h < 1 ft or S_h > 5 ft",
        "The horizontal spacing, {S_h}, is outside the 1 to 5 ft that is known to make the soil arch.",
    )
    if sheet.given("depth"):
        sheet.warn("D < (H - D) / 5", "The embedment, {D}, is less than the usual fifth of the clear height.")
    if sheet.given("berm_width"):
        sheet.warn("b_berm < 5 ft", "The berm, {b_berm} wide, is narrower than the usual 5 ft.")
    if sheet.given("berm_slope"):
        sheet.warn("tan(beta_berm) > 1 / 1.5", "The berm, at {beta_berm}, is steeper than the usual 1.5 to 1.")
