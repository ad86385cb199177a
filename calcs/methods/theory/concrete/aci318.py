"""ACI 318-19, in its metric edition. `per` is "/m" for a section of a wall."""

from __future__ import annotations

from calcs.core.public.sheet import Sheet

ACI = "ACI 318-19"


def design_strengths(sheet: Sheet) -> None:
    sheet.assume("ACI 318's constants are those of its metric edition; the inch-pound ones differ by a few per cent.")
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
    sheet.step("f_v", "min(sqrt(f_c * 1 MPa), 8.3 MPa)", "MPa", "Root of the strength, for shear", f"{ACI} 22.5.3.1")


def crack_spacing(sheet: Sheet) -> None:
    sheet.step(
        "s_crack",
        "min(380 mm * 420 MPa / f_y - 2.5 * c_c, 300 mm * 420 MPa / f_y)",
        "mm",
        "Greatest spacing for crack control, at two thirds of yield",
        f"{ACI} 24.3.2",
    )


def least_slab_steel(sheet: Sheet, per: str) -> None:
    sheet.step("A_s_min", "0.0018 * b * h", f"mm^2{per}", "Least steel", f"{ACI} 7.6.1.1")


def least_beam_steel(sheet: Sheet) -> None:
    sheet.step(
        "A_s_min", "max(0.25 * sqrt(f_c * 1 MPa), 1.4 MPa) / f_y * b * d", "mm^2", "Least steel", f"{ACI} 9.6.1.2"
    )


def greatest_spacing(sheet: Sheet) -> None:
    sheet.step("s_max", "min(3 * h, 450 mm, s_crack, s_lim)", "mm", "Greatest spacing", f"{ACI} 7.7.2")


def distribution_steel(sheet: Sheet, per: str) -> None:
    sheet.step("A_s_dist", "0.0018 * b * h", f"mm^2{per}", "Steel across the main bars", f"{ACI} 24.4.3.2")


def shear_resistance(sheet: Sheet, per: str, footing: bool = False) -> None:
    sheet.step("rho", "A_s_prov / (b * d)", "", "Steel ratio")
    if footing:  # 13.2.6.2
        sheet.absent("lambda_s", value=1)
    else:
        sheet.step("lambda_s", "min(sqrt(2 / (1 + d / 250 mm)), 1)", "", "Size effect", f"{ACI} 22.5.5.1.3")
    sheet.step(
        "V_R",
        "0.75 * min(0.66 * lambda_s * rho^(1/3), 0.42) * f_v * b * d",
        f"kN{per}",
        "Design shear resistance without links",
        f"{ACI} 22.5.5.1",
    )


def links(sheet: Sheet) -> None:
    sheet.step(
        "A_v",
        "V_u / (0.75 * min(f_y, 420 MPa) * d)",
        "mm^2/m",
        "Links that take the whole shear, with struts at 45°",
        f"{ACI} 22.5.8.5",
    )
    sheet.step("V_R", "0.75 * 0.66 * f_v * b * d", "kN", "Greatest shear that links can take", f"{ACI} 22.5.1.2")


def plain_strengths(sheet: Sheet) -> None:
    sheet.step("f_comp", "0.6 * 0.85 * f_c", "MPa", "Design compression of plain concrete", f"{ACI} 14.5.2")
    sheet.step("f_bend", "0.6 * 0.42 * sqrt(f_c * 1 MPa)", "MPa", "Design tension in bending", f"{ACI} 14.5.2")
    sheet.step("f_shear", "0.6 * 0.11 * sqrt(f_c * 1 MPa)", "MPa", "Design mean shear stress", f"{ACI} 14.5.5")


def hook_length(sheet: Sheet) -> None:
    """l_dh of a standard hook in uncoated bars at the spacing s_bar. Spare steel earns nothing."""
    sheet.step(
        "psi_r",
        "1.6 if s_bar < 6 * d_b else 1",
        "",
        "Factor for hooks close together",
        f"{ACI} 25.4.3.2",
        jumps="the code has two values",
    )
    sheet.step("psi_c", "min(f_c / 105 MPa + 0.6, 1)", "", "Factor for the concrete", f"{ACI} 25.4.3.2")
    formula = "max(f_y * psi_r * psi_c / (23 * f_v) * (d_b / 1 mm)^1.5 * 1 mm, 8 * d_b, 150 mm)"
    sheet.step("l_dh", formula, "mm", "Length that anchors a hooked bar", f"{ACI} 25.4.3.1")
