"""With the short keys: one table of design cases, with the vertical loads unfavourable, favourable and characteristic."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from calcs.core.public.sheet import Sheet
from calcs.methods.footing import bearing, stability
from calcs.methods.footing.bearing import Tried
from calcs.methods.footing.combinations import Combinations, factor_key
from calcs.methods.footing.footing import SIDES, Footing
from calcs.methods.footing.inputs import ground_factors
from calcs.methods.theory.eurocode7 import SetsOfFactors, take_factor
from calcs.methods.theory.layered_bearing import Layer, label_of, suffix_of
from calcs.methods.theory.terms import without

# What a sand at the base has, and a clay has not.
_DRAINED_NAMES = ("phi_d", "c_d", "N_q", "N_c", "N_gamma", "s_q", "s_gamma", "b_q", "i_q", "i_gamma", "gamma_eff")
_FACTORED = {"phi": "tan φ′", "c": "the cohesion", "cu": "the undrained strength", "Rv": "the bearing resistance"}


class DesignCase(NamedTuple):
    name: str
    sets: SetsOfFactors | None  # none for the characteristic loads
    favourable: bool = False


def design_cases(footing: Footing) -> list[DesignCase]:
    cases = []
    for sets in footing.approach:
        cases += [DesignCase(sets.name, sets), *[DesignCase(f"{sets.name}f", sets, True)] * bool(footing.loads.axes)]
    return cases


def bearing_by_case(sheet: Sheet, footing: Footing, layers: Sequence[Layer], found: Combinations) -> None:
    cases = design_cases(footing)
    tried = _tables(sheet, footing, layers, [*cases, DesignCase("k", None)], found)
    heavy = [each for case in cases if not case.favourable for each in tried[case.name]]
    bearing.critical_layer(sheet, footing, heavy, ", all vertical loads unfavourable")
    with sheet.over({"u": each.utilisation} for case in cases for each in tried[case.name]):
        sheet.step("utilisation", "max(u)", "", "Greatest utilisation in bearing")
    with sheet.over({"u": each.utilisation} for each in tried["k"]):
        sheet.step("OFS", "1 / max(u)" if len(tried["k"]) > 1 else "R_k / V_k", "", "Overall factor of safety")
    sheet.check("bearing", "utilisation <= 1", "Bearing", bearing.REF)


def _tables(
    sheet: Sheet, footing: Footing, layers: Sequence[Layer], cases: list[DesignCase], found: Combinations
) -> dict[str, list[Tried]]:
    """The soil at the base stands in one table with the loads, and the other layers and states in another."""
    starred = bearing.greatest_load(sheet, footing, found.ground) if footing.code == "EC7-DA2*" else None
    first, *others = bearing.states_of(layers)
    descents = {case.name: bearing.descent_for(sheet, footing, layers) for case in cases}
    loaded, tried = {}, {}
    title = (
        "Design cases; f: vertical loads favourable; k: characteristic"
        if footing.loads.axes
        else "Design cases; k: characteristic"
    )
    with sheet.table(title, governing="u"):
        for case in cases:
            with sheet.row(case.name):
                _factors(sheet, footing, case)
                base = bearing.loaded_base(sheet, footing, layers)
                loaded[case.name] = bearing.Loaded(base.meanings, *starred) if starred and case.sets else base
                tried[case.name] = [
                    bearing.bear(sheet, descents[case.name], loaded[case.name], *first, f"{case.name}, ")
                ]
                if footing.soil.strata and not first[1].drained:
                    sheet.void(*_DRAINED_NAMES)
    columns = ("phi_d", "c_ud", "q_R", "T", "R", "u", "tau")
    with sheet.table("The other layers and states", governing="u", columns=columns):
        for case in cases:
            for layer, state in others:
                with (
                    sheet.case(case.name),
                    sheet.row(suffix_of(layer, state), f"{case.name}, {label_of(layer, state)}"),
                ):
                    tried[case.name].append(
                        bearing.bear(sheet, descents[case.name], loaded[case.name], layer, state, f"{case.name}, ")
                    )
    return tried


def _factors(sheet: Sheet, footing: Footing, case: DesignCase) -> None:
    on_actions = case.sets.actions if case.sets and footing.code != "EC7-DA2*" else ""
    kinds = {"VG": "G_fav" if case.favourable else "G", "VQ": "Q", "HG": "G", "HQ": "Q"}
    for action in footing.loads.each:
        name, on = f"gamma_{action.kind}", f"the {action.name} load"
        if case.favourable and action.kind == "VQ":
            sheet.step(name, 0, "", f"Factor on {on}")
        elif on_actions:
            take_factor(sheet, kinds[action.kind], on_actions, name, on)
        else:
            sheet.step(name, 1, "", f"Factor on {on}")
    for kind in ground_factors(sheet, footing):
        if kind in _FACTORED:
            factor, ref = (factor_key(kind, case.sets), "EN 1997-1 annex A") if case.sets else (1, "")
            sheet.step(f"gamma_{kind}", factor, "", f"Factor on {_FACTORED[kind]}", ref)


def sliding_by_case(sheet: Sheet, footing: Footing, layers: Sequence[Layer]) -> None:
    axes = footing.loads.axes
    least = "gamma_G_fav * G_net" if footing.soil.one_clay and footing.soil.wet else "gamma_G_fav * G"
    with sheet.table("Sliding, with the vertical loads favourable", governing="u_h") as rows:
        for sets in footing.approach:
            with sheet.row(sets.name + "f" * bool(axes)):
                take_factor(sheet, "Rh", sets.resistances)
                with sheet.using(gamma_G_fav=f"gamma_G_fav_{sets.actions}"):
                    sheet.step("V_min", least, footing.force, "Least effective vertical load")
                with sheet.using(V_net="V_min", A="A_eff" if footing.pad else "B'" if axes else "B"):
                    stability.slide(sheet, footing, layers)
    with sheet.over(rows):
        sheet.step("u_sliding", "max(u_h)", "", "Greatest utilisation in sliding")
    stability.check_sliding(sheet, footing)


def eccentricity_by_case(sheet: Sheet, footing: Footing) -> None:
    axes, names = footing.loads.axes, [case.name for case in design_cases(footing)]
    for axis in axes or ["B"]:
        with sheet.over(names):
            sheet.step(
                f"e_{axis}", f"max(e_{axis})" if axes else "0 m", "m", f"Greatest design eccentricity along {axis}"
            )
    with without(sheet, *(f"e_{axis}" for axis in SIDES if axis not in (axes or "B"))):
        sheet.warn(
            "e_B / B + e_L / L > 1 / 6",
            "Under design loads the resultant leaves the middle third: part of the base lifts.",
        )
    if len(axes) > 1:
        with sheet.over(names):
            sheet.step("u_eccentricity", f"max({stability.ELLIPSE})", "", stability.OVER_A_THIRD)
    else:
        stability.off_centre(sheet, axes or ["B"], "u_eccentricity")
    stability.check_eccentricity(sheet, footing)
