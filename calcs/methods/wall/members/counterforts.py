"""Panels that span between counterforts, and the counterforts themselves."""

from __future__ import annotations

from calcs.core.public.sheet import Sheet
from calcs.methods.theory.concrete.aci318 import ACI
from calcs.methods.theory.concrete.section import RULES, bending_steel, moment_of_resistance
from calcs.methods.wall.members.inputs import Members

MOST_LAYERS = 6


def service_actions(sheet: Sheet, end_bays: bool) -> None:
    sheet.step("l", "s_cf - t_cf", "m", "Clear span between counterforts")
    _panel_actions(sheet, end_bays, "", "MV", "")
    sheet.step("M_counterfort", "M_stem * s_cf", "kN*m", "Moment at the foot of a counterfort")
    sheet.step("V_counterfort", "V_stem * s_cf", "kN", "Shear at the foot of a counterfort")


def factored_actions(sheet: Sheet, members: Members) -> None:
    _panel_actions(sheet, members.end_bays, "_c", "MV", ", under the combinations")
    if members.cracks:
        _panel_actions(sheet, members.end_bays, "_qp", "M", ", under the lasting loads")
    sheet.step(
        "M_c_counterfort", "M_c_stem * s_cf", "kN*m", "Moment at the foot of a counterfort, under the combinations"
    )
    sheet.step("V_c_counterfort", "V_c_stem * s_cf", "kN", "Shear there")


def _panel_actions(sheet: Sheet, end_bays: bool, tag: str, wanted: str, under: str) -> None:
    """`tag` tells these actions, and the pressures that cause them, from the others."""
    if end_bays:
        at_support, in_span, shear, ref = "p * l^2 / 10", "p * l^2 / 11", "1.15 * p * l / 2", f"{ACI} 6.5"
    else:
        at_support, in_span, shear, ref = "p * l^2 / 12", "p * l^2 / 16", "p * l / 2", ""
    for panel in ("stem", "heel"):
        with sheet.using(p=f"p{tag}_{panel}"):
            sheet.step(
                f"M{tag}_{panel}_support", at_support, "kN*m/m", f"Moment in the {panel} at a counterfort{under}", ref
            )
            sheet.step(f"M{tag}_{panel}_span", in_span, "kN*m/m", f"Moment in the {panel} at mid-span{under}", ref)
            if "V" in wanted:
                sheet.step(
                    f"V{tag}_{panel}_support", shear, "kN/m", f"Shear in the {panel} at a counterfort{under}", ref
                )


def design_counterfort(sheet: Sheet, members: Members) -> None:
    sheet.assume(
        "A counterfort runs from the top of the stem to the end of the heel. It is designed as a "
        "rectangular beam with bars along its sloping back, and its extra weight is left out. The panels span one way."
    )
    sheet.not_checked("vertical bending at the foot of the stem", "the size and spacing of links, ties and skin steel")
    if members.cracks:
        sheet.not_checked("crack width in the counterforts")
    if not members.end_bays:
        sheet.warn(
            None,
            "The panels are designed as inner bays. An end bay takes up to 45 % more moment and 15 % more shear: set end_bays = true, or shorten it.",
        )
    sheet.heading("Counterfort")
    sheet.refuse("t_cf < 2 * c_c + d_b", "counterfort_thickness", "there is no room for one bar inside the cover.")
    sheet.step("omega", "atan(H_s / (L_heel + t_back))", "deg", "Slope of its back")
    actions = {"M_u": "M_counterfort", "V_u": "V_counterfort", "p_stem": "p_stem", "p_heel": "p_heel"}
    if members.by_combinations:
        design = {name: service.replace("_", "_c_", 1) for name, service in actions.items()}
    else:
        design = {name: f"gamma_F * {service}" for name, service in actions.items()}
    with sheet.case("counterfort"), sheet.using(b="t_cf"):
        sheet.step(
            "d", f"(t_foot + L_heel) * sin(omega) - c_c - d_b / 2 - {MOST_LAYERS - 1} * s_min / 2", "mm",
            f"Effective depth, square to the back, allowing for {MOST_LAYERS} layers of bars",
        )  # fmt: skip
        sheet.refuse("d <= 0 mm", "heel", "it is too short for a counterfort to hold its bars.")
        sheet.step("M_u", design["M_u"], "kN*m", "Design moment")
        bending_steel(sheet)
        RULES[members.code].least_beam_steel(sheet)
        sheet.step("n", "ceil(max(A_s_req, A_s_min) / A_b)", "", "Number of bars", chosen=True, jumps="bars are whole")
        sheet.step(
            "n_max",
            f"{MOST_LAYERS} * (floor((b - 2 * c_c - d_b) / s_min) + 1)",
            "",
            "Number that fit",
            jumps="bars are whole",
        )
        sheet.key_result("Bars in each counterfort", "{n} of {d_b}")
        sheet.step("A_s_prov", "n * A_b", "mm^2", "Steel provided")
        moment_of_resistance(sheet)
        sheet.warn("M_u > M_lim", "The counterfort is too thin for its moment: thicken it.")
        sheet.check("bending", "M_u <= M_lim and M_u <= M_Rd", "Bending of the counterfort")
        sheet.check("bars", "n <= n_max", "Room for the counterfort's bars")
        sheet.step("V_u", design["V_u"], "kN", "Design shear")
        RULES[members.code].links(sheet)
        sheet.check("shear", "V_u <= V_R", "Crushing of the counterfort in shear")
        sheet.check(
            "combinations",
            "M_c_counterfort <= M_Rd and V_c_counterfort <= V_R",
            "The counterfort under every combination",
        )
    ties = {"stem": "Level ties to the stem at its foot, besides the links", "heel": "Upright ties to the heel"}
    for panel, note in ties.items():
        with sheet.using(p_u=design[f"p_{panel}"], p_c=f"p_c_{panel}"):
            sheet.step(f"A_tie_{panel}", "p_u * s_cf / f_yd", "mm^2/m", note)
            if not members.by_combinations:
                sheet.step(f"A_tie_c_{panel}", "p_c * s_cf / f_yd", "mm^2/m", "The same under the combinations")
                sheet.warn(
                    "p_c > p_u",
                    f"The ties to the {panel} need {{A_tie_c_{panel}}} under the code's combinations, more than by the load factor.",
                )
