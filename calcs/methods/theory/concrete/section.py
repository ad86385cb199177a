"""Singly reinforced slab sections, to ACI 318-19 or EN 1992-1-1:2004."""

from __future__ import annotations

from typing import Protocol

from calcs.core.public.sheet import Sheet
from calcs.core.sheet.scope import Meaning
from calcs.methods.theory.concrete import aci318, eurocode2
from calcs.methods.theory.concrete.inputs import Code


class Rules(Protocol):
    """What a code's module provides."""

    def design_strengths(self, sheet: Sheet) -> None: ...
    def least_slab_steel(self, sheet: Sheet, per: str) -> None: ...
    def least_beam_steel(self, sheet: Sheet) -> None: ...
    def greatest_spacing(self, sheet: Sheet) -> None: ...
    def distribution_steel(self, sheet: Sheet, per: str) -> None: ...
    def shear_resistance(self, sheet: Sheet, per: str, footing: bool = False) -> None: ...
    def links(self, sheet: Sheet) -> None: ...
    def plain_strengths(self, sheet: Sheet) -> None: ...


RULES: dict[Code, Rules] = {"ACI318": aci318, "EC2": eurocode2}


def design_strengths(sheet: Sheet, code: Code, cracks: bool = True) -> None:
    """Both codes' rectangular stress blocks come down to f_cd, f_yd and a greatest depth k_max."""
    RULES[code].design_strengths(sheet)
    if cracks and code == "ACI318":
        aci318.crack_spacing(sheet)
    if not (sheet.given("spacing_step") or sheet.given("bar_spacing")):
        # US bars are in eighths of an inch up to No. 8, and to a thousandth above that.
        formula = "1 if d_b == round(d_b / 0.125 in) * 0.125 in or d_b > 1.1 in and d_b == round(d_b / 0.001 in) * 0.001 in else 0"
        jumps = "it follows the size of the bar"
        sheet.step("bar_series", formula, "", "Series of the bar's size", labels=("metric", "US"), jumps=jumps)
        sheet.step("Delta_s", "1 in if bar_series == 1 else 25 mm", "mm", "Step of the bar spacing", jumps=jumps)
    sheet.step("A_b", "pi * d_b^2 / 4", "mm^2", "Area of one bar")
    sheet.step("s_min", "d_b + max(d_b, 25 mm)", "mm", "Least spacing, for aggregate up to about 20 mm")


def bending_steel(sheet: Sheet, per: str = "", extra: Meaning = 1) -> None:
    """M_lim and A_s_req for the moment M_u on a section b by d. `per` is "/m" for a wall. `extra` multiplies the steel."""
    sheet.step(
        "M_lim", "k_max * (1 - k_max / 2) * f_cd * b * d^2", f"kN*m{per}", "Greatest moment without compression steel"
    )
    with sheet.using(k=extra):
        sheet.step(
            "A_s_req", "k * f_cd * b * d / f_yd * (1 - sqrt(1 - 2 * M_u / (f_cd * b * d^2)))", f"mm^2{per}", "Steel for the moment",
            when="2 * M_u <= f_cd * b * d^2", otherwise="the section is too thin for its moment",
        )  # fmt: skip


def moment_of_resistance(sheet: Sheet, per: str = "") -> None:
    sheet.step(
        "M_Rd",
        "A_s_prov * f_yd * (d - A_s_prov * f_yd / (2 * f_cd * b))",
        f"kN*m{per}",
        "Design moment of resistance",
        when="A_s_prov * f_yd <= f_cd * b * d",
        otherwise="the section cannot balance its steel",
    )


def greatest_steel(sheet: Sheet, per: str) -> None:
    sheet.step("A_s_max", "k_max * f_cd * b * d / f_yd", f"mm^2{per}", "Greatest steel that leaves the section ductile")


def provide_bars(sheet: Sheet, per: str, drawn: bool) -> str:
    """A_s_prov at the spacing s_bar, which is chosen unless it is `drawn`. Gives the test that the bars must pass."""
    if drawn:
        spacing_test = "s_bar >= s_min and A_s_prov <= A_s_max and s_bar <= s_max and A_s_prov >= A_s_min"
    else:
        spacing_test = "s_bar >= s_min and A_s_prov <= A_s_max"
        formula = "floor(min(A_b * b / max(A_s_req, A_s_min), s_max) / Delta_s) * Delta_s"
        sheet.step("s_bar", formula, "mm", "Spacing of the bars", chosen=True, jumps="bars are spaced in whole steps")
    sheet.step(
        "A_s_prov",
        "A_b * b / s_bar",
        f"mm^2{per}",
        "Steel provided",
        when="s_bar > 0 mm",
        otherwise="no spacing will do: use larger bars or less cover",
    )
    return spacing_test


def design_slab(
    sheet: Sheet, code: Code, member: str = "", per: str = "", shear: bool = True, unless: str = ""
) -> None:
    """Bars for M_u, and the check of V_u, on a section b by h. Where `unless` holds it needs no bars."""
    rules, of = RULES[code], f" of the {member}" if member else ""
    sheet.refuse(
        "h <= c_c + d_b", "cover", f"the cover and the bar leave nothing{of or ' of the section'}, {{h}} thick."
    )
    sheet.step("d", "h - c_c - d_b / 2", "mm", "Effective depth")
    bending_steel(sheet, per)
    rules.least_slab_steel(sheet, per)
    greatest_steel(sheet, per)
    rules.greatest_spacing(sheet)
    spacing_test = provide_bars(sheet, per, drawn=sheet.given("bar_spacing"))
    moment_of_resistance(sheet, per)
    rules.distribution_steel(sheet, per)
    if shear:
        rules.shear_resistance(sheet, per)
    sheet.warn("M_u > M_lim", f"The section{of} is too thin for its moment: thicken it.")
    checks = {
        "bending": ("M_u <= M_lim and M_u <= M_Rd", "Bending"),
        "bars": (spacing_test, "Bar spacing and ductility"),
    } | ({"shear": ("V_u <= V_R", "Shear")} if shear else {})
    for name, (test, note) in checks.items():
        if unless:
            sheet.check(name, f"{unless} or ({test})", f"{note}{of}, if it needs bars")
        else:
            sheet.check(name, test, note + of)
