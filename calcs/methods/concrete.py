"""Singly reinforced slab sections, to ACI 318-19 or EN 1992-1-1:2004."""

from __future__ import annotations

from typing import Literal

from calcs import Sheet

Code = Literal["ACI318", "EC2"]
ACI, EC2 = "ACI 318-19", "EN 1992-1-1"


def concrete_inputs(sheet: Sheet, code: Code) -> None:
    aci = code == "ACI318"
    note = "Specified strength of the concrete" if aci else "Characteristic cylinder strength"
    sheet.input("concrete_strength", "f_c", "MPa", note, at_least=10, at_most=100 if aci else 50, example="30 MPa")
    with sheet.only(not aci, "with EC2"):
        sheet.input("alpha_cc", "alpha_cc", "", "Long-term factor on the concrete", at_least=0.8, at_most=1, default=1)


def steel_inputs(sheet: Sheet) -> None:
    sheet.input("steel_yield", "f_y", "MPa", "Yield strength of the bars", at_least=200, at_most=700, example="420 MPa")
    sheet.input("cover", "c_c", "mm", "Cover to the main bars", above=0, usual=(15, 150), example="50 mm")
    sheet.input("bar_diameter", "d_b", "mm", "Diameter of the main bars", above=0, example="16 mm")
    sheet.input(
        "max_bar_spacing", "s_lim", "mm", "Bars no further apart than", above=0, optional=True, example="150 mm"
    )
    sheet.input(
        "spacing_step",
        "Delta_s",
        "mm",
        "Bar spacings are multiples of; else 25 mm or 1 in",
        above=0,
        optional=True,
        example="25 mm",
    )


def design_strengths(sheet: Sheet, code: Code) -> None:
    """Both codes' rectangular stress blocks come down to f_cd, f_yd and a greatest depth k_max."""
    if code == "ACI318":
        sheet.assume(
            "ACI 318's constants are those of its metric edition; the inch-pound ones differ by a few per cent."
        )
        sheet.step("f_cd", "0.9 * 0.85 * f_c", "MPa", "Stress of the block, times φ = 0.9", f"{ACI} 21.2.2, 22.2.2.4")
        sheet.step("f_yd", "0.9 * f_y", "MPa", "Stress of the bars, times φ = 0.9", f"{ACI} 21.2.2")
        sheet.step(
            "beta_1",
            "min(max(0.85 - 0.05 * (f_c - 28 MPa) / 7 MPa, 0.65), 0.85)",
            "",
            "Block over neutral axis depth",
            f"{ACI} 22.2.2.4.3",
        )
        sheet.step(
            "k_max",
            "beta_1 * 0.003 / (0.006 + f_y / 200 GPa)",
            "",
            "Greatest block depth over d that is tension-controlled",
            f"{ACI} 21.2.2",
        )
        sheet.step(
            "f_v", "min(sqrt(f_c * 1 MPa), 8.3 MPa)", "MPa", "Root of the strength, for shear", f"{ACI} 22.5.3.1"
        )
        sheet.step(
            "s_crack", "min(380 mm * 420 MPa / f_y - 2.5 * c_c, 300 mm * 420 MPa / f_y)", "mm",
            "Greatest spacing for crack control, at two thirds of yield", f"{ACI} 24.3.2",
        )  # fmt: skip
    else:
        sheet.step("f_cd", "alpha_cc * f_c / 1.5", "MPa", "Design strength of the concrete", f"{EC2} 3.1.6")
        sheet.step("f_yd", "f_y / 1.15", "MPa", "Design strength of the bars", f"{EC2} 3.2.7")
        sheet.step(
            "k_max",
            "0.8 * 0.45",
            "",
            "Greatest block depth over d, with the neutral axis at 0.45 d",
            f"{EC2} 3.1.7, 5.6.3",
        )
        mean_tensile_strength(sheet)
    if not sheet.given("spacing_step"):
        formula = "1 in if d_b == round(d_b / 0.125 in) * 0.125 in else 25 mm"
        sheet.step("Delta_s", formula, "mm", "Step of the bar spacing: inches for bars in eighths of an inch")
    sheet.step("A_b", "pi * d_b^2 / 4", "mm^2", "Area of one bar")
    sheet.step("s_min", "d_b + max(d_b, 25 mm)", "mm", "Least spacing, for aggregate up to about 20 mm")


def mean_tensile_strength(sheet: Sheet) -> None:
    sheet.step("f_ctm", "0.30 MPa * (f_c / 1 MPa)^(2/3)", "MPa", "Mean tensile strength", f"{EC2} table 3.1")


def bending_steel(sheet: Sheet, per: str = "") -> None:
    """M_lim and A_s_req for the moment M_u on a section b by d. `per` is "/m" for a wall."""
    sheet.step(
        "M_lim", "k_max * (1 - k_max / 2) * f_cd * b * d^2", f"kN*m{per}", "Greatest moment without compression steel"
    )
    sheet.step(
        "A_s_req", "f_cd * b * d / f_yd * (1 - sqrt(1 - 2 * M_u / (f_cd * b * d^2)))", f"mm^2{per}", "Steel for the moment",
        when="2 * M_u <= f_cd * b * d^2", otherwise="the section is too thin for its moment",
    )  # fmt: skip


def least_steel_formula(code: Code, beam: bool = False) -> tuple[str, str]:
    if code == "EC2":
        return "max(0.26 * f_ctm / f_y, 0.0013) * b * d", f"{EC2} 9.2.1.1"
    if beam:
        return "max(0.25 * sqrt(f_c * 1 MPa), 1.4 MPa) / f_y * b * d", f"{ACI} 9.6.1.2"
    return "0.0018 * b * h", f"{ACI} 7.6.1.1"


def design_slab(
    sheet: Sheet, code: Code, member: str = "", per: str = "", shear: bool = True, unless: str = ""
) -> None:
    """Bars for M_u, and the check of V_u, on a section b by h. Where `unless` holds it needs no bars."""
    aci, area, of = code == "ACI318", f"mm^2{per}", f" of the {member}" * bool(member)
    sheet.refuse(
        "h <= c_c + d_b", "cover", f"the cover and the bar leave nothing{of or ' of the section'}, {{h}} thick."
    )
    sheet.step("d", "h - c_c - d_b / 2", "mm", "Effective depth")
    bending_steel(sheet, per)
    least, ref = least_steel_formula(code)
    sheet.step("A_s_min", least, area, "Least steel", ref)
    sheet.step("A_s_max", "k_max * f_cd * b * d / f_yd", area, "Greatest steel that leaves the section ductile")
    limits, ref = ("3 * h, 450 mm, s_crack", f"{ACI} 7.7.2") if aci else ("2 * h, 250 mm", f"{EC2} 9.3.1.1")
    limits += ", s_lim" * sheet.given("max_bar_spacing")
    sheet.step("s_max", f"min({limits})", "mm", "Greatest spacing", ref)
    sheet.step(
        "s_bar", "floor(min(A_b * b / max(A_s_req, A_s_min), s_max) / Delta_s) * Delta_s", "mm", "Spacing of the bars"
    )
    sheet.step(
        "A_s_prov",
        "A_b * b / s_bar",
        area,
        "Steel provided",
        when="s_bar > 0 mm",
        otherwise="no spacing will do: use larger bars or less cover",
    )
    sheet.step(
        "M_Rd",
        "A_s_prov * f_yd * (d - A_s_prov * f_yd / (2 * f_cd * b))",
        f"kN*m{per}",
        "Design moment of resistance",
        when="A_s_prov * f_yd <= f_cd * b * d",
        otherwise="the section cannot balance its steel",
    )
    across = ("0.0018 * b * h", f"{ACI} 24.4.3.2") if aci else ("0.2 * A_s_prov", f"{EC2} 9.3.1.1")
    sheet.step("A_s_dist", across[0], area, "Steel across the main bars", across[1])
    if shear:
        _shear_resistance(sheet, aci, per)
    sheet.warn("M_u > M_lim", f"The section{of} is too thin for its moment: thicken it.")
    checks = {
        "bending": ("M_u <= M_lim and M_u <= M_Rd", "Bending"),
        "bars": ("s_bar >= s_min and A_s_prov <= A_s_max", "Bar spacing and ductility"),
    } | ({"shear": ("V_u <= V_R", "Shear")} if shear else {})
    for name, (test, note) in checks.items():
        sheet.check(name, f"{unless} or ({test})" if unless else test, note + of + ", if it needs bars" * bool(unless))


def _shear_resistance(sheet: Sheet, aci: bool, per: str) -> None:
    if aci:
        sheet.step("rho", "A_s_prov / (b * d)", "", "Steel ratio")
        sheet.step("lambda_s", "min(sqrt(2 / (1 + d / 250 mm)), 1)", "", "Size effect", f"{ACI} 22.5.5.1.3")
        formula, ref = ("0.75 * min(0.66 * lambda_s * rho^(1/3), 0.42) * f_v * b * d", f"{ACI} 22.5.5.1")
    else:
        sheet.step("rho", "min(A_s_prov / (b * d), 0.02)", "", "Steel ratio")
        sheet.step("lambda_s", "min(1 + sqrt(200 mm / d), 2)", "", "Size effect, k", f"{EC2} 6.2.2")
        formula = (
            "max(0.12 * lambda_s * (100 * rho * f_c / 1 MPa)^(1/3),"
            " 0.035 * lambda_s^1.5 * sqrt(f_c / 1 MPa)) * 1 MPa * b * d"
        )
        ref = f"{EC2} 6.2.2"
    sheet.step("V_R", formula, f"kN{per}", "Design shear resistance without links", ref)
