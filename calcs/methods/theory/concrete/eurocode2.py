"""EN 1992-1-1:2004, with its recommended values. `per` is "/m" for a section of a wall."""

from __future__ import annotations

from contextlib import AbstractContextManager

from calcs.core.public.sheet import Sheet

EC2 = "EN 1992-1-1"


def design_strengths(sheet: Sheet) -> None:
    sheet.step("f_cd", "alpha_cc * f_c / 1.5", "MPa", "Design strength of the concrete", f"{EC2} 3.1.6")
    sheet.step("f_yd", "f_y / 1.15", "MPa", "Design strength of the bars", f"{EC2} 3.2.7")
    sheet.step(
        "k_max", "0.8 * 0.45", "", "Greatest block depth over d, with the neutral axis at 0.45 d", f"{EC2} 3.1.7, 5.6.3"
    )
    _mean_tensile_strength(sheet)


def least_slab_steel(sheet: Sheet, per: str) -> None:
    sheet.step("A_s_min", "max(0.26 * f_ctm / f_y, 0.0013) * b * d", f"mm^2{per}", "Least steel", f"{EC2} 9.2.1.1")


def least_beam_steel(sheet: Sheet) -> None:
    least_slab_steel(sheet, "")


def greatest_spacing(sheet: Sheet) -> None:
    sheet.step("s_max", "min(2 * h, 250 mm, s_lim)", "mm", "Greatest spacing", f"{EC2} 9.3.1.1")


def distribution_steel(sheet: Sheet, per: str) -> None:
    sheet.step("A_s_dist", "0.2 * A_s_prov", f"mm^2{per}", "Steel across the main bars", f"{EC2} 9.3.1.1")


def shear_resistance(sheet: Sheet, per: str, footing: bool = False) -> None:
    sheet.step("rho", "min(A_s_prov / (b * d), 0.02)", "", "Steel ratio")
    with shear_strength(sheet):
        sheet.step("V_R", "v_c * b * d", f"kN{per}", "Design shear resistance without links", f"{EC2} 6.2.2")


def shear_strength(sheet: Sheet) -> AbstractContextManager[None]:
    """`with` block: v_c is the stress that concrete of depth d and steel ratio rho takes without links."""
    sheet.step("lambda_s", "min(1 + sqrt(200 mm / d), 2)", "", "Size effect, k", f"{EC2} 6.2.2")
    return sheet.using(
        v_c="max(0.12 * lambda_s * (100 * rho * f_c / 1 MPa)^(1/3), 0.035 * lambda_s^1.5 * sqrt(f_c / 1 MPa)) * 1 MPa"
    )


def links(sheet: Sheet) -> None:
    sheet.step(
        "A_v", "V_u / (0.9 * d * f_yd)", "mm^2/m", "Links that take the whole shear, with struts at 45°", f"{EC2} 6.2.3"
    )
    sheet.step(
        "V_R",
        "0.9 * b * d * 0.6 * (1 - f_c / 250 MPa) * f_cd / 2",
        "kN",
        "Greatest shear that links can take",
        f"{EC2} 6.2.3",
    )


def plain_strengths(sheet: Sheet) -> None:
    with sheet.case("pl"):
        _mean_tensile_strength(sheet)
    sheet.step("f_comp", "0.8 * alpha_cc * f_c / 1.5", "MPa", "Design compression of plain concrete", f"{EC2} 12.3.1")
    sheet.step("f_bend", "0.8 * 0.7 * f_ctm_pl / 1.5", "MPa", "Design tension", f"{EC2} 12.3.1")
    sheet.step("f_shear", "f_bend / 1.5", "MPa", "Design mean shear stress", f"{EC2} 12.6.3")


def _mean_tensile_strength(sheet: Sheet) -> None:
    sheet.step("f_ctm", "0.30 MPa * (f_c / 1 MPa)^(2/3)", "MPa", "Mean tensile strength", f"{EC2} table 3.1")


def modular_ratio(sheet: Sheet) -> None:
    sheet.step(
        "alpha_e",
        "200 GPa / (22 GPa * ((f_c + 8 MPa) / 10 MPa)^0.3)",
        "",
        "Modular ratio, without creep",
        f"{EC2} table 3.1",
    )


def crack_width(sheet: Sheet) -> None:
    """w_k under the lasting moment M_qp, for ribbed bars. Needs the modular ratio."""
    ref = f"{EC2} 7.3.4"
    sheet.step(
        "x",
        "alpha_e * A_s_prov / b * (sqrt(1 + 2 * b * d / (alpha_e * A_s_prov)) - 1)",
        "mm",
        "Depth of the cracked neutral axis",
    )
    sheet.step("sigma_s", "M_qp / (A_s_prov * (d - x / 3))", "MPa", "Stress in the bars")
    sheet.step(
        "rho_p",
        "A_s_prov / (b * min(2.5 * (h - d), (h - x) / 3, h / 2))",
        "",
        "Steel ratio of the concrete in tension",
        ref,
    )
    sheet.step(
        "epsilon",
        "max(sigma_s - 0.4 * f_ctm * (1 + alpha_e * rho_p) / rho_p, 0.6 * sigma_s) / 200 GPa",
        "",
        "Strain of the bars beyond the concrete's",
        ref,
    )
    spacing = "3.4 * c_c + 0.17 * d_b / rho_p if s_bar <= 5 * (c_c + d_b / 2) else 1.3 * (h - x)"
    sheet.step(
        "s_r",
        spacing,
        "mm",
        "Greatest spacing of the cracks",
        ref,
        jumps="the code has a rule for close bars and one for wide",
    )
    sheet.step("w_k", "s_r * epsilon", "mm", "Crack width", ref)
