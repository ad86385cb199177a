"""Bearing on each layer under a base, which punches through those above it (Meyerhof and Hanna, 1978)."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass

from calcs.core.public.sheet import Sheet
from calcs.core.sheet.scope import Meaning
from calcs.methods.theory import eurocode7
from calcs.methods.theory.soil import weight_under_base
from calcs.methods.theory.terms import Where

PUNCHING = "Meyerhof and Hanna (1978)"
# Through a layer of thickness h whose top is at the depth z, under the total stress sigma.
MEAN_EFFECTIVE_STRESS = "sigma + gamma * h / 2 - gamma_w * (max(z + h - z_w, 0 m)^2 - max(z - z_w, 0 m)^2) / (2 * h)"


@dataclass(frozen=True)
class State:
    """One strength of a layer: `phi` with `c`, or `c_u`. The fields are names on the sheet."""

    phi: str = ""
    c: str = ""
    c_u: str = ""
    applies: Where = True
    tag: str = ""  # sets it apart from another drained state of its layer

    @property
    def drained(self) -> bool:
        return not self.c_u


@dataclass(frozen=True)
class Layer:
    """The part of a layer that lies below the base."""

    number: int
    states: Sequence[State]
    gamma: str
    top: str  # its depth
    thickness: str = ""
    overburden: str = ""  # total, at its top
    effective_overburden: str = ""
    mean_effective_stress: str = ""
    at_base: Where = True
    buried: Where = False


@dataclass(frozen=True)
class Base:
    """Its steps read the effective sides B and L, the area A, the loads H and m, and the factors gamma_phi and so on."""

    pad: bool
    wet: bool
    inclined: bool
    tilted: bool = False

    @property
    def force(self) -> str:
        return "kN" if self.pad else "kN/m"


def suffix_of(layer: Layer, state: State) -> str:
    return f"{layer.number}{state.tag or ('d' if state.drained else 'u')}"


def label_of(layer: Layer, state: State) -> str:
    return f"layer {layer.number}, {'drained' if state.drained else 'undrained'}"


def punching_input(sheet: Sheet) -> None:
    sheet.input(
        "punching_coefficient", "K_s", "", "Coefficient of punching shear", at_least=0, usual=(0, 10), default=1
    )


class Descent:
    """Works the layers of one load case from the top down, and keeps what each hands to the next."""

    def __init__(self, sheet: Sheet, base: Base, layers: Sequence[Layer]) -> None:
        self._sheet, self._base, self._layers = sheet, base, layers
        self._shear: dict[int, dict[Where, list[str]]] = {}  # by layer, and by where they apply
        self._shear_above: dict[int, str] = {}

    def resist(self, layer: Layer, state: State) -> str:
        """Gives the full name of the resistance R. V is the effective load."""
        sheet, base, first = self._sheet, self._base, self._layers[0]
        place = self._layers.index(layer)
        q_z, q_base = (each.effective_overburden if state.drained else each.overburden for each in (layer, first))
        with sheet.using(q_0=q_z, D=layer.top, gamma=layer.gamma):
            if state.drained:
                self._drained(state)
            else:
                with sheet.using(c_u=state.c_u), sheet.using(c_u="c_u / gamma_cu"):
                    eurocode7.undrained_bearing(
                        sheet, pad=base.pad, inclined=base.inclined, tilted=base.tilted, buried=layer.buried
                    )
        if place:
            self._sum_above(layer, self._layers[place - 1])
        terms: dict[str, Meaning] = {"q_z": q_z, "q_D": q_base} if place else {"q_z": 0, "q_D": 0, "T": 0}
        with sheet.using(p="2 * (B + L)" if base.pad else "2", **terms):
            resistance = sheet.step(
                "R", "(A * (q_R - q_z + q_D) + p * T) / gamma_Rv", base.force, "Bearing resistance", PUNCHING * bool(place),
                when="q_R > 0 kPa", otherwise="the load is too inclined to be borne",
            )  # fmt: skip
        if layer is not self._layers[-1]:
            self._side_shear(layer, state)
        return resistance

    def pass_through(self, layer: Layer, state: State) -> None:
        """For a drained top layer whose own bearing is checked elsewhere."""
        self._design_strength(state)
        self._side_shear(layer, state)

    def _design_strength(self, state: State) -> None:
        sheet = self._sheet
        eurocode7.design_angle(sheet, "phi_d", state.phi, "Friction angle")
        if state.c:
            with sheet.using(c=state.c):
                sheet.step("c_d", "c / gamma_c", "kPa", "Cohesion")
        else:
            sheet.absent("c_d")

    def _drained(self, state: State) -> None:
        sheet, base = self._sheet, self._base
        self._design_strength(state)
        with sheet.using(gamma=weight_under_base(sheet, base.wet), phi="phi_d", c="c_d"):
            eurocode7.drained_bearing(
                sheet, pad=base.pad, inclined=base.inclined, cohesion=bool(state.c), tilted=base.tilted
            )

    def _side_shear(self, layer: Layer, state: State) -> None:
        formula = "K_s * sigma_m * tan(phi_d) + 0.75 * c_d" if state.drained else "0.75 * c_ud"
        with self._sheet.using(sigma_m=layer.mean_effective_stress):
            name = self._sheet.step("tau", formula, "kPa", "Shear on the sides of the punched block", PUNCHING)
        self._shear.setdefault(layer.number, {}).setdefault(state.applies, []).append(name)

    def _sum_above(self, layer: Layer, above: Layer) -> None:
        """The weaker state of the layer above counts. Where its kind differs from case to case, so do its states."""
        sheet, kinds = self._sheet, [*self._shear[above.number].items()]
        with ExitStack() as aliases:
            for index, (applies, names) in enumerate(kinds):
                weaker = "min(tau) if applies else tau_above" if index else "min(tau)"
                aliases.enter_context(sheet.using(applies=applies))
                aliases.enter_context(sheet.over({"tau": name} for name in names))
                aliases.enter_context(sheet.using(tau_above=weaker))
            with sheet.using(T_above=self._shear_above.get(above.number, 0), h=above.thickness):
                self._shear_above[layer.number] = sheet.step(
                    "T", "T_above + tau_above * h", "kN/m", "Shear between the base and this layer", PUNCHING
                )
