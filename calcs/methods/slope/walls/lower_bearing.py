"""Bearing on the layers under a wall's foundation soil, by the rule of punching."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from calcs.core.public.sheet import Sheet
from calcs.core.sheet.scope import Meaning
from calcs.methods.slope.soils import Soil
from calcs.methods.theory.layered_bearing import MEAN_EFFECTIVE_STRESS, PUNCHING, Base, Descent, Layer, State
from calcs.methods.theory.terms import without

# A combination's label, and formulas for its V, H and B, and for any of its factors that is not 1.
Loading = tuple[str, Mapping[str, str]]

_FACTORS = {
    "gamma_phi": "Factor on tan φ′",
    "gamma_c": "Factor on cohesion",
    "gamma_cu": "Factor on undrained strength",
    "gamma_Rv": "Factor on the resistance",
}
_LOADS = {"V": ("kN/m", "Vertical load"), "H": ("kN/m", "Horizontal load"), "B": ("m", "Effective width")}


def bearing_on_lower_layers(
    sheet: Sheet, soils: Sequence[Soil], foundation: Soil, loadings: Sequence[Loading], wet: bool, depth: str = "D"
) -> None:
    """`depth` is that of the underside below the ground in front. If `wet`, it reads that of the water, z_w."""
    sheet.heading("Bearing on the lower layers")
    with sheet.using() if wet else without(sheet, "gamma_w", "z_w"):
        with sheet.using(D=depth):
            layers = _layers(sheet, (foundation, *soils), wet)
        used = [name for name in _FACTORS if any(name in values for _, values in loadings)]
        cases = [(label, dict.fromkeys(used, "1") | dict(values)) for label, values in loadings]
        shown = _LOADS | {name: ("", _FACTORS[name]) for name in used}
        with (
            sheet.case("lb"),
            sheet.worst("row", "u_lb", cases, "The combination that governs", shown=shown),
            sheet.using(**{name: f"{name}_lb" for name in shown}, **{name: 1 for name in _FACTORS if name not in used}),
            sheet.using(A="B"),
        ):
            sheet.step("m", 2, "", "Inclination exponent of a strip", "EN 1997-1 D.4")
            _descend(sheet, layers, wet)
    sheet.check("bearing_layers", "u_lb <= 1", "Bearing on the lower layers", PUNCHING)


def _layers(sheet: Sheet, soils: Sequence[Soil], wet: bool) -> list[Layer]:
    """The loads are net of uplift, so every overburden is effective."""
    layers, count = [], len(soils)
    with sheet.table("The layers below the base"):
        for number, soil in enumerate(soils):
            names: dict[str, Meaning] = {
                "gamma": soil.gamma, "r_u": soil.r_u or 0, "top": f"z_low{number}" if number else 0, "bottom": f"z_low{number + 1}",
                "sigma_above": f"sigma_S{number - 1}" if number else 0, "gamma_above": soils[max(number - 1, 0)].gamma,
                "h_above": f"h_S{number - 1}" if number else "D",
            }  # fmt: skip
            with (
                sheet.using(**names),
                sheet.row(f"S{number}", soil.label),
                sheet.using(z=sheet.step("z", "D + top", "m", "Depth of its top")),
            ):
                effective = sheet.step(
                    "sigma", "sigma_above + gamma_above * h_above", "kPa", "Total overburden at its top"
                )
                if wet or soil.r_u:
                    formula = "max(sigma * (1 - r_u) - gamma_w * max(z - z_w, 0 m), 0 kPa)"
                    effective = sheet.step("sigma'", formula, "kPa", "Effective overburden at its top")
                if number < count - 1:
                    sheet.step("h", "bottom - top", "m", "Thickness")
                    with sheet.using(mean=MEAN_EFFECTIVE_STRESS):
                        sheet.step(
                            "sigma_m",
                            "mean * (1 - r_u) if h > 0 m else 0 kPa",
                            "kPa",
                            "Mean effective stress through it",
                        )
                state = State(soil.phi, soil.c) if soil.phi else State(c_u=_strength_at_the_top(sheet, soil))
            gamma = f"{soil.gamma} * (1 - {soil.r_u})" if soil.r_u else soil.gamma
            thickness, mean = f"h_S{number}", f"sigma_m_S{number}"
            layers.append(
                Layer(
                    number,
                    [state],
                    gamma,
                    f"z_S{number}",
                    thickness,
                    effective,
                    effective,
                    mean,
                    not number,
                    bool(number),
                )
            )
    return layers


def _strength_at_the_top(sheet: Sheet, soil: Soil) -> str:
    if not soil.gradient:
        return soil.c
    with sheet.using(c=soil.c, k=soil.gradient, y_k=soil.gradient_level):
        return sheet.step("c_u", "c + k * max(y_k + top, 0 m)", "kPa", "Undrained strength at its top")


def _descend(sheet: Sheet, layers: list[Layer], wet: bool) -> None:
    descent, (top, *lower) = Descent(sheet, Base(pad=False, wet=wet, inclined=True), layers), layers
    with (
        sheet.case("0"),
        sheet.using(phi=top.states[0].phi),
        sheet.using(gamma_c="gamma_c if phi > 0 deg else gamma_cu"),
    ):
        descent.pass_through(top, top.states[0])
    with sheet.table("Bearing on each lower layer", governing="u", columns=("q_R", "T", "R", "u")) as rows:
        for layer in lower:
            with sheet.row(layer.number, f"lower layer {layer.number}"):
                descent.resist(layer, layer.states[0])
                sheet.step("u", "V / R", "", "Utilisation")
    with sheet.over(rows):
        sheet.step("u", "max(u)", "", "Greatest utilisation")
