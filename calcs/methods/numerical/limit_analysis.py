"""Lower and upper bounds on the collapse of a strip footing, a vertical cut or a wall."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Annotated, Literal

from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.methods.numerical import bound_figures, inputs, runs
from calcs.simulation.mesh import MAX_ELEMENTS

if TYPE_CHECKING:
    from calcs.simulation.limit_analysis.collapse import Kind

_SOUGHT = {
    "strip_footing": ("q", "kPa", "the collapse pressure"),
    "vertical_cut": ("H", "m", "the critical height"),
    "wall": ("P", "kN/m", "the horizontal thrust"),
}


@method("Limit analysis")
def limit_analysis(
    sheet: Sheet,
    problem: Annotated[Literal["strip_footing", "vertical_cut", "wall"], "Problem"],
    base: inputs.Base = "rough",
    side: Annotated[Literal["passive", "active"], "Side of the wall"] = "passive",
) -> None:
    """Rigorous lower and upper bounds on a collapse load, and the failure surface that it finds."""
    footing, cut, wall = (problem == name for name in _SOUGHT)
    sheet.applies("base", footing, "for a footing")
    sheet.applies("side", wall, "for a wall")
    sheet.assume(runs.BOUNDS_ASSUME)
    roles = _inputs(sheet, footing, cut, wall)
    sheet.not_checked("any factor of safety: these are loads at collapse", "movement before collapse")

    name, unit, what = _SOUGHT[problem]
    kind: Kind = "footing" if footing else "cut" if cut else side
    run = partial(runs.bounds, kind=kind, name=name, smooth=base == "smooth")
    sheet.heading("Bounds")
    runs.simulate(
        sheet,
        run,
        roles,
        runs.bound_outputs(name, unit, what),
        runs.HOW_BOUNDED,
        otherwise="the analysis found no bounds",
    )
    with sheet.using(lower=f"{name}_lower", upper=f"{name}_upper"):
        sheet.step("gap", "(upper - lower) / abs((upper + lower) / 2)", "percent", "Width of the bracket")
    sheet.check("solved", "outcome == 0", "The analysis found its bounds")
    sheet.warn("outcome != 0", "The limit analysis found no bounds, and gives no collapse load.")
    sheet.warn(
        "gap > gap_req",
        "The bounds hold, but are {gap} apart: refinement ended at {elements} triangles, short of the {gap_req} sought.",
    )
    if wall and side == "active":
        with inputs.over_soils(sheet, sheet.count("layers")):
            sheet.warn(
                "max(c) > 0 kPa",
                "No tension crack opens in this model, so with cohesion the active thrust is too low for design.",
            )
    bound_figures.add_figures(sheet, (what.removeprefix("the ").capitalize(), unit), lead=True)
    sheet.key_result("Collapse pressure", "from {q_lower} to {q_upper}", optional=True)
    sheet.key_result("Thrust at collapse", "between {P_lower} and {P_upper}", optional=True)


def _inputs(sheet: Sheet, footing: bool, cut: bool, wall: bool) -> inputs.Roles:
    with sheet.only(footing, "for a footing"):
        sheet.input("footing_width", "B", "m", "Width of the footing", above=0, example="2 m")
    with sheet.only(wall, "for a wall"):
        sheet.input("height", "H", "m", "Height of the wall", above=0, example="4 m")
        sheet.input("wall_friction", "delta", "deg", "Wall friction", at_least=0, default="0 deg")
    roles = inputs.soils(sheet, deforming=False, may_be_layered=not cut)
    sheet.input("surcharge", "q", "kPa", "Surcharge on the ground", at_least=0, default="0 kPa")
    with sheet.only(footing, "for a footing"):
        roles |= inputs.stone(sheet, deforming=False, in_rows=True)
    sheet.input("bracket", "gap_req", "percent", "Width of bracket sought", above=0, at_most=50, default="1 percent")
    sheet.input(
        "max_elements", "N_max", "", "Refinement ends beyond this many triangles",
        whole=True, at_least=1, at_most=MAX_ELEMENTS // 2, default=runs.USUAL_ELEMENTS,
    )  # fmt: skip
    roles |= {"q": "q", "width": "gap_req", "most": "N_max"}
    if footing:
        sheet.assume(
            "The footing is rigid, on the surface, and moves straight down. Soil above its base counts only as a surcharge."
        )
        return roles | {"B": "B"}
    if cut:
        sheet.assume(
            "The cut is unsupported, and does not fail below its toe. No tension crack opens, which overstates the height."
        )
        sheet.refuse("c == 0 kPa", "soil_cohesion", "no vertical cut stands without cohesion.")
        sheet.refuse("gamma == 0 kN/m^3", "soil_unit_weight", "a cut in weightless soil has no critical height.")
        sheet.refuse(
            "c > 0 kPa and q >= 2 * c * tan(45 deg + phi / 2)",
            "surcharge",
            "it crushes the soil, so that no height stands.",
        )
        return roles
    sheet.assume(
        "The wall is rigid and vertical, has no adhesion, and moves horizontally without turning. "
        "The ground is level, and is held fast on the line below the wall."
    )
    for number in range(1, max(sheet.count("layers"), 1) + 1):
        with sheet.using(phi=roles[f"phi_{number}"]), sheet.over(range(1, number)):
            sheet.refuse(
                "delta > phi and sum(h) < H", "wall_friction", "it cannot exceed the soil's friction angle, {phi}."
            )
    return roles | {"H": "H", "delta": "delta"}
