"""A mechanically stabilised earth wall by the simplified method of FHWA-NHI-10-024."""

from __future__ import annotations

from typing import Annotated, Literal

from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.methods.reinforced_earth import figures
from calcs.methods.reinforced_earth.mse_inputs import mse_inputs
from calcs.methods.reinforced_earth.overall import mse_on_its_ground
from calcs.methods.slope.walls.inputs import OverallStability, overall_inputs
from calcs.methods.theory.bearing_factors import prandtl_factors
from calcs.methods.theory.coefficients import rankine_active
from calcs.methods.theory.terms import per_layer, without

_FHWA = "FHWA-NHI-10-024"


@method("Mechanically stabilised earth wall, FHWA")
def mse_wall(
    sheet: Sheet,
    reinforcement: Annotated[Literal["steel_strip", "geogrid"], "Reinforcement"],
    surcharge_resists: Annotated[bool, "The vertical part of the traffic's thrust resists"] = False,
    overall_stability: OverallStability = False,
) -> None:
    """External and internal stability by load and resistance factors, with ribbed strips or geogrids."""
    steel = reinforcement == "steel_strip"
    mse_inputs(sheet, steel, overall_stability)
    around = overall_inputs(sheet, overall_stability)
    sheet.assume(
        "The slope over the block weighs the greater of the two soils where it pulls, and the lesser where it grips. That is our rule.",
        "Static loads, a vertical face, and dry, cohesionless soils. Forces are per length of wall.",
        "Load factors: 1.35 or 1.00 on soil weight, 1.50 on earth thrust, 1.75 on traffic. Resistance "
        f"factors: 1.00 in sliding, 0.65 in bearing, 0.90 in pull-out and {'0.75' if steel else '0.90'} in rupture.",
    )
    sheet.not_checked("connections", "groundwater", *["global stability"] * (not around), "settlement", "earthquake")
    sheet.figure(
        figures.draw_mse, "The section, with the failure surface and each layer's anchorage beyond it", lead=True
    )
    _loads(sheet)
    _external(sheet, steel, surcharge_resists)
    if around:
        mse_on_its_ground(sheet, around)
    _internal(sheet, steel)
    sheet.key_result("Reinforced block", "{H} high and {L} long")
    sheet.key_result("Factored pressure on the ground", "{sigma_v}, against {q_R}")


def _loads(sheet: Sheet) -> None:
    sheet.heading("Loads on the block")
    sheet.step("h", "H + L * tan(beta)", "m", "Height of the back of the block")
    sheet.step(
        "I",
        "min(beta, atan(h_s / (2 * H)))" if sheet.given("slope_height") else "beta",
        "deg",
        "Inclination of the thrust",
        _FHWA,
    )
    sheet.refuse(
        "I > phi_b", "backslope", "the thrust would lean by {I}, more than the retained soil's friction angle, {phi_b}."
    )
    with sheet.using(phi="phi_b", alpha="I"):
        rankine_active(sheet, sloping=True, name="K_ab", note="Active coefficient of the retained soil")
    sheet.step("F_1", "K_ab * gamma_b * h^2 / 2", "kN/m", "Thrust of the soil")
    sheet.step("F_2", "K_ab * q * h", "kN/m", "Thrust of the traffic")
    sheet.step("V_1", "gamma_r * H * L", "kN/m", "Weight of the block")
    sheet.step("V_2", "gamma_b * L^2 * tan(beta) / 2", "kN/m", "Weight of the slope on it")
    sheet.step(
        "q_top",
        "q if tan(beta) <= 0.1 else 0 kPa",
        "kPa",
        "Traffic on top of the block",
        "our rule",
        jumps="traffic keeps off a slope steeper than 1 in 10",
    )
    sheet.warn(
        "q > 0 kPa and tan(beta) > 0.1",
        "No traffic is taken on a slope steeper than 1 in 10: it must stay behind the crest.",
    )
    sheet.step("phi_d", "min(phi_r, 40 deg)", "deg", "Design friction angle of the reinforced fill", _FHWA)
    sheet.warn("phi_r > 40 deg", "fill_phi is {phi_r}, but the method allows at most 40°, which is used.")


def _resultant(sheet: Sheet, traffic_leans: bool = True) -> None:
    """V and its eccentricity, under the factors gamma_EV, gamma_EH and gamma_LS."""
    with sheet.using() if traffic_leans else without(sheet, "F_2"):
        sheet.step("N", "(gamma_EH * F_1 + gamma_LS * F_2) * sin(I)", "kN/m", "Vertical part of the thrust")
    sheet.step("V", "gamma_EV * (V_1 + V_2) + N + gamma_LS * q_top * L", "kN/m", "Vertical load")
    sheet.step(
        "e",
        "((gamma_EH * F_1 * h / 3 + gamma_LS * F_2 * h / 2) * cos(I) - gamma_EV * V_2 * L / 6 - N * L / 2) / V",
        "m",
        "Eccentricity",
    )


def _pressure(sheet: Sheet) -> None:
    _resultant(sheet)
    sheet.step(
        "B",
        "L - 2 * max(e, 0 m)",
        "m",
        "Effective width",
        when="e < L / 2",
        otherwise="the resultant lies outside the base",
    )


def _external(sheet: Sheet, steel: bool, surcharge_resists: bool) -> None:
    sheet.heading("Sliding and eccentricity")
    sheet.step("gamma_EH", 1.5, "", "Load factor on the thrust of the soil", _FHWA)
    sheet.step("gamma_LS", 1.75, "", "Load factor on traffic", _FHWA)
    sheet.absent("gamma_EV", value=1)
    with without(sheet, "q_top"):
        _resultant(sheet, traffic_leans=surcharge_resists)
    sheet.step("D", "(gamma_EH * F_1 + gamma_LS * F_2) * cos(I)", "kN/m", "Horizontal load")
    sheet.step("CDR_sliding", "V * tan(min(phi_d, phi_f)) / D", "", "Capacity over demand", _FHWA)
    sheet.check("sliding", "CDR_sliding >= 1", "Sliding")
    if not steel:
        sheet.step(
            "CDR_sliding_grid",
            "V * (1 - R_c / 3) * tan(phi_d) / D",
            "",
            "The same, were it to slide on the lowest geogrid",
        )
        sheet.warn(
            "CDR_sliding_grid < 1",
            "The block may slide along the geogrid: at two thirds of the soil's friction, capacity over demand is {CDR_sliding_grid}. Get the interface's tested friction, or lengthen the block.",
        )
    sheet.check("eccentricity", "e <= L / 4", "Eccentricity")

    sheet.heading("Bearing")
    with sheet.case("B"):
        sheet.step("gamma_EV", 1.35, "", "Load factor on the weight of soil", _FHWA)
        _pressure(sheet)
    sheet.step("sigma_v", "V_B / B_B", "kPa", "Factored pressure")
    if sheet.given("bearing_resistance"):
        sheet.step("q_R", "q_given", "kPa", "Factored resistance")
    else:
        with sheet.using(phi="phi_f"):
            prandtl_factors(sheet, "vesic", cohesion=False)
        sheet.step("q_R", "0.65 * gamma_f * B_B * N_gamma / 2", "kPa", "Factored resistance", _FHWA)
    sheet.step("CDR_bearing", "q_R / sigma_v", "", "Capacity over demand")
    sheet.check("bearing", "CDR_bearing >= 1", "Bearing")
    sheet.text("Again without factors, for a check of settlement:")
    with sheet.case("service"):
        sheet.absent("gamma_EH", "gamma_LS", value=1)
        _pressure(sheet)
        sheet.step("sigma_v", "V / B", "kPa", "Service pressure")


def _internal(sheet: Sheet, steel: bool) -> None:
    sheet.heading("The reinforcement, layer by layer")
    with sheet.using(phi="phi_d"):
        rankine_active(sheet, note="Active coefficient of the reinforced fill")
    sheet.step("S_eq", "0.35 * H * tan(beta)", "m", "The slope as an equivalent height of fill", _FHWA)
    if steel:
        sheet.step(
            "H_1",
            "H + 0.3 * H * tan(beta) / (1 - 0.3 * tan(beta))",
            "m",
            "Height at which the failure surface meets the ground",
            _FHWA,
        )
        sheet.step("F_top", "min(2, 1.2 + log10(C_u))", "", "Pull-out factor at the top", _FHWA)
        life = "t_zinc / 15 [um/year] if t_zinc <= 30 um else 2 year + (t_zinc - 30 um) / 4 [um/year]"
        sheet.step("t_Z", life, "year", "Life of the zinc", _FHWA)
        sheet.step(
            "t_c",
            "max(t - 2 * 12 [um/year] * max(t_life - t_Z, 0 year), 0 mm)",
            "mm",
            "Thickness left after corrosion",
            _FHWA,
        )
        sheet.warn("t_c <= 0 mm", "The strips rust through within the design life.")
    numbers = range(1, (sheet.count("layer_depths") or 1) + 1)
    with sheet.table("Factored tension and resistance, per length of wall", governing="-C"):
        for number in numbers:
            keys = {"Z": "layer_depths", "S_h": "horizontal_spacing", "T_ult": "ultimate_strength"}
            own = {symbol: per_layer(sheet, key, symbol, number) for symbol, key in keys.items()}
            with sheet.row(number), sheet.using(**own):
                _tension(sheet, steel, number, last=number == numbers[-1])
                _resistance(sheet, steel)
    for name, ratio, note in (("rupture", "C_r", "Rupture"), ("pullout", "C_p", "Pull-out")):
        with sheet.over(numbers):
            sheet.step(f"CDR_{name}", f"min({ratio})", "", f"Least capacity over demand, {note.lower()}")
        sheet.check(name, f"CDR_{name} >= 1", note)
    with sheet.over(numbers):
        sheet.step("L_e_min", "min(L_e)", "m", "Shortest anchorage")
    sheet.check("anchorage", "L_e_min >= 3 ft", "Least anchorage")
    with sheet.over(numbers), sheet.using(z_last=f"z_{numbers[-1]}"):
        sheet.step(
            "S_v_max", "max(max(S_v), H - z_last)", "m", "Greatest gap between layers, or to the top or the base"
        )
    sheet.check("spacing", "S_v_max <= 32 in", "Vertical spacing", _FHWA)
    sheet.figure(figures.draw_demand, "Factored tension against the resistances, per length of wall")


def _tension(sheet: Sheet, steel: bool, number: int, last: bool) -> None:
    sheet.step("z", "Z", "m", "Depth")
    with sheet.using(z_above=f"z_{number - 1}", z_below=f"z_{number + 1}"):
        sheet.step("z_t", "(z_above + z) / 2" if number > 1 else "0 m", "m", "Top of its band", listed=False)
        sheet.step("z_b", "H" if last else "(z + z_below) / 2", "m", "Bottom of its band", listed=False)
        sheet.step("S_v", "z - z_above" if number > 1 else "z", "m", "Gap above it", listed=False)
    if steel:
        stress = "1.35 * K_a * (1.7 - 0.5 * min(z / 20 ft, 1)) * (gamma_r * z + max(gamma_r, gamma_b) * S_eq + q_top)"
    else:
        stress = "1.35 * K_a * (gamma_r * z + max(gamma_r, gamma_b) * S_eq + q_top)"
    for end, word in (("t", "top"), ("b", "bottom")):
        with sheet.using(z=f"z_{end}"):
            sheet.step(f"sigma_{end}", stress, "kPa", f"Factored horizontal stress at the {word}", _FHWA, listed=False)
    sheet.step("T_max", "(sigma_t + sigma_b) / 2 * (z_b - z_t)", "kN/m", "Tension")


def _resistance(sheet: Sheet, steel: bool) -> None:
    if steel:
        rupture = "0.75 * F_y * b * t_c / S_h"
        factor = "F_top + (tan(phi_d) - F_top) * min(z / 20 ft, 1)"
        active = "min(0.3 * H_1, 0.6 * (H - z))"
        pullout = "0.9 * 2 * F_star * b / S_h * L_e * sigma_g"
    else:
        rupture = "0.9 * R_c * T_ult / (RF_CR * RF_D * RF_ID)"
        factor = "2 / 3 * tan(phi_d)"
        active = "(H - z) * tan(45 deg - phi_d / 2)"
        pullout = "0.9 * 2 * F_star * 0.8 * R_c * L_e * sigma_g"
    sheet.step("T_r", rupture, "kN/m", "Resistance to rupture", _FHWA)
    sheet.step("F_star", factor, "", "Pull-out factor", _FHWA)
    sheet.step("L_a", active, "m", "Length in the active zone", _FHWA, listed=False)
    sheet.step("L_e", "max(L - L_a, 0 m)", "m", "Anchored length")
    sheet.step(
        "sigma_g",
        "gamma_r * z + min(gamma_r, gamma_b) * (L_a + L) / 2 * tan(beta)",
        "kPa",
        "Overburden on that length",
        listed=False,
    )
    sheet.step("P_r", pullout, "kN/m", "Resistance to pull-out", _FHWA)
    sheet.step("C_r", "T_r / T_max", "", "Capacity over demand, rupture")
    sheet.step("C_p", "P_r / T_max", "", "Capacity over demand, pull-out")
    sheet.step("C", "min(C_r, C_p)", "", "The lesser", listed=False)
