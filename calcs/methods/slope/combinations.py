"""The combinations in which a slope is checked. Their factors are names on the sheet."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from calcs.core.public.sheet import Sheet
from calcs.methods.slope.soils import Values
from calcs.methods.theory import eurocode7
from calcs.simulation.slope.site import Factors

# The solver's name for each factor, its symbol, and what it is on.
SYMBOLS = {
    "permanent": ("gamma_G", "soil, water and permanent loads"),
    "variable": ("gamma_Q", "variable loads"),
    "friction": ("gamma_phi", "tan φ′"),
    "cohesion": ("gamma_c", "cohesion"),
    "undrained": ("gamma_cu", "undrained strength"),
    "gravity": ("g_v", "gravity"),
}


class Combination(NamedTuple):
    name: str
    factors: Mapping[str, str]  # one that is not here is 1


class Rules(NamedTuple):
    combinations: tuple[Combination, ...]
    required: str
    divisor: str = ""  # of the factor of safety

    @property
    def names(self) -> list[str]:
        used = (name for each in self.combinations for name in each.factors.values())
        return [*used, self.required, *[self.divisor] * bool(self.divisor)]

    def factors(self, combination: Combination, values: Values) -> Factors:
        given = {kind: values[name] for kind, name in combination.factors.items()}
        return Factors(**given, required=values[self.required] * values.get(self.divisor, 1.0))

    def varying(self) -> list[str]:
        """The kinds of factor that are not the same in every combination."""
        return [kind for kind in SYMBOLS if len({each.factors.get(kind) for each in self.combinations}) > 1]


def sets_of_factors(code: str) -> set[str]:
    approaches = eurocode7.APPROACHES.get(code.rstrip("*"), ())
    return {name for each in approaches for name in (each.ground_actions, each.materials)}


def resistance_input(sheet: Sheet, code: str) -> None:
    with sheet.only(code.startswith("EC7-DA2"), "for a slope under EC7-DA2"):
        sheet.input("gamma_Rs_R2", unit="", note="Partial factor on a slope's resistance, R2", at_least=1, default=1.1)


def strengths(materials: str) -> dict[str, str]:
    return {
        "friction": f"gamma_phi_{materials}",
        "cohesion": f"gamma_c_{materials}",
        "undrained": f"gamma_cu_{materials}",
    }


def static_rules(sheet: Sheet, code: str, required: str, variable_loads: bool) -> Rules:
    if not code.startswith("EC7"):
        return Rules((Combination("", {}),), required)
    if code.startswith("EC7-DA2"):
        ref, factors = "EN 1997-1 2.4.7.3.4.3", strengths("M1")
        sheet.step(
            "gamma_Rs", "gamma_G_A1 * gamma_Rs_R2", "", "Factor on the effect of the actions, and on resistance", ref
        )
        if variable_loads:
            note = "Factor on variable loads, beside permanent ones"
            factors["variable"] = sheet.step("gamma_Qs", "gamma_Q_A1 / gamma_G_A1", "", note)
        return Rules((Combination("DA2", factors),), required, "gamma_Rs")
    combinations = []
    for each in eurocode7.APPROACHES[code]:
        actions = {"permanent": f"gamma_G_{each.ground_actions}"}
        actions |= {"variable": f"gamma_Q_{each.ground_actions}"} if variable_loads else {}
        combinations.append(Combination(each.name, actions | strengths(each.materials)))
    return Rules(tuple(combinations), required)
