"""A footing's keys, but for those of its loads, soil and concrete."""

from __future__ import annotations

from collections.abc import Callable

from calcs.core.public.sheet import Sheet
from calcs.methods.footing.concrete.inputs import concrete_keys
from calcs.methods.footing.footing import Code, Footing, Loads
from calcs.methods.footing.ground.inputs import soil_inputs
from calcs.methods.theory import eurocode7


def footing_inputs(sheet: Sheet, code: Code, pad: bool, take_loads: Callable[[Sheet, Code, bool], Loads]) -> Footing:
    sheet.input("footing_width", "B", "m", "Width", above=0, example="2.2 m")
    with sheet.only(pad, "for a pad"):
        sheet.input("footing_length", "L", "m", "Length", above=0, default="=B", example="3 m")
    sheet.input("depth", "D", "m", "Depth of the base", at_least=0, example="1 m")
    sheet.input("thickness", "t", "m", "Thickness", above=0, example="0.6 m")
    tilted = sheet.input(
        "base_inclination", "alpha", "deg", "Tilt of the base", at_least=0, at_most=20, optional=True, example="5 deg"
    )
    sheet.input(
        "concrete_unit_weight",
        "gamma_conc",
        "kN/m^3",
        "Unit weight of the concrete",
        above=0,
        usual=(3, 27),
        default="25 kN/m^3",
    )
    with sheet.group("Loads"):
        loads = take_loads(sheet, code, pad)
    with (
        sheet.only(bool(loads.pushed) or sheet.given("horizontal_height"), "with a horizontal load"),
        sheet.group("Loads"),
    ):
        note = "Height of the horizontal loads above the base"
        sheet.input("horizontal_height", "h", "m", note, at_least=0, default="=t", example="1 m")
    with sheet.group("Ground"):
        soil = soil_inputs(sheet, eurocode=code != "ASCE7")
    with sheet.group("Concrete"):
        footing = Footing(code, pad, tilted, loads, soil, concrete_keys(sheet, code, pad))
    if tilted and (loads.named or soil.layers or footing.reinforced or not footing.bears):
        sheet.reject(
            "base_inclination",
            "a tilted base is checked only for bearing to EC7: not with loads, layers, concrete or an allowable pressure alone.",
        )
    if loads.pushed and not (footing.bears or sheet.given("base_friction")):
        sheet.reject(
            "base_friction",
            'a horizontal load needs a friction to be checked against: add, say, base_friction = "22 deg".',
        )
    with sheet.group("Requirements"):
        _factor_inputs(sheet, footing)
    return footing


def _factor_inputs(sheet: Sheet, footing: Footing) -> None:
    sets, stability = list[str](), list[str]()
    if footing.eurocode:
        sets = [name for each in footing.approach for name in (each.actions, each.materials, each.resistances)]
        stability = ["EQU"] * can_tip(footing) + ["UPL"] * can_lift(footing)
    kinds = ["G", "G_fav", "Q", *ground_factors(sheet, footing)]
    eurocode7.partial_factors(sheet, sets, kinds, stability)


def ground_factors(sheet: Sheet, footing: Footing) -> list[str]:
    """The kinds of partial factor on strength and resistance that the checks need."""
    soil, friction = footing.soil, sheet.given("base_friction")
    needed = {
        "phi": soil.drained or friction,
        "c": soil.cohesive,
        "cu": soil.undrained,
        "Rv": soil.has_strength,
        "Rh": soil.has_strength or friction,
    }
    return [kind for kind, wanted in needed.items() if wanted]


def can_lift(footing: Footing) -> bool:
    return footing.loads.named or footing.soil.wet


def can_tip(footing: Footing) -> bool:
    return can_lift(footing) or bool(footing.loads.axes)
