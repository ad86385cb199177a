"""The slab's bars, and its checks in bending and shear."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

from calcs.core.public.sheet import Sheet
from calcs.methods.footing.combinations import Case
from calcs.methods.footing.concrete import actions, figures, punching
from calcs.methods.footing.concrete.inputs import concrete_code
from calcs.methods.footing.footing import Footing
from calcs.methods.theory.concrete import section
from calcs.methods.theory.terms import Where


def design_concrete(sheet: Sheet, footing: Footing, cases: Sequence[Case]) -> None:
    code, axes = concrete_code(footing.code), "BL" if footing.pad else "B"
    sheet.heading("Bending and shear")
    sheet.assume(
        f"The concrete is to {'EN 1992-1-1, under set A1' if footing.eurocode else 'ACI 318-19'}, with no links. The "
        f"{'column' if footing.pad else 'wall'} is central. The slab carries the base pressure less its own weight and the soil on it."
    )
    section.design_strengths(sheet, code, cracks=False)
    sheet.refuse(
        "t <= c_c + 2 * d_b" if footing.pad else "t <= c_c + d_b",
        "cover",
        "the cover and the bars leave nothing of the footing, {t} thick.",
    )
    greatest = "min(2 * t, 250 mm, s_bar_lim)" if footing.eurocode else "min(2 * t, 450 mm, s_bar_lim)"
    sheet.step("s_max", greatest, "mm", "Greatest spacing")
    _geometry(sheet, footing, axes)
    actions.moments(sheet, footing, axes, cases)
    actions.shears(sheet, footing, axes, cases)
    tests = []
    with sheet.table("The bars, for the whole breadth" if footing.pad else "The bars", governing="u_M"):
        for axis in axes:
            with sheet.row(axis, f"along {axis}"), actions.along(sheet, footing, axis):
                moment = sheet.step("M", f"M_m{axis}", footing.moment, "Design moment")
                sheet.step("V", f"V_u_v{axis}", footing.force, "Design shear")
                with sheet.using(h="t", M_u=moment):
                    tests.append(_bars(sheet, footing, axis))
    with sheet.over(axes):
        sheet.step("u_bending", "max(u_M)", "", "Greatest utilisation in bending")
        sheet.step("u_shear", "max(u_V)", "", "Greatest utilisation in shear")
    sheet.check("bending", "u_bending <= 1", "Bending")
    sheet.check("shear", "u_shear <= 1", "Shear")
    each = (re.sub(r"\b(s_bar|A_s_\w+)\b", rf"\1_{axis}", test) for axis, test in zip(axes, tests, strict=True))
    sheet.check(
        "bars",
        " and ".join(each),
        "Bar spacing, least steel and ductility" if sheet.given("bar_spacing") else "Bar spacing and ductility",
    )
    if footing.pad:
        sheet.heading("Punching")
        punching.check_punching(sheet, footing, cases)
    sheet.figure(partial(figures.draw_bars, pad=footing.pad), "The bars")
    sheet.figure(partial(figures.list_bars, pad=footing.pad), "Schedule of the bars, without the starter bars")


def _geometry(sheet: Sheet, footing: Footing, axes: str) -> None:
    """The bars along the longer side lie lowest."""
    with sheet.table("Overhangs and depths"):
        for axis in axes:
            lowest: Where = {"B": "B >= L", "L": "L > B"}[axis] if footing.pad else True
            with sheet.row(axis, f"along {axis}"), sheet.using(side=axis, c=f"c_{axis}", lowest=lowest):
                sheet.step("l", "(side - c) / 2", "m", "Overhang")
                formula = "t - c_c - d_b / 2 if lowest else t - c_c - 3 * d_b / 2"
                sheet.step("d", formula, "mm", "Effective depth", jumps="the layers of bars change places")


def _bars(sheet: Sheet, footing: Footing, axis: str) -> str:
    """Gives the test of their spacing and amount."""
    rules, per = section.RULES[concrete_code(footing.code)], "" if footing.pad else "/m"
    if banded := footing.pad and not footing.eurocode:
        with sheet.using(side=axis):
            formula = "2 * b / (b + side) if b > side else 1"
            sheet.step(
                "k_band",
                formula,
                "",
                "Extra steel, so that even bars serve the band under the column",
                "ACI 318-19 13.3.3.3",
            )
    with sheet.using(k_band="k_band" if banded else 1):
        section.bending_steel(sheet, per, extra="k_band")
        rules.least_slab_steel(sheet, per)
        section.greatest_steel(sheet, per)
        drawn = "s_L" if axis == "L" and sheet.given("bar_spacing_along_length") else "s_B" * sheet.given("bar_spacing")
        if drawn:
            sheet.step("s_bar", drawn, "mm", "Spacing of the bars")
        test = section.provide_bars(sheet, per, bool(drawn))
        with sheet.using(A_s_prov="A_s_prov / k_band"):
            section.moment_of_resistance(sheet, per)
    rules.shear_resistance(sheet, per, footing=True)
    sheet.step("u_M", "M / min(M_Rd, M_lim)", "", "Utilisation in bending")
    sheet.step("u_V", "V / V_R", "", "Utilisation in shear")
    sheet.warn("M > M_lim", "The footing is too thin for its moment: thicken it.")
    return test
