"""Punching round the column."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import AbstractContextManager
from functools import partial

from calcs.core.public.sheet import Sheet
from calcs.core.units.unit import Value
from calcs.methods.footing.combinations import Case
from calcs.methods.footing.concrete.actions import net_pressure, plane_of
from calcs.methods.footing.footing import ACROSS, SIDES, Footing
from calcs.methods.footing.resultant import adding
from calcs.methods.theory.concrete.aci318 import ACI
from calcs.methods.theory.concrete.eurocode2 import EC2, shear_strength
from calcs.simulation.base_pressure import mean_inside

_SHARE_BY_SHEAR = ((0.5, 0.45), (1, 0.6), (2, 0.7), (3, 0.8))  # k, against c_1 / c_2


def check_punching(sheet: Sheet, footing: Footing, cases: Sequence[Case]) -> None:
    sheet.step("d", "(d_B + d_L) / 2", "mm", "Mean effective depth")
    (_to_eurocode if footing.eurocode else _to_aci)(sheet, footing, cases)


def _finish(sheet: Sheet, resistance: str, ref: str) -> None:
    sheet.step("v_punching", "v_P", "MPa", "Punching stress")
    sheet.step("v_R_punching", resistance, "MPa", "Punching resistance")
    sheet.step("u_punching", "v_punching / v_R_punching", "", "Utilisation in punching")
    sheet.check("punching", "u_punching <= 1", "Punching", ref)


def _column_actions(sheet: Sheet, footing: Footing) -> None:
    loads = footing.loads
    with adding(sheet, loads.each):
        sheet.step("N", "sum(f * V)", "kN", "Force in the column")
    for axis in loads.axes:
        with adding(sheet, loads.each, M=f"M_{axis}", H=f"H_{axis}"):
            sheet.step(
                f"M_c{axis}", "abs(sum(f * M) + sum(f * H) * (h - t))", "kN*m", f"Its moment along the {SIDES[axis]}"
            )


def _each_moment(sheet: Sheet, footing: Footing, *names: str) -> AbstractContextManager[None]:
    """`with` block: `sum` takes a term for each side that has a moment M, with these names of that side."""
    return sheet.over({"M": f"M_c{axis}", **{name: f"{name}_{axis}" for name in names}} for axis in footing.loads.axes)


def _mean_pressure(axes: Sequence[str], *values: Value) -> dict[str, Value]:
    width, length, core_width, core_length, reach, centre, *rises = values
    core, reaches = (core_width / width, core_length / length), (2 * reach / width, 2 * reach / length)
    return {"p_in": mean_inside(plane_of(axes, "B", centre, rises), core, reaches)}


def _square_cornered(axes: Sequence[str], *values: Value) -> dict[str, Value]:
    return _mean_pressure(axes, *values[:4], 0.0, *values[4:])


def _reduced_force(sheet: Sheet, footing: Footing, area: str, core: Sequence[str]) -> None:
    """`core` is the rectangle inside the perimeter, with the distance to the perimeter if its corners are round."""
    axes, mean = footing.loads.axes, "p_0"
    if axes:
        outputs = {(mean := "p_in"): ("kPa", "Mean base pressure inside the perimeter")}
        function = partial(_mean_pressure if len(core) > 2 else _square_cornered, axes)
        needs = ["B", "L", *core, "p_0", *(f"p_{axis}" for axis in axes)]
        sheet.compute(function, needs, outputs, "It is p_0, unless part of that area lifts.", arrays=True)
    sheet.step("A_in", area, "m^2", "Area inside the perimeter")
    with sheet.using(p=mean):
        sheet.step(
            "V_red", "abs(N - (p - g) * A_in)", "kN", "The column's force, less the net pressure inside the perimeter"
        )


def _perimeter(sheet: Sheet, footing: Footing) -> None:
    """At the distance a from the column."""
    sheet.step("u_a", "2 * (c_B + c_L) + 2 * pi * a", "m", "Perimeter", f"{EC2} 6.4.2")
    for axis in footing.loads.axes:
        with sheet.using(c_1=f"c_{axis}", c_2=f"c_{ACROSS[axis]}"):
            formula = "c_1^2 / 2 + c_1 * c_2 + 2 * c_2 * a + 4 * a^2 + pi * a * c_1"
            sheet.step(f"W_{axis}", formula, "m^2", f"Its modulus for a moment along the {SIDES[axis]}", f"{EC2} 6.4.3")


def _to_eurocode(sheet: Sheet, footing: Footing, cases: Sequence[Case]) -> None:
    ref = f"{EC2} 6.4.4"
    sheet.step("rho", "sqrt(rho_B * rho_L)", "", "Steel ratio")
    with shear_strength(sheet):
        sheet.step("v_Rd_c", "v_c", "MPa", "Shear strength without links", ref)
    for axis in footing.loads.axes:
        ratio, note = (
            f"min(max(c_{axis} / c_{ACROSS[axis]}, 0.5), 3)",
            f"Share of the moment along the {SIDES[axis]} that shear takes",
        )
        sheet.lookup(f"k_{axis}", ratio, "", _SHARE_BY_SHEAR, "", note, f"{EC2} table 6.1")
    sheet.step("a_max", "min(2 * d, l_B, l_L)", "mm", "Furthest perimeter: at 2d, or at the nearest edge")
    with sheet.case("P"), sheet.worst("n", "v * a", cases, "Combination for punching"):
        net_pressure(sheet, footing)
        _column_actions(sheet, footing)
        note = "Distance from the column to the critical perimeter"
        between, borne = ("a_max / 100", "a_max"), "abs(p_0) >= 0 kPa"  # false where p_0 has no value
        with sheet.search("a", "minimum", "-v * a", between, "mm", note, ref, points=17, precision=0.004, when=borne):
            _perimeter(sheet, footing)
            _reduced_force(sheet, footing, "c_B * c_L + 2 * a * (c_B + c_L) + pi * a^2", ["c_B", "c_L", "a"])
            with _each_moment(sheet, footing, "k", "W"):
                sheet.step("v", "(V_red / u_a + sum(k * M / W)) / d", "MPa", "Shear stress on the perimeter", ref)
    _finish(sheet, "v_Rd_c * 2 * d / a_P", ref)

    ref = f"{EC2} 6.4.5"
    with sheet.case("Pf"), sheet.worst("n", "v", cases, "Combination for punching at the face"):
        _column_actions(sheet, footing)
        if footing.loads.axes:
            with sheet.using(a="2 * d"):
                _perimeter(sheet, footing)
        with _each_moment(sheet, footing, "k", "W"):
            formula = "(abs(N) + u_a * sum(k * M / W)) / (2 * (c_B + c_L) * d)"
            sheet.step("v", formula, "MPa", "Shear stress at the face, with the perimeter at 2d for the moments", ref)
    sheet.step("v_Rd_max", "0.4 * 0.6 * (1 - f_c / 250 MPa) * f_cd", "MPa", "Stress that crushes the struts", ref)
    sheet.step("u_punching_face", "v_Pf / v_Rd_max", "", "Utilisation at the face")
    sheet.check("punching_face", "u_punching_face <= 1", "Punching at the column's face", ref)


def _to_aci(sheet: Sheet, footing: Footing, cases: Sequence[Case]) -> None:
    for axis in SIDES:
        sheet.step(
            f"b_{axis}",
            f"c_{axis} + d",
            "mm",
            f"Side of the perimeter at d/2, along the {SIDES[axis]}",
            f"{ACI} 22.6.4.1",
        )
    sheet.step("b_0", "2 * (b_B + b_L)", "mm", "Perimeter")
    for axis in footing.loads.axes:
        with sheet.case(axis), sheet.using(b_1=f"b_{axis}", b_2=f"b_{ACROSS[axis]}"):
            note = f"Share of the moment along the {SIDES[axis]} that shear takes"
            sheet.step("gamma_v", "1 - 1 / (1 + 2 / 3 * sqrt(b_1 / b_2))", "", note, f"{ACI} 8.4.4.2")
            sheet.step(
                "J", "d * b_1^3 / 6 + b_1 * d^3 / 6 + d * b_2 * b_1^2 / 2", "m^4", "Polar moment of the perimeter"
            )
    with sheet.case("P"), sheet.worst("n", "v", cases, "Combination for punching"):
        net_pressure(sheet, footing)
        _column_actions(sheet, footing)
        _reduced_force(sheet, footing, "b_B * b_L", ["b_B", "b_L"])
        with _each_moment(sheet, footing, "gamma_v", "b", "J"):
            formula = "V_red / (b_0 * d) + sum(gamma_v * M * b / (2 * J)) if b_B < B and b_L < L else 0"
            sheet.step(
                "v",
                formula,
                "MPa",
                "Shear stress, if the perimeter lies on the base",
                jumps="the perimeter leaves the base",
            )
    sheet.step("beta", "max(c_B, c_L) / min(c_B, c_L)", "", "Shape of the column")
    _finish(sheet, "0.75 * min(0.33, 0.17 * (1 + 2 / beta), 0.083 * (2 + 40 * d / b_0)) * f_v", f"{ACI} 22.6.5.2")
