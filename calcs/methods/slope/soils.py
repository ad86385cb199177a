"""The soil of a layer: its keys, and what the solver is given for it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from calcs.core.public.sheet import Sheet
from calcs.simulation.slope.lines import Array
from calcs.simulation.slope.site import Layer

Values = Mapping[str, float]  # by name, in SI


class Soil(NamedTuple):
    """Names on the sheet; "" for what it has not."""

    label: str
    gamma: str
    phi: str = ""
    c: str = ""
    r_u: str = ""
    gradient: str = ""
    gradient_level: str = ""

    @property
    def names(self) -> list[str]:
        return [name for name in self[1:] if name]

    def above(self, bottom: Array, values: Values) -> Layer:
        gamma, phi, c, r_u, gradient, level = (values[name] if name else 0.0 for name in self[1:])
        return Layer(bottom, gamma, phi, c, gradient, level, r_u if self.r_u else None)


def soil_inputs_of_layer(sheet: Sheet, label: str, suffix: str) -> Soil:
    """In a record whose names end in `suffix`."""
    sheet.input("soil_unit_weight", "gamma", "kN/m^3", "Unit weight", above=0, usual=(3, 27), example="19 kN/m^3")
    undrained = sheet.given("undrained_strength")
    with sheet.only(not undrained, "in a drained layer, which has no undrained_strength"):
        sheet.input("soil_phi", "phi", "deg", "Friction angle", at_least=0, below=60, example="30 deg")
        sheet.input("soil_cohesion", "c", "kPa", "Cohesion", at_least=0, usual=(0, 1000), default="0 kPa")
        by_ratio = sheet.input(
            "r_u", "r_u", "", "Pore pressure ratio", at_least=0, below=1, optional=True, example=0.25
        )
        sheet.refuse("phi == 0 deg and c == 0 kPa", "soil_phi", "a layer needs friction or cohesion.")
    with sheet.only(undrained, "in an undrained layer"):
        note = "Undrained strength"
        sheet.input("undrained_strength", "c_u", "kPa", note, above=0, usual=(1, 1000), example="40 kPa")
        grows = sheet.input("strength_gradient", "k", "kPa/m", "Growth", at_least=0, optional=True, example="2 kPa/m")
    with sheet.only(grows, "with strength_gradient"):
        sheet.input("gradient_level", "y_k", "m", "Below the level", example="0 m")
    has = {
        "gamma": True,
        "phi": not undrained,
        "c_u" if undrained else "c": True,
        "r_u": by_ratio,
        "k": grows,
        "y_k": grows,
    }
    return Soil(label, *((name + suffix) * present for name, present in has.items()))
