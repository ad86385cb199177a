"""First yield and progressive shear failure of a railway subgrade."""

from __future__ import annotations

from functools import partial
from typing import Annotated, Literal

import numpy as np

from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.core.units.unit import Value
from calcs.methods.railway import subgrade_figures
from calcs.methods.theory.terms import without
from calcs.simulation.railway.progressive_shear import OUTCOMES, SPREAD_PEAK_AT, Ground, simulate

_PUBLISHED = (
    ("soil_phi", "phi", "17 deg", "25 deg"),
    ("soil_cohesion", "c_apparent", "1 kPa", "10 kPa"),
    ("K_0", "K_0", "0.25", "0.40"),
    ("K_r", "K_r", "0.05", "0.35"),
)


def _li(equation: str) -> str:
    return f"Li (2020) {equation}"


@method("Progressive shear of a railway subgrade")
def progressive_shear(
    sheet: Sheet,
    load_shape: Annotated[Literal["point", "spread"], "Shape of the train's load"],
    K_0_method: Annotated[Literal["given", "jaky", "massarsch"], "Source of the coefficient at rest"] = "given",
) -> None:
    """Unsaturated strength, first yield and the critical K_0; then failure element by element."""
    _inputs(sheet, load_shape, K_0_method)
    _limits(sheet, load_shape)
    _strength(sheet, K_0_method)
    _first_yield(sheet, load_shape)
    sheet.figure(
        subgrade_figures.draw_stress,
        "Stress against strength under the peak of the load. In this model the load does not spread with depth",
    )

    sheet.heading("Progressive failure")
    outputs = {
        "outcome": (OUTCOMES, "How the run ends"),
        "failed_elements": ("", "Elements that fail, as the source counts them"),
        "load_percent": ("", "Load at the end, in per cent; 200 is a cap, not a capacity"),
        "slip_depth": ("mm", "Depth of the slip path"),
        "lambda_1": ("", "Load ratio at which the next element after the first fails"),
        "p_1": ("kPa", "The train's pressure over that element"),
    }
    how = (
        "From first yield the load ratio rises in steps of 0.0001. Each failed element passes its unbalanced shear to "
        "the next, which fails and turns as worked below, until the path reaches the surface, the ratio passes 2, or 200 elements have failed."
    )
    sheet.compute(
        partial(_simulate, load_shape == "spread"),
        subgrade_figures.GROUND,
        outputs,
        how,
        _li("ch. 4 and its program"),
        arrays=True,
    )
    _first_element(sheet)
    sheet.figure(subgrade_figures.draw_front, "The slip path, coloured by the load at which each element failed")
    sheet.figure(
        subgrade_figures.draw_progress, "The section with its load, and the load against the number of failed elements"
    )
    sheet.heading("Parameter studies")
    for symbols in (("phi", "c_apparent"), ("K_0", "K_r")):
        sheet.figure(partial(subgrade_figures.draw_paths, symbols=symbols), "Slip paths as one parameter varies")
    sheet.figure(
        subgrade_figures.draw_final_loads,
        "The load at the end of the run as one parameter varies. 200 % is a cap, not a capacity",
    )
    sheet.figure(subgrade_figures.draw_critical_k_0, "The least coefficient at rest that avoids first yield")
    sheet.key_result("Share of the load at first yield", "{yield_ratio}")


def _inputs(sheet: Sheet, load_shape: str, source: str) -> None:
    sheet.input("soil_phi", "phi", "deg", "Friction angle", at_least=0, at_most=60, example="25 deg")
    sheet.input("soil_cohesion", "c", "kPa", "Effective cohesion", at_least=0, usual=(0, 1000), example="10 kPa")
    sheet.input("K_r", "K_r", "", "Residual friction coefficient", at_least=0, example=0.1)
    sheet.input("soil_unit_weight", "gamma", "kN/m^3", "Unit weight", above=0, usual=(3, 27), default="15.3036 kN/m^3")
    with sheet.only(source == "given", "without K_0_method"):
        sheet.input("K_0", "K_0", "", "Coefficient at rest", above=0, at_most=1, example=0.38)
    with sheet.only(source == "jaky", 'with K_0_method = "jaky"'):
        sheet.input("OCR", "OCR", "", "Overconsolidation ratio", at_least=1, default=1)
    with sheet.only(source == "massarsch", 'with K_0_method = "massarsch"'):
        sheet.input(
            "plasticity_index", "PI", "", "Plasticity index, as a plain number such as 25", at_least=0, example=25
        )
        sheet.warn("0 < PI < 1", "plasticity_index is {PI}: it should be a plain number such as 25, not a percentage.")
    sheet.input("suction", "psi", "kPa", "Matric suction", at_least=0, default="0 kPa")
    by_angle = sheet.input(
        "phi_b", "phi_b", "deg", "Friction angle for suction", at_least=0, optional=True, example="15 deg"
    )
    if by_angle:
        sheet.refuse("phi_b > phi", "phi_b", "it cannot exceed the friction angle, {phi}.")
    with sheet.only(not by_angle, "without phi_b"):
        sheet.input("saturation", "S", "", "Degree of saturation", at_least=0, at_most=1, default=1)
        sheet.input("kappa", "kappa", "", "Fitting exponent on the saturation", above=0, default=1)
    sheet.input("peak_pressure", "p", "kPa", "Peak pressure from the train", above=0, example="207 kPa")
    sheet.input(
        "ballast_unit_weight",
        "gamma_b",
        "kN/m^3",
        "Unit weight of the ballast",
        above=0,
        usual=(3, 27),
        default="19.62 kN/m^3",
    )
    sheet.input("ballast_thickness", "h_b", "m", "Thickness of the ballast", above=0, default="0.5 m")
    sheet.input("ballast_width", "w", "m", "Width of the ballast at the top", above=0, default="3.5 m")
    sheet.input("element_size", "e", "m", "Length of an element", above=0, default="0.02 m")
    sheet.heading("Strength")
    with sheet.only(load_shape == "point", "for a point load"):
        sheet.input(
            "load_position",
            "x_0",
            "m",
            "Place of the load, from the centre of the track",
            at_least=0,
            default="=w / 2",
            example="1.75 m",
        )


def _limits(sheet: Sheet, load_shape: str) -> None:
    sheet.assume(
        "The major stress is vertical and the minor is K_0 times it, the train's load included. That load does not spread with depth.",
        "The slip path, the count of elements and the final load are illustrative, and decide no check. They have no experimental "
        "validation, and do not converge: the mechanism shrinks with the element.",
        "Along the path, stresses are resolved like forces, not by Mohr's circle. There is no displacement, cycling or pore pressure.",
        "First yield is checked at the surface only, with no factor of safety. It is very sensitive as K_0 nears the active coefficient.",
        "The critical K_0 uses θ = 45° + φ/2. The source's table 5-12 uses 45° + φ, and its values are unsafe by a factor of 1.5 to 3.6.",
        "The spread of the load is that of one published track, whatever the ballast given here."
        if load_shape == "spread"
        else "The pressure of a point load is an assumption: the source takes about twice the peak of a spread one.",
    )
    sheet.not_checked("bearing capacity")
    sheet.warn(
        None,
        "Passing first yield is not a bearing check: any K_0 at or above the active coefficient passes under any load. "
        "Pair it with the subgrade_pressure check of track_loads.",
    )


def _strength(sheet: Sheet, source: str) -> None:
    cohesion = "c + psi * tan(phi_b)" if sheet.given("phi_b") else "c + psi * S^kappa * tan(phi)"
    sheet.step("c_apparent", cohesion, "kPa", "Cohesion with suction", _li("4.3"))
    sheet.warn(
        "c_apparent > c",
        "The strength relies on suction, which vanishes on wetting: the cohesion would fall from {c_apparent} to {c}.",
    )
    if source == "jaky":
        sheet.step("K_0", "(1 - sin(phi)) * OCR^sin(phi)", "", "Coefficient at rest", _li("3.10, 3.11"))
    elif source == "massarsch":
        sheet.step("K_0", "0.44 + 0.42 * PI / 100", "", "Coefficient at rest", _li("3.12"))
    if source != "given":
        key = "OCR" if source == "jaky" else "plasticity_index"
        sheet.refuse("K_0 > 1", key, "it gives K_0 = {K_0}, but the model needs the major stress to be vertical.")
    for key, symbol, low, high in _PUBLISHED:
        sheet.warn(
            f"{symbol} < {low} or {symbol} > {high}",
            f"{key} is {{{symbol}}}, outside the published runs' {low} to {high}.",
        )
    sheet.step("theta", "45 deg + phi / 2", "deg", "Slope of the failure plane", _li("4.6"))
    sheet.step("N", "tan(theta)^2", "", "Ratio of principal stresses at failure, without cohesion")
    sheet.step("sigma_c", "2 * c_apparent * tan(theta)", "kPa", "Unconfined strength", _li("4.7"))


def _static_stress(sheet: Sheet, name: str, note: str) -> None:
    """At x from the centre of the track, and z below the top of the subgrade."""
    sheet.step(name, "gamma_b * min(max(h_b - (x - w / 2) / 2, 0 m), h_b) + gamma * z", "kPa", note)


def _first_yield(sheet: Sheet, load_shape: str) -> None:
    sheet.heading("First yield")
    if load_shape == "spread":
        sheet.step("x_0", f"{SPREAD_PEAK_AT} m", "m", "Place of the peak, from the centre of the track")
    with sheet.using(x="x_0"), without(sheet, "z"):
        _static_stress(sheet, "sigma_static", "Weight of the ballast there, with shoulders at 2 to 1")
    sheet.step("sigma_1", "sigma_static + p", "kPa", "Major stress under the train", _li("4.8"))
    sheet.step(
        "sigma_yield",
        "sigma_c / (1 - K_0 * N)",
        "kPa",
        "Major stress at yield",
        _li("4.7, 4.9"),
        when="K_0 * N < 1",
        otherwise="never yields",
    )
    sheet.step("yield_ratio", "(sigma_yield - sigma_static) / p", "", "Share of the train's load at first yield")
    sheet.step(
        "K_0_critical",
        "max(0, (sigma_1 - sigma_c) / (sigma_1 * N))",
        "",
        "Least K_0 that avoids yield",
        _li("5.3.3, corrected"),
    )
    sheet.text(
        "The two checks are one inequality seen two ways. The first is σ₁ ≤ σ_yield, written so that it also holds for soil that never yields."
    )
    sheet.check("first_yield", "sigma_1 * (1 - K_0 * N) <= sigma_c", "First yield")
    sheet.check("confinement", "K_0 >= K_0_critical", "Confinement")


def _simulate(spread: bool, *values: Value) -> dict[str, Value]:
    arrays = np.broadcast_arrays(*values)
    shape, ground = arrays[0].shape, Ground(*(array.ravel() for array in arrays))
    chains = simulate(ground, spread)
    results = {
        "outcome": chains.outcome,
        "failed_elements": chains.elements,
        "load_percent": np.floor(100 * chains.load),
        "slip_depth": chains.depth,
        "lambda_1": chains.failed_at[1],
        "p_1": ground.pressure(chains.x[1], spread),
    }
    return {name: array.reshape(shape) for name, array in results.items()} | {"ground": ground, "spread": spread}


def _first_element(sheet: Sheet) -> None:
    sheet.heading("The first element, worked in full")
    sheet.step("lambda", "lambda_1", "", "Load ratio", when="lambda_1 >= 0", otherwise="no second element fails")
    sheet.step("a_0", "90 deg - theta", "deg", "Heading of the first element from the vertical", _li("4.16"))
    sheet.step("s_0", "sigma_static + lambda * p", "kPa", "Vertical stress on it")
    sheet.step("sigma_n", "s_0 * sin(a_0) + K_0 * s_0 * cos(a_0)", "kPa", "Normal stress", _li("4.10"))
    sheet.step("tau", "s_0 * cos(a_0) - K_0 * s_0 * sin(a_0)", "kPa", "Shear stress", _li("4.12"))
    sheet.step("u", "tau - K_r * sigma_n", "kPa", "Shear that its residual friction cannot hold", _li("4.11, 4.13"))
    sheet.step("x_1", "x_0 + e * sin(a_0)", "m", "Start of the next element, outwards")
    sheet.step("z_1", "e * cos(a_0)", "m", "Its depth")
    with sheet.using(x="x_1", z="z_1"):
        _static_stress(sheet, "S_1", "Static stress there")
    sheet.step("s_1", "S_1 + lambda * p_1", "kPa", "Vertical stress there")
    sheet.step("s_h", "K_0 * s_1 + u * sin(a_0)", "kPa", "Horizontal component, with the shear passed on")
    sheet.step("s_v", "s_1 + u * cos(a_0)", "kPa", "Vertical component")
    sheet.step("alpha", "atan2(s_h, s_v)", "deg", "Lean of their resultant", _li("4.17"))
    sheet.step("s_major", "sqrt(s_h^2 + s_v^2)", "kPa", "Major stress", _li("4.14"))
    sheet.step(
        "s_minor",
        "s_1 * sin(alpha) + K_0 * s_1 * cos(alpha) - u * sin(a_0 - alpha)",
        "kPa",
        "Minor stress",
        _li("4.15, corrected"),
    )
    sheet.step("s_limit", "N * s_minor + sigma_c", "kPa", "What the major stress has now passed", _li("4.7"))
    sheet.step("a_1", "alpha + a_0", "deg", "Heading of the next element")
