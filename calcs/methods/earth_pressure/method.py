"""Earth pressure on a wall: at rest, Rankine, Coulomb and Mononobe–Okabe."""

from __future__ import annotations

from functools import partial
from typing import Annotated, Literal

from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.methods.earth_pressure.earthquake import seismic_coefficient, seismic_thrust
from calcs.methods.earth_pressure.figures import draw_pressures
from calcs.methods.earth_pressure.inputs import Problem, problem_inputs
from calcs.methods.earth_pressure.other_loads import whole_push
from calcs.methods.numerical.cross_check import CrossCheck, bound_earth_pressure
from calcs.methods.theory import coefficients
from calcs.methods.theory.terms import row_above


@method("Earth pressure")
def earth_pressure(
    sheet: Sheet,
    theory: Annotated[Literal["rankine", "coulomb", "at_rest"], "Theory"] = "rankine",
    passive_surface: Annotated[Literal["plane", "curved"], "Passive slip surface"] = "plane",
    cross_check: CrossCheck = False,
) -> None:
    """Thrust on a wall from one soil or several layers, with water, cohesion and earthquake."""
    problem = problem_inputs(sheet, theory, passive_surface == "curved")
    sheet.assume(
        "Plane strain, drained soil and total unit weights. Water is still, and its thrust is given apart.",
        "The soil takes no tension: where cohesion would make the pressure negative, it is nil.",
        "The passive thrust is that of the same soil on the same face, were the wall pushed into it.",
    )
    if theory != "at_rest":
        sheet.assume('The wall is free to yield. One that is propped, as in a basement, needs theory = "at_rest".')
    if problem.broken:
        sheet.assume("The passive thrust, which the slope would raise, is that of level ground.")
    if sheet.given("slope_height"):
        sheet.assume("The coefficient at rest takes the slope as endless.")
    compaction = [] if problem.compacted else ["compaction pressure"]
    sheet.not_checked("water standing in a tension crack", *compaction, "the wall itself")
    draw = partial(draw_pressures, problem=problem)
    sheet.figure(draw, "The wall, its slip surface and the pressure on it", lead=True)

    sheet.heading("Coefficients")
    if problem.layers:
        with sheet.over(range(1, problem.layers + 1)):
            sheet.step("H", "sum(h)", "m", "Height of the wall")
    if problem.seismic:
        sheet.step("psi", "atan(k_h / (1 - k_v))", "deg", "Lean of gravity in the earthquake")
    if problem.lean == "delta_r":
        with sheet.using(r="h_s"):
            coefficients.broken_slope_lean(sheet, "delta_r")
    if problem.layers:
        with sheet.table("Coefficients by layer"):
            for number in range(1, problem.layers + 1):
                with sheet.row(number, f"layer {number}"):
                    _coefficients(sheet, problem)
    else:
        _coefficients(sheet, problem)

    sheet.heading("Pressure and thrust")
    _strips(sheet, problem)
    _totals(sheet, problem)
    whole_push(sheet, problem)
    if problem.seismic:
        seismic_thrust(sheet, problem)
    if cross_check:
        bound_earth_pressure(sheet, theory, problem.layers, problem.wet, problem.seismic)
    sheet.key_result("Thrust of the soil", "{P_a}", optional=True)
    sheet.key_result("Total thrust", "{P_total}, at {y_total} above the foot", optional=True)
    sheet.key_result("Passive resistance", "{P_p}", optional=True)


def _coefficients(sheet: Sheet, problem: Problem) -> None:
    coefficients.at_rest(sheet)
    if problem.broken:
        with sheet.using(delta=problem.lean, r="h_s", H="H"):
            coefficients.broken_slope_active(sheet, "K_a", "k_y")
    elif problem.theory == "coulomb":
        coefficients.coulomb_active(sheet)
    else:
        coefficients.rankine_active(sheet, problem.sloping)
    with sheet.using(alpha=0) if problem.broken else sheet.using():
        _passive_coefficient(sheet, problem)
    if problem.theory == "at_rest":
        sheet.warn("K_0 > K_p", "K_0 exceeds the passive coefficient, which no soil can sustain.")
    if problem.seismic:
        sheet.refuse("theta + psi + max(delta, alpha) >= 90 deg", "k_h", "no wedge can bear on this face.")
        seismic_coefficient(sheet, problem, "K_ae")


def _passive_coefficient(sheet: Sheet, problem: Problem) -> None:
    if problem.theory != "coulomb":
        coefficients.rankine_passive(sheet, problem.sloping and not problem.broken)
        return
    coefficients.coulomb_passive(sheet, "K_p_plane" if problem.curved else "K_p")
    coefficients.curved_passive(sheet, "K_p" if problem.curved else "K_p_curved")
    if problem.curved:
        sheet.warn("nu < 0 deg", "The slip line turns backwards (ν < 0), so the curved K_p is only approximate.")
    else:
        sheet.warn(
            "delta > phi / 3",
            "With wall friction above φ/3 a plane wedge overstates K_p: the curved surface "
            'gives {K_p_curved}. Set passive_surface = "curved" to use it.',
        )


def _strips(sheet: Sheet, problem: Problem) -> None:
    top_stress, above = "q", None
    if problem.theory == "coulomb":
        coefficients.surcharge_on_face(sheet)
        top_stress = "q_eq"
    with sheet.table("Pressure and thrust by band, from the top"):
        for suffix, layer, submerged in problem.strips:
            own = {name: name + layer for name in ("gamma", "c", "K_p")}
            own["K"] = ("K_0" if problem.theory == "at_rest" else "K_a") + layer
            own["h"] = "h" + layer if layer else "H"
            with (
                sheet.row(suffix, problem.label(layer, submerged)),
                sheet.using(**own),
                row_above(sheet, above, "z", "t", "w", "sigma", "z_c"),
            ):
                sheet.step("z", "z_above + t_above", "m", "Depth of the top")
                if submerged:
                    sheet.step("t", "h - t_above", "m", "Thickness")
                else:
                    sheet.step("t", "min(max(z_w - z, 0 m), h)" if problem.wet else "h", "m", "Thickness")
                sheet.step("w", "gamma - gamma_w" if submerged else "gamma", "kN/m^3", "Effective unit weight")
                stress = "sigma_above + w_above * t_above" if above else top_stress
                sheet.step("sigma", stress, "kPa", "Effective vertical stress at the top")
                _strip_thrusts(sheet, problem, first=not above)
            above = suffix


def _strip_thrusts(sheet: Sheet, problem: Problem, first: bool) -> None:
    pressure = "K * sigma" if problem.theory == "at_rest" else "K * sigma - 2 * c * sqrt(K)"
    sheet.step("p_top", pressure, "kPa", "Pressure at the top")
    sheet.step("p_base", "p_top + K * w * t", "kPa", "Pressure at the bottom")
    sheet.step("t_0", "min(-p_top / (K * w), t) if p_top < 0 kPa else 0 m", "m", "Thickness in tension")
    crack = "t_0" if first else "z_c_above + t_0 if z_c_above >= z else z_c_above"
    sheet.step("z_c", crack, "m", "Depth of the crack so far")
    sheet.step("P", "(max(p_top, 0 kPa) + max(p_base, 0 kPa)) * (t - t_0) / 2", "kN/m", "Thrust")
    sheet.step(
        "M",
        "P * (H - z - t) + (2 * max(p_top, 0 kPa) + max(p_base, 0 kPa)) * (t - t_0)^2 / 6",
        "kN*m/m",
        "Thrust times its height above the foot",
    )
    sheet.step("R", "(K_p * (sigma + w * t / 2) + 2 * c * sqrt(K_p)) * t", "kN/m", "Passive thrust")


def _totals(sheet: Sheet, problem: Problem) -> None:
    suffixes = [suffix for suffix, _, _ in problem.strips]
    sheet.step("z_crack", f"z_c_{suffixes[-1]}", "m", "Depth of the tension crack")
    sheet.warn(
        "z_crack >= H", "The tension zone takes in the whole wall. Cohesion seldom lasts: design for a least pressure."
    )
    sheet.warn("0 m < z_crack < H", "A tension crack can open to {z_crack}; water in it would add thrust.")
    with sheet.over(suffixes):
        sheet.warn(
            "sum(t_0) > z_crack",
            "Below the surface the soil is in tension, and gives no thrust there: design for a least pressure.",
        )
        sheet.step(
            "P_a", "sum(P)", "kN/m", "Effective thrust, " + ("at rest" if problem.theory == "at_rest" else "active")
        )
    with sheet.over(
        {"M": f"M_{suffix}", "k_y": f"k_y{layer}" if problem.broken else 1} for suffix, layer, _ in problem.strips
    ):
        sheet.step("M_a", "sum(k_y * M)", "kN*m/m", "It times its height above the foot")
    sheet.step(
        "y_a", "M_a / P_a", "m", "Its height above the foot", when="P_a > 0 kN/m", otherwise="there is no thrust"
    )
    with sheet.using(lean=problem.lean_from_level):
        sheet.step("P_h", "P_a * cos(lean)", "kN/m", "Its horizontal part")
    sheet.step("P_w", "gamma_w * max(H - z_w, 0 m)^2 / 2", "kN/m", "Horizontal thrust of the water")
    with sheet.over(suffixes):
        sheet.step("P_p", "sum(R)", "kN/m", "Effective thrust, passive")
