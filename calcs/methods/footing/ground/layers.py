"""The stresses in the ground, and the layers that lie below the base."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace

from calcs.core.public.sheet import Sheet
from calcs.core.sheet.scope import Meaning
from calcs.methods.footing.footing import Soil, TypedLayer
from calcs.methods.theory.layered_bearing import MEAN_EFFECTIVE_STRESS, Layer, State
from calcs.methods.theory.terms import Where, row_above, settled


def layer_depths(sheet: Sheet, soil: Soil) -> None:
    with sheet.table("Depths of the layers"):
        for layer in soil.layers[:-1]:
            with (
                sheet.row(layer.number, f"layer {layer.number}"),
                row_above(sheet, layer.number - 1 or None, "z_bot", "sigma_bot"),
            ):
                sheet.step("z_bot", "z_bot_above + h", "m", "Depth of the bottom")
                sheet.step("sigma_bot", "sigma_bot_above + gamma * h", "kPa", "Total overburden there")
    for layer in soil.layers if soil.wet else ():
        with sheet.using(**typed_meanings(layer)):
            message = f"layer {layer.number} is no heavier than water. Give its total unit weight, not the buoyant one."
            sheet.refuse("gamma <= gamma_w and z_w < z_bot", "layers", message)


def typed_meanings(layer: TypedLayer) -> dict[str, Meaning]:
    number = layer.number
    return {
        "gamma": f"gamma_{number}",
        "z_top": f"z_bot_{number - 1}" if number > 1 else 0,
        "sigma_top": f"sigma_bot_{number - 1}" if number > 1 else 0,
        "z_bot": math.inf if layer.last else f"z_bot_{number}",
    }


@contextmanager
def stresses_at(sheet: Sheet, soil: Soil, depth: str, within: Sequence[TypedLayer] = ()) -> Iterator[None]:
    """`with` block: sigma_v is the total vertical stress at this depth below the ground, and u_w the water's pressure.

    `within` are the layers in which that depth can lie, if not all.
    """
    with ExitStack() as aliases:
        aliases.enter_context(sheet.using(z=depth))
        aliases.enter_context(sheet.using(sigma_v="gamma * z", u_w="gamma_w * max(z - z_w, 0 m)"))
        for place, layer in enumerate(reversed(within or soil.layers)):
            aliases.enter_context(sheet.using(**typed_meanings(layer)))
            stress = "sigma_top + gamma * (z - z_top)"
            aliases.enter_context(sheet.using(sigma_v=f"{stress} if z <= z_bot else sigma_v" if place else stress))
        yield


def layers_at(sheet: Sheet, soil: Soil, depth: str) -> Sequence[TypedLayer]:
    """Those in which this depth lies, in one case or another."""
    if len(soil.layers) < 2:
        return soil.layers
    above = settled(sheet, [f"{depth} <= z_bot_{layer.number}" for layer in soil.layers[:-1]])
    return [
        layer
        for layer, here, before in zip(soil.layers, (*above, True), (False, *above), strict=True)
        if here and before is not True
    ]


def base_stresses(sheet: Sheet, soil: Soil) -> tuple[str, str]:
    """The names of the total and the effective overburden at the base."""
    with stresses_at(sheet, soil, "D", layers_at(sheet, soil, "D")):
        if soil.one_clay:
            return sheet.step("q_0", "sigma_v", "kPa", "Total overburden at the base"), ""
        sheet.step("q_0", "sigma_v - u_w", "kPa", "Effective overburden at the base")
        if soil.wet and soil.undrained:
            return sheet.step("q_0_tot", "sigma_v", "kPa", "Total overburden at the base"), "q_0"
    return "q_0", "q_0"


def one_soil(sheet: Sheet, soil: Soil, overburdens: tuple[str, str]) -> list[Layer]:
    states = [State(c_u="c_u")] * soil.undrained
    if soil.drained:
        sheet.step("phi_k", "phi", "deg", "Characteristic friction angle")
        states.insert(0, State("phi_k", "c" * soil.cohesive))
    return [Layer(1, states, "gamma", "D", "", *overburdens)]


def typed_layers(sheet: Sheet, soil: Soil) -> list[Layer]:
    """Those that reach below the base."""
    *upper, _ = soil.layers
    below: list[Where] = [*settled(sheet, [f"z_bot_{each.number} > D" for each in upper]), True]
    layers = []
    with sheet.table("The layers below the base"):
        for typed, present, buried in zip(soil.layers, below, (False, *below), strict=False):
            if not present:
                continue
            number = typed.number
            with sheet.using(present=present):
                if not (typed.drained or typed.undrained):
                    message = f"layer {number} lies below the base, and needs soil_phi or undrained_strength."
                    sheet.refuse("present", "layers", message)
                with sheet.row(f"S{number}", f"layer {number}"), sheet.using(**typed_meanings(typed), buried=buried):
                    sheet.step(
                        "z",
                        "max(z_top, D)" if isinstance(buried, str) else "z_top if buried else D",
                        "m",
                        "Depth of its top",
                    )
                    if not typed.last:
                        sheet.step("h", "z_bot - z if present else 0", "m", "Thickness below the base")
                    layer = stressed_layer(sheet, soil, number, typed.last, [typed] if present is True else ())
            states = [State(f"phi_{number}", f"c_{number}" * typed.cohesive, applies=present)] * typed.drained
            states += [State(c_u=f"c_u_{number}", applies=present)] * typed.undrained
            at_base = _first_present(present, buried)
            layers.append(replace(layer, gamma=f"gamma_{number}", states=states, at_base=at_base, buried=buried))
    return [layer for layer in layers if layer.states]


def _first_present(present: Where, buried: Where) -> Where:
    if isinstance(buried, bool):
        return not buried and present
    uncovered = buried.replace(">", "<=")
    return uncovered if present is True else f"{present} and {uncovered}"


def stressed_layer(sheet: Sheet, soil: Soil, number: int, last: bool, within: Sequence[TypedLayer] = ()) -> Layer:
    """In the row S of this number, which has its top z and its thickness h, and says where it is `present`."""
    with stresses_at(sheet, soil, "z", within):
        total = effective = sheet.step("sigma", "sigma_v", "kPa", "Total overburden at its top")
    if soil.wet:
        effective = sheet.step(
            "sigma'", "sigma - gamma_w * max(z - z_w, 0 m)", "kPa", "Effective overburden at its top"
        )
    layer = Layer(number, (), "gamma", f"z_S{number}", "", total, effective)
    if last:
        return layer
    formula = f"{MEAN_EFFECTIVE_STRESS} if present else 0"
    mean = sheet.step("sigma_m", formula, "kPa", "Mean effective stress through it")
    return replace(layer, thickness=f"h_S{number}", mean_effective_stress=mean)
