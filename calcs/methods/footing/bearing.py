"""Bearing to EN 1997-1, on each layer and in each of its states."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from calcs.core.public.sheet import Sheet
from calcs.core.words import capitalised
from calcs.methods.footing.combinations import Case, Combinations, factor_key
from calcs.methods.footing.footing import ACROSS, Footing
from calcs.methods.footing.inputs import ground_factors
from calcs.methods.footing.resultant import (
    LIFTS_OFF,
    effective_sides,
    horizontal_resultant,
    own_factor,
    resultant,
    vertical_load,
)
from calcs.methods.theory.layered_bearing import Base, Descent, Layer, State, label_of, suffix_of

REF = "EN 1997-1 6.5.2"


class Loaded(NamedTuple):
    """The names of one load case's values."""

    meanings: dict[str, str]  # of B, L, A and V_net
    effective: str  # the loads that are set against the resistances
    total: str


class Tried(NamedTuple):
    """One state of one layer, in one load case."""

    label: str
    load: str
    resistance: str
    utilisation: str
    depth: str


def states_of(layers: Sequence[Layer]) -> list[tuple[Layer, State]]:
    return [(layer, state) for layer in layers for state in layer.states]


def loaded_base(sheet: Sheet, footing: Footing, layers: Sequence[Layer]) -> Loaded:
    """The loads of one case, and the part of the base that is centred under them."""
    soil = footing.soil
    states = [state for _, state in states_of(layers)]
    net_name, total_name = ("V_net", "V") if soil.one_clay and soil.wet else ("V", "V_tot")
    with resultant(sheet, footing, net_name) as net:
        total = net
        if soil.wet and not all(state.drained for state in states):
            total = _with_uplift(sheet, footing, total_name)
        sides = effective_sides(sheet, footing)
    meanings = {"V_net": net, "B": sides["B"], "A": sides["B"]}
    if footing.pad:
        with sheet.using(**sides):
            meanings["B"] = sheet.step("B_eff", "min(B, L)", "m", "Shorter effective side")
            meanings["L"] = sheet.step("L_eff", "max(B, L)", "m", "Longer effective side")
        meanings["A"] = sheet.step("A_eff", "B_eff * L_eff", "m^2", "Effective area")
    horizontal_resultant(sheet, footing)
    if soil.drained:
        _exponent(sheet, footing, sides)
    return Loaded(meanings, net, total)


def _with_uplift(sheet: Sheet, footing: Footing, name: str) -> str:
    with sheet.using(gamma_U=own_factor(footing)):
        return sheet.step(name, "V_net + gamma_U * U", footing.force, "Total vertical load, for undrained soil")


def _exponent(sheet: Sheet, footing: Footing, sides: dict[str, str]) -> None:
    ref, note, pushed = "EN 1997-1 D.4", "Inclination exponent", footing.loads.pushed
    for axis in pushed:
        with sheet.using(a=sides[axis], b=sides[ACROSS[axis]]):
            sheet.step(
                f"m_{axis}" if len(pushed) > 1 else "m",
                "(2 + a / b) / (1 + a / b)" if footing.pad else 2,
                "",
                note,
                ref,
            )
    if len(pushed) > 1:
        formula = "(m_B * H_B^2 + m_L * H_L^2) / H^2 if H > 0 kN else m_B"
        sheet.step("m", formula, "", f"{note}, in the load's direction", ref)


def descent_for(sheet: Sheet, footing: Footing, layers: Sequence[Layer]) -> Descent:
    return Descent(sheet, Base(footing.pad, footing.soil.wet, bool(footing.loads.pushed), footing.tilted), layers)


def bear(sheet: Sheet, descent: Descent, loaded: Loaded, layer: Layer, state: State, case: str = "") -> Tried:
    load = loaded.effective if state.drained else loaded.total
    with sheet.using(V=loaded.meanings["V_net"], **loaded.meanings):
        resistance = descent.resist(layer, state)
        with sheet.using(V=load, applies=state.applies):
            utilisation = sheet.step("u", "V / R if applies else 0", "", "Utilisation", **LIFTS_OFF)
    return Tried(case + label_of(layer, state), load, resistance, utilisation, layer.top)


def critical_layer(sheet: Sheet, footing: Footing, tried: Sequence[Tried], of: str = "") -> None:
    """V_d, R_d and z_critical."""
    shown = {
        "V_d": (footing.force, f"Design vertical load{of}"),
        "R_d": (footing.force, f"Design bearing resistance{of}"),
        "z_critical": ("m", "Depth of the critical layer's top, or of the base"),
    }
    cases = [
        (
            capitalised(each.label),
            dict(zip(shown, (each.load, each.resistance, each.depth), strict=True)) | {"u_d": each.utilisation},
        )
        for each in tried
    ]
    if len(cases) == 1:
        for name, (unit, note) in shown.items():
            sheet.step(name, cases[0][1][name], unit, note)
        return
    with sheet.worst("n_critical", "u_d", cases, "The case that governs", shown=shown):
        pass


def greatest_load(sheet: Sheet, footing: Footing, ground: Sequence[Case]) -> tuple[str, str]:
    """For DA2*: the effective and the total vertical load, with every action unfavourable."""
    sheet.assume(
        "In DA2* the effective base and the inclination factors come from each characteristic combination. "
        "The load set against them is the greatest design load of all."
    )
    with sheet.case("max"), sheet.worst("n", "V", ground, "Combination with the greatest vertical load"):
        net = total = vertical_load(sheet, footing)
        if footing.soil.wet and footing.soil.undrained:
            with sheet.using(V_net=net):
                total = _with_uplift(sheet, footing, "V_tot")
    return net, total


def bearing_by_combination(sheet: Sheet, footing: Footing, layers: Sequence[Layer], found: Combinations) -> None:
    cases, loads, factors = found.ground, None, {}
    if footing.code == "EC7-DA2*":
        cases, loads = found.service, greatest_load(sheet, footing, found.ground)
        factors = {f"gamma_{kind}": factor_key(kind, footing.approach[0]) for kind in ground_factors(sheet, footing)}
    states, descent, tried = states_of(layers), descent_for(sheet, footing, layers), list[Tried]()
    with sheet.case("br"), sheet.using(**factors), sheet.worst("n", "u", cases, "Combination"):
        loaded = loaded_base(sheet, footing, layers)
        loaded = Loaded(loaded.meanings, *loads) if loads else loaded
        if len(states) == 1:
            tried.append(bear(sheet, descent, loaded, *states[0]))
        else:
            with sheet.table("Bearing on each layer, in that combination", governing="u") as rows:
                for layer, state in states:
                    with sheet.row(suffix_of(layer, state), label_of(layer, state)):
                        tried.append(bear(sheet, descent, loaded, layer, state))
            with sheet.over(rows):
                sheet.step("u", "max(u)", "", "Greatest utilisation of any layer")
    critical_layer(sheet, footing, tried)
    sheet.step("utilisation", "u_br", "", "Greatest utilisation in bearing")
    sheet.check("bearing", "utilisation <= 1", "Bearing", REF)
