"""The keys of the ground: one soil, typed layers or a cone profile."""

from __future__ import annotations

from calcs.core.errors import CalcError
from calcs.core.public.result import Result
from calcs.core.public.sheet import Sheet
from calcs.core.sheet.user_inputs import Context
from calcs.ground.profile import Profile
from calcs.ground.strata import Strata
from calcs.methods.footing.footing import Soil, TypedLayer
from calcs.methods.theory.layered_bearing import punching_input
from calcs.methods.theory.soil import groundwater, refuse_floating, settlement_limit_input

_TO_EC7 = "to EC7; ASCE7 takes an allowable_pressure"
_LAYERS = [
    {"thickness": "3 m", "soil_unit_weight": "19 kN/m^3", "soil_phi": "34 deg"},
    {"soil_unit_weight": "19 kN/m^3", "undrained_strength": "70 kPa"},
]


def soil_inputs(sheet: Sheet, eurocode: bool) -> Soil:
    layered, coned = sheet.given("layers"), sheet.given("profile")
    wet = groundwater(sheet, "the ground")
    with sheet.only(not layered, "without layers"):
        _unit_weight(sheet, "Unit weight of the soil")
        if wet:
            refuse_floating(sheet, "gamma", "soil_unit_weight")
        profile = sheet.data("profile", "The cpt_profile that gives the soil", _profile, example="site")
        unstated = not any(map(sheet.given, ("profile", "undrained_strength", "allowable_pressure")))
        drained, cohesive, undrained = _strengths(sheet, eurocode, required=unstated)
    if coned and undrained:
        sheet.reject(
            "profile", "it gives the strength of its clay by cone_factor: drop undrained_strength, or the profile."
        )
    settles = ((layered or coned) and sheet.given("settlement_limit")) or (coned and sheet.given("design_life"))
    with sheet.only(layered, "in place of the soil's keys"):
        numbers = sheet.records("layers", "Layers, from the ground surface down", example=_LAYERS)
        layers = [_layer(sheet, number, eurocode) for number in numbers]
    if layered:
        drained, cohesive, undrained = (
            any(getattr(each, key) for each in layers) for key in ("drained", "cohesive", "undrained")
        )
    elif coned:
        drained = undrained = eurocode
    _limits(sheet, required=not eurocode or (layered and not (drained or undrained)))
    with sheet.only(eurocode and (layered or coned) and (drained or undrained), "for bearing on layers or a profile"):
        punching_input(sheet)
    with sheet.only(layered or coned, "with layers or a profile"):
        settlement_limit_input(sheet)
    _cone_keys(sheet, coned and eurocode, coned and settles)
    return Soil(
        wet, settles, drained, undrained, cohesive, layers if layered else (), Strata(profile) if profile else None
    )


def _unit_weight(sheet: Sheet, note: str) -> None:
    sheet.input("soil_unit_weight", "gamma", "kN/m^3", note, above=0, usual=(3, 27), example="19 kN/m^3")


def _strengths(sheet: Sheet, eurocode: bool, required: bool = False) -> tuple[bool, bool, bool]:
    """Whether there is a friction angle, a cohesion and an undrained strength."""
    with sheet.only(eurocode, _TO_EC7):
        drained = sheet.input(
            "soil_phi", "phi", "deg", "Friction angle", above=0, below=60, optional=not required, example="32 deg"
        )
        undrained = sheet.input(
            "undrained_strength",
            "c_u",
            "kPa",
            "Undrained strength",
            above=0,
            usual=(0, 1000),
            optional=True,
            example="80 kPa",
        )
    with sheet.only(eurocode and (drained or sheet.given("profile")), "with a friction angle, to EC7"):
        cohesive = sheet.input(
            "soil_cohesion", "c", "kPa", "Cohesion", at_least=0, usual=(0, 1000), optional=True, example="5 kPa"
        )
    return drained, cohesive, undrained


def _limits(sheet: Sheet, required: bool) -> None:
    with sheet.only(True, "to ASCE7, or where the ground has no strength" * required):
        sheet.input(
            "allowable_pressure",
            "q_a",
            "kPa",
            "Allowable gross pressure, in effective stress",
            above=0,
            usual=(10, 10000),
            optional=not required,
            example="250 kPa",
        )
    note = "Friction angle under the base; without it, the soil's up to 35°"
    sheet.input("base_friction", "delta", "deg", note, above=0, below=60, optional=True, example="22 deg")


def _layer(sheet: Sheet, number: int, eurocode: bool) -> TypedLayer:
    last = number >= sheet.count("layers")
    with sheet.only(not last, "above the last layer, which has no bottom"):
        sheet.input("thickness", "h", "m", "Thickness", above=0)
    _unit_weight(sheet, "Unit weight")
    drained, cohesive, undrained = _strengths(sheet, eurocode)
    stiff = sheet.input(
        "constrained_modulus", "E_oed", "MPa", "Constrained modulus", above=0, usual=(0.1, 5000), optional=True
    )
    compressible = not stiff and any(map(sheet.given, ("e_0", "C_c", "C_r", "OCR")))
    with sheet.only(compressible, "in place of constrained_modulus"):
        sheet.input("e_0", "e_0", "", "Void ratio", above=0)
        sheet.input("C_c", "C_c", "", "Compression index", at_least=0)
        over = sheet.input("OCR", "OCR", "", "Over-consolidation", at_least=1, optional=True)
        if sheet.input("C_r", "C_r", "", "Recompression index", at_least=0, optional=not over):
            sheet.refuse("C_r > C_c", "C_r", "it cannot exceed C_c.")
            if not over:
                sheet.warn(None, f"Layer {number} has C_r but no OCR, so it is taken as normally consolidated.")
    if not compressible:
        return TypedLayer(number, last, drained, cohesive, undrained, "modulus" if stiff else "")
    return TypedLayer(number, last, drained, cohesive, undrained, "overconsolidated" if over else "normal")


def _cone_keys(sheet: Sheet, bears: bool, settles: bool) -> None:
    with sheet.only(bears, "for bearing on a profile"):
        sheet.input("cone_factor", "N_k", "", "Cone factor of clay", above=0, usual=(10, 30), default=20)
        sheet.input(
            "clay_phi",
            "phi_clay",
            "deg",
            "Drained friction angle of clay",
            above=0,
            below=45,
            optional=True,
            example="24 deg",
        )
    with sheet.only(settles, "for the settlement, with a profile"):
        sheet.input("design_life", "t_life", "year", "Design life", at_least=0.1, example="50 year")
        sheet.input("layer_thickness", "Delta_z", "m", "Thickness of the layers summed", above=0, default="0.4 m")
        sheet.input(
            "modulus_factor",
            "alpha_M",
            "",
            "Constrained modulus of clay over its net cone resistance",
            above=0,
            usual=(1, 14),
            default=5,
        )


def _profile(raw: object, context: Context) -> Profile:
    if isinstance(raw, str) and raw.lower().endswith((".csv", ".xlsx", ".gef", ".ags", ".xml")):
        raise CalcError('this names a calc, not a file: read the file in a calc with method = "cpt_profile".')
    result = context.result_of(raw.removeprefix("=")) if isinstance(raw, str) else raw
    profile = result.details.get("profile") if isinstance(result, Result) else None
    if not isinstance(profile, Profile):
        raise CalcError("this must name a calc whose method is cpt_profile.")
    return profile
