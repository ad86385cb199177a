"""The keys of the ground round a wall."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

from calcs.core.public.sheet import Sheet
from calcs.methods.slope import combinations
from calcs.methods.slope.soils import Soil, soil_inputs_of_layer
from calcs.methods.theory.layered_bearing import punching_input

OverallStability = Annotated[bool, "Overall stability is checked"]

ONLY_THEN = "with overall_stability = true"


@dataclass(frozen=True)
class Surroundings:
    code: str
    lower_layers: tuple[Soil, ...]
    berm: str  # the names of the level width in front, and of the slope beyond it
    slope: str
    firm_given: bool
    seismic: bool


def overall_inputs(sheet: Sheet, wanted: bool, code: str = "", seismic: bool = False) -> Surroundings | None:
    sheet.applies("overall_stability", sheet.given("overall_stability"), "")
    eurocode = code.startswith("EC7")
    with sheet.only(wanted, ONLY_THEN):
        note = "Factor of safety required, overall"
        sheet.input("required_overall", "F_G", "", note, at_least=1, default=1 if eurocode else 1.5)
        with sheet.only(seismic, f"with k_h, {ONLY_THEN}"):
            usual = 1 if eurocode else 1.1 if code == "AASHTO" else "=F_E"
            sheet.input("required_overall_seismic", "F_GE", "", f"{note}, in the earthquake", at_least=1, default=usual)
        combinations.resistance_input(sheet, code)
        lower_layers = _lower_layers(sheet)
        note = "Firm ground, below the underside; without it, far down"
        firm_given = sheet.input("firm_depth", "z_firm", "m", note, at_least=0, optional=True, example="8 m")
        berm, slope = _front(sheet)
    if not wanted:
        return None
    for number in range(1, len(lower_layers) + 1):
        with sheet.using(z=f"z_low{number}", z_above=f"z_low{number - 1}"):
            if number > 1:
                sheet.refuse(
                    "z <= z_above",
                    "lower_layers",
                    f"list them from the top: layer {number} is not below the one before.",
                )
            if firm_given:
                sheet.refuse("z >= z_firm", "firm_depth", f"it must be below the top of layer {number}, at {{z}}.")
    return Surroundings(code, lower_layers, berm, slope, firm_given, seismic)


def _lower_layers(sheet: Sheet) -> tuple[Soil, ...]:
    soils, given = [], sheet.given("lower_layers")
    with sheet.only(given, f"where there are any, {ONLY_THEN}"):
        example = [{"depth": "3 m", "soil_unit_weight": "17 kN/m^3", "undrained_strength": "60 kPa"}]
        for number in sheet.records("lower_layers", "Layers under the foundation soil", example=example, tag="low"):
            sheet.input("depth", "z", "m", "Its top, below the underside", at_least=0)
            soils.append(soil_inputs_of_layer(sheet, f"lower layer {number}", f"_low{number}"))
            if soils[-1].phi:
                sheet.refuse("phi == 0 deg", "soil_phi", "for a layer with no friction, give undrained_strength.")
        punching_input(sheet)
    return tuple(soils) if given else ()


def _front(sheet: Sheet) -> tuple[str, str]:
    """A reinforced earth wall's berm stands for the keys that are not given."""
    berm, slope = "b_front", "beta_front"
    if sheet.given("berm_width") and not sheet.given("front_berm"):
        berm = "b_berm"
    else:
        sheet.input("front_berm", berm, "m", "Level ground in front", at_least=0, default="0 m")
    if sheet.given("berm_slope") and not sheet.given("front_slope"):
        slope = "beta_berm"
    else:
        sheet.input("front_slope", slope, "deg", "Fall beyond it", at_least=0, below=90, default="0 deg")
    sheet.input("front_drop", "h_drop", "m", "Height of that fall", at_least=0, default="0 m")
    with sheet.using(beta=slope):
        sheet.refuse("beta > 0 deg and h_drop == 0 m", "front_drop", "a slope in front, at {beta}, needs its height.")
        sheet.refuse("beta == 0 deg and h_drop > 0 m", "front_slope", "a drop in front, of {h_drop}, needs its angle.")
    return berm, slope
