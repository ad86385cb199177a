"""The layers that a cone profile shows below the base, and their strengths."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from calcs.core.errors import CalcError
from calcs.core.formula.evaluate import evaluate
from calcs.core.formula.parser import parse
from calcs.core.public.sheet import Sheet
from calcs.core.units.unit import Value
from calcs.ground.profile import CLAY_LIKE, LONGEST_GAP, SOFT_CONE, Profile
from calcs.ground.strata import THINNEST_RUN, Strata, Stratum
from calcs.methods.footing.footing import Soil
from calcs.methods.footing.ground.layers import stressed_layer
from calcs.methods.theory.layered_bearing import Layer, State
from calcs.methods.theory.terms import Where, settled

CORRELATION = "13.5 deg * log10(min(q_c, 28 MPa) / 1 MPa) + 23 deg"
VALID = (5e6, 28e6)
REACH = 4  # times the shorter side, below the base
SAND, CLAY, NONE = range(3)
_KINDS = ("sand", "clay", "none")


def friction_angles(q_c: Value) -> Value:
    return evaluate(parse(CORRELATION), {"q_c": q_c})


def covered_zone(profile: Profile, top: float, thickness: float) -> slice:
    """The readings of a zone that the profile must cover."""
    bottom, span = top + thickness, f"{top:.4g} m to {top + thickness:.4g} m"
    if profile.depth[-1] < bottom - 1e-9:
        raise CalcError(f"it ends at {profile.depth[-1]:.4g} m, but must cover {span}.", "profile")
    if profile.depth[0] > top + 0.25 or profile.widest_gap(top, bottom) > LONGEST_GAP + 1e-9:
        raise CalcError(f"it must cover {span}, but has no readings in part of that.", "profile")
    return profile.between(top, bottom)


@lru_cache(maxsize=256)
def strata_below(strata: Strata, base: float, width: float) -> list[Stratum]:
    zone = covered_zone(strata.profile, base, width)
    if zone.stop - zone.start < 2:
        raise CalcError("it needs two readings within one width of the base.", "profile")
    return strata.layers(base, base + REACH * width, width)


def _survey(strata: Strata, base: float, width: float) -> dict[str, float]:
    below = strata.thickness_between(base, base + REACH * width) > 0
    return {
        "z_seen": min(strata.depth[-1] - base, REACH * width),
        "n_clay_below": np.sum(strata.clay & below),
        "n_clay": np.sum(strata.clay[strata.profile.between(base, base + width)]),
        "n_differ": np.sum(strata.differ & below),
        "n_seam": np.sum(strata.clay & ~strata.clay_in_bearing & below),
        "n_layers": len(strata_below(strata, base, width)),
    }


def survey(sheet: Sheet, strata: Strata) -> None:
    """Warns of what the depth that is used holds."""
    sheet.assume(
        "How a cone profile is read as layers of sand and clay is this program's choice, and no code's. A reading is clay "
        f"where Robertson's index exceeds {CLAY_LIKE} or, with no sleeve friction, where q_c is under {SOFT_CONE / 1e6:g} MPa. "
        "It stands for the soil up to the reading above. Where any sounding shows clay, the softest counts in place of the blend."
    )
    if np.isnan(strata.profile.behaviour_index).all():
        sheet.warn(None, "The profile has no sleeve friction, so a stiff clay would be taken for sand.")
    outputs = {
        "z_seen": ("m", "Depth below the base that is used"),
        "n_clay_below": ("", "Readings there that are clay"),
        "n_clay": ("", "Those within one width of the base"),
        "n_differ": ("", "Those at which another sounding shows sand"),
        "n_seam": ("", "Those in seams that bearing passes over"),
        "n_layers": ("", "Layers in that depth"),
    }
    how = (
        f"Down to {REACH} times B_min, or the profile's end. A layer ends where the kind changes, or when it is B_min thick. "
        f"A run of one kind under {THINNEST_RUN} m thick is passed over."
    )
    sheet.compute(partial(_survey, strata), ["D", "B_min"], outputs, how)
    sheet.warn(
        "n_clay_below > 0",
        "{n_clay_below} readings within {z_seen} of the base behave as silt or clay. What is taken for them comes from the "
        "cone alone: confirm it by samples.",
    )
    sheet.warn(
        "n_differ > 0",
        "The soundings differ in kind. Where one shows clay, its reading is taken in place of the blend.",
    )
    sheet.warn(
        "n_seam > 0",
        f"A clay seam under {THINNEST_RUN} m thick is passed over in bearing: see that the footing cannot slide on it.",
    )
    sheet.warn(
        "z_seen < 2 * B_min",
        "The profile is short: it ends {z_seen} below the base, and a soft layer under that could govern.",
    )


def _stratum(strata: Strata, number: int, base: float, width: float) -> Stratum | None:
    """Among many cases, some have fewer layers than others."""
    layers = strata_below(strata, base, width)
    return layers[number - 1] if number <= len(layers) else None


def _extent(strata: Strata, number: int, base: float, width: float) -> dict[str, float]:
    if stratum := _stratum(strata, number, base, width):
        return {"kind": stratum.clay, "z": stratum.top, "h": stratum.bottom - stratum.top}
    return {"kind": NONE, "z": base + REACH * width, "h": 0}


def _statistics(strata: Strata, number: int, base: float, width: float, unit_weight: float) -> dict[str, object]:
    found: dict[str, object] = dict.fromkeys(("n", "tan_mean", "tan_sd", "n_outside", "q_mean", "q_sd"), math.nan)
    if not (stratum := _stratum(strata, number, base, width)):
        return found
    q_c = strata.q_c[stratum.readings]
    values = q_c - unit_weight * strata.depth[stratum.readings] if stratum.clay else np.tan(friction_angles(q_c))
    name = "q" if stratum.clay else "tan"
    found |= {"n": q_c.size, f"{name}_mean": values.mean(), f"{name}_sd": values.std(ddof=1) if q_c.size > 1 else 0}
    return found | {"n_outside": 0 if stratum.clay else np.sum((q_c < VALID[0]) | (q_c > VALID[1]))}


def cone_layers(sheet: Sheet, soil: Soil, strata: Strata) -> list[Layer]:
    numbers = range(1, max(int(sheet.largest("n_layers")), 1) + 1)
    outputs = {"kind": (_KINDS, "Kind of soil"), "z": ("m", "Depth of its top"), "h": ("m", "Thickness")}
    layers = []
    with sheet.table("The layers below the base"):
        for number in numbers:
            with sheet.row(f"S{number}", f"layer {number}"):
                sheet.compute(partial(_extent, strata, number), ["D", "B_min"], outputs, "")
                with sheet.using(present=number == 1 or "h > 0 m"):
                    layers.append(stressed_layer(sheet, soil, number, number == numbers[-1]))
    kinds = settled(sheet, [f"kind_S{number} == {kind}" for number in numbers for kind in (SAND, CLAY)])
    sands, clays = kinds[::2], kinds[1::2]
    first = _first_strength(sheet, soil, strata, sands[0], clays[0])
    layers[0] = replace(layers[0], states=first)
    with sheet.table("The strength of the layers under the first", in_full=False):
        for index, number in enumerate(numbers[1:], 1):
            with sheet.row(f"S{number}", f"layer {number}"):
                states = _strength(sheet, soil, strata, number, sands[index], clays[index])
            layers[index] = replace(layers[index], states=states, at_base=False, buried=True)
    if any(clays) and not sheet.given("clay_phi"):
        sheet.not_checked("the clay drained, for which give clay_phi")
    return layers


def _first_strength(sheet: Sheet, soil: Soil, strata: Strata, sand: Where, clay: Where) -> list[State]:
    states = _strength(sheet, soil, strata, 1, sand, clay)
    if sand:
        sheet.refuse("phi_k <= 0 deg", "profile", "its cone resistance is too low to give a friction angle.")
    else:
        sheet.void("phi_k", "tan_mean", "tan_sd", "n_outside")
    if clay:
        sheet.refuse("c_u_k <= 0 kPa", "profile", "its cone resistance under the base is too low to give a strength.")
    else:
        sheet.void("c_u_k")
    return states


def _strength(sheet: Sheet, soil: Soil, strata: Strata, number: int, sand: Where, clay: Where) -> list[State]:
    correlated = sand and not sheet.given("soil_phi")
    outputs = {"n": ("", "Readings in the layer")}
    how = []
    if correlated:
        sheet.assume("A strength allows for the scatter down the profile. Blending soundings smooths that scatter.")
        how.append(f"At each reading of sand, φ′ = {CORRELATION.replace('*', '×')} (EN 1997-2 D.2).")
        outputs |= {
            "tan_mean": ("", "Mean of tan φ′"),
            "tan_sd": ("", "Sample standard deviation of tan φ′"),
            "n_outside": ("", "Readings outside the correlation's 5 to 28 MPa"),
        }
    if clay:
        how.append("At each reading of clay, the net resistance is q_c less the total overburden.")
        outputs |= {"q_mean": ("kPa", "Mean net cone resistance"), "q_sd": ("kPa", "Its sample standard deviation")}
    sheet.compute(partial(_statistics, strata, number), ["D", "B_min", "gamma"], outputs, " ".join(how))
    states = []
    if sand:
        formula, ref = ("atan(tan_mean - tan_sd / 2)", "Schneider (1997)") if correlated else ("phi", "")
        phi = sheet.step("phi_k", formula, "deg", "Characteristic friction angle", ref)
        states.append(State(phi, "c" * soil.cohesive, applies=sand))
    if correlated and number == 1:
        sheet.warn(
            "n_outside > 0", "{n_outside} of {n} readings lie outside 5 to 28 MPa, where the correlation for φ′ holds."
        )
    if clay:
        c_u = sheet.step("c_u_k", "max(q_mean - q_sd / 2, 0 kPa) / N_k", "kPa", "Characteristic undrained strength")
        states.append(State(c_u=c_u, applies=clay))
        states += [State("phi_clay", applies=clay, tag="c")] * sheet.given("clay_phi")
    return states
