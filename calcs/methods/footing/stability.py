"""Sliding and eccentricity."""

from __future__ import annotations

from collections.abc import Sequence

from calcs.core.public.sheet import Sheet
from calcs.methods.footing.bearing import states_of
from calcs.methods.footing.combinations import Combinations
from calcs.methods.footing.footing import Footing
from calcs.methods.footing.resultant import (
    LIFTS_OFF,
    adding,
    eccentricities,
    effective_sides,
    horizontal_loads,
    horizontal_resultant,
    own_factor,
    resultant,
    vertical_load,
    with_own_weight,
)
from calcs.methods.theory.layered_bearing import Layer, State
from calcs.methods.theory.terms import Where

ELLIPSE = "3 * sqrt((e_B / B)^2 + (e_L / L)^2)"
OVER_A_THIRD = "Eccentricity over a third of the base"
_SLIDING = "EN 1997-1 6.5.3"


def _contacts(sheet: Sheet, footing: Footing, layers: Sequence[Layer]) -> list[tuple[State, Where]]:
    """Each state of the soil at the base, and where it is there. A base_friction always makes a drained one."""
    found = []
    for layer, state in states_of(layers):
        if layer.at_base:
            found.append((state, state.applies if layer.at_base is True else layer.at_base))
    if not sheet.given("base_friction"):
        if footing.loads.pushed and any(state.drained for state, _ in found):
            sheet.assume(
                "A base slides at the critical state, so its friction is taken as at most 35°. "
                "That limit is this program's, and no code's."
            )
        return found
    for state, there in found:
        if state.drained:
            with sheet.using(phi=state.phi, there=there):
                sheet.refuse(
                    "there and delta > phi", "base_friction", "it cannot exceed the soil's friction angle, {phi}."
                )
    return [(State("delta"), True), *((state, there) for state, there in found if not state.drained)]


def slide(sheet: Sheet, footing: Footing, layers: Sequence[Layer]) -> None:
    """u_h in one combination, from H, V_net and the effective area A."""
    ratios = []
    for index, (state, there) in enumerate(_contacts(sheet, footing, layers)):
        if not state.drained:
            formula, meanings = "min(A * c_u / (gamma_cu * gamma_Rh), 0.4 * V_net)", {"c_u": state.c_u}
            sheet.assume(
                "Water or air may reach a base on clay, so its undrained sliding resistance is at most 0.4 of the load."
            )
        else:
            formula = "V_net * tan(delta) / (gamma_phi * gamma_Rh)"
            meanings = {} if sheet.given("base_friction") else {"delta": f"min({state.phi}, 35 deg)"}
        note = "Resistance to sliding" + ("" if state.drained else ", undrained")
        with sheet.using(**meanings):
            name = f"R_h{index + 1}" if index else "R_h"
            ratios.append(
                {
                    "R_h": sheet.step(name, formula, footing.force, note, _SLIDING * footing.eurocode, **LIFTS_OFF),
                    "there": there,
                }
            )
    with sheet.over(ratios), sheet.using(H="H" if footing.loads.pushed else 0):
        sheet.step("u_h", "F * max(H / R_h if there else 0)", "", "Utilisation", **LIFTS_OFF)


def check_sliding(sheet: Sheet, footing: Footing) -> None:
    sheet.check(
        "sliding",
        "u_sliding <= 1",
        "Sliding",
        _SLIDING * footing.eurocode,
        when="u_sliding != 0",
        otherwise="Nothing pushes the footing sideways",
    )


def _load_that_holds(sheet: Sheet, footing: Footing) -> str:
    if footing.eurocode or not footing.soil.wet:
        return vertical_load(sheet, footing)
    with adding(sheet, with_own_weight(footing)), sheet.using(gamma_D=own_factor(footing)):
        note = "Vertical load. The uplift acts in full, whatever the factor on the dead load"
        return sheet.step("V", "sum(f * V) - (1 - gamma_D) * U", footing.force, note)


def sliding_by_combination(sheet: Sheet, footing: Footing, layers: Sequence[Layer], found: Combinations) -> None:
    on_clay = any(not state.drained for state, _ in _contacts(sheet, footing, layers))
    unfactored = {} if footing.eurocode else {"gamma_phi": 1, "gamma_Rh": 1}
    cases = found.ground if footing.eurocode else found.service
    with sheet.case("sl"), sheet.worst("n", "u_h", cases, "Combination for sliding"):
        meanings = {"V_net": _load_that_holds(sheet, footing)}
        horizontal_loads(sheet, footing)
        horizontal_resultant(sheet, footing)
        with sheet.using(**meanings, **unfactored):
            area = "A"
            if on_clay and footing.loads.axes:
                eccentricities(sheet, footing)
                sides = effective_sides(sheet, footing)
                area = "{B} * {L}".format(**sides) if footing.pad else sides["B"]
            with sheet.using(A=area):
                slide(sheet, footing, layers)
    sheet.step("u_sliding", "u_h_sl", "", "Greatest utilisation in sliding")
    check_sliding(sheet, footing)


def off_centre(sheet: Sheet, axes: Sequence[str], name: str) -> None:
    if len(axes) > 1:
        sheet.step(name, ELLIPSE, "", OVER_A_THIRD)
    else:
        with sheet.using(e=f"e_{axes[0]}", side=axes[0]):
            sheet.step(name, "3 * e / side", "", OVER_A_THIRD)


def check_eccentricity(sheet: Sheet, footing: Footing) -> None:
    if len(footing.loads.axes) > 1:
        sheet.assume(
            "Eccentricities along both sides are combined on an ellipse. That rule is this program's, and no code's."
        )
    sheet.check(
        "eccentricity",
        "u_eccentricity <= 1",
        "Eccentricity",
        "EN 1997-1 6.5.4",
        when="u_eccentricity != 0",
        otherwise="The load is central",
    )


def eccentricity_by_combination(sheet: Sheet, footing: Footing, found: Combinations) -> None:
    with (
        sheet.case("ec"),
        sheet.worst("n", "u", found.ground, "Combination for eccentricity"),
        resultant(sheet, footing),
    ):
        if footing.loads.axes:
            off_centre(sheet, footing.loads.axes, "u")
        else:
            sheet.step("u", 0, "", OVER_A_THIRD, **LIFTS_OFF)
    sheet.step("u_eccentricity", "u_ec", "", "Greatest eccentricity over a third of the base")
    check_eccentricity(sheet, footing)
