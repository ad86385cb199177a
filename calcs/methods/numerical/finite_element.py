"""Elasto-plastic finite elements: a strip or a circle pushed to failure, and the unit cell."""

from __future__ import annotations

from functools import partial
from typing import Annotated, Literal

from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.methods.numerical import element_figures, inputs, runs

_HOW = (
    "Six-node triangles of elastic, perfectly plastic Mohr–Coulomb soil, each step brought to "
    "equilibrium by Newton's method. "
)
_MESH = {"elements": ("", "Triangles in the mesh"), "unsettled": (("no", "yes"), "Ground at rest is beyond yield")}


@method("Finite element analysis")
def finite_element(
    sheet: Sheet,
    problem: Annotated[Literal["strip_footing", "circular_footing", "unit_cell"], "Problem"],
    base: inputs.Base = "rough",
    mesh: Annotated[Literal["coarse", "fine"], "Mesh"] = "coarse",
    bounds: Annotated[bool, "Limit analysis beside the result"] = True,
) -> None:
    """The load–settlement curve of a footing, or the settlement of a stone column's unit cell."""
    strip, cell = problem == "strip_footing", problem == "unit_cell"
    sheet.applies("base", not cell, "for a footing")
    sheet.applies("bounds", strip, "for a strip")
    sheet.assume(
        ("Plane strain" if strip else "Axisymmetry") + ", small strains, effective weights, and no tension cut-off.",
        "At rest, stone and soil have the same horizontal stress. Installing the columns changes nothing."
        if sheet.given("column_diameter")
        else "The ground starts at rest.",
    )
    with sheet.only(not cell, "for a footing"):
        sheet.input("footing_width", "B", "m", "Width or diameter of the footing", above=0, example="2 m")
        sheet.input("surcharge", "q", "kPa", "Surcharge beside the footing", at_least=0, default="0 kPa")
        sheet.input("model_depth", "Z", "m", "Depth to a rigid base", above=0, default="=10 * B", example="20 m")
    loaded = sheet.input(
        "pressure", "p", "kPa", "Pressure for the settlement", above=0, optional=not cell, example="100 kPa"
    )
    with sheet.only(cell, "for a unit cell"):
        sheet.input("area_ratio", "a", "", "Area of stone over the whole", at_least=0.01, at_most=0.9, example=0.25)
    roles = inputs.soils(sheet, deforming=True) | inputs.stone(sheet, True, in_rows=strip, required=cell)
    roles |= {"p": "p"} if loaded else {}
    sheet.figure(element_figures.draw_mesh, "The mesh, to the right of the centre line", lead=True)
    sheet.heading("Analysis")
    if cell:
        _unit_cell(sheet, roles, mesh == "fine")
    else:
        roles |= {"B": "B", "q": "q", "Z": "Z"}
        _footing(sheet, roles, not strip, base == "rough", mesh == "fine")
    if strip and bounds:
        _bounds(sheet, roles, base == "smooth")
    if loaded and not cell:
        _carried(sheet, strip and bounds)
    sheet.warn(
        "unsettled == 1",
        "The stresses at rest lie beyond yield, and the first step redistributes them: check soil_k0 and the unit weights.",
    )
    sheet.figure(element_figures.draw_curve, "Pressure against settlement")
    sheet.figure(
        element_figures.draw_plastic_zone, "The deformed shape, and in red the soil that is yielding, at the last step"
    )
    if not cell:
        sheet.figure(element_figures.draw_shearing, "Shear strain in the last step, which shows the failure surface")
    sheet.key_result("Collapse pressure", "{q_u}", optional=True)


def _footing(sheet: Sheet, roles: inputs.Roles, circular: bool, rough: bool, fine: bool) -> None:
    sheet.assume(
        "The footing is rigid and on the surface. Soil above its base counts only as a surcharge, from which settlement is measured.",
        "The mesh overstates a capacity: on the coarse one by about 2 % in uniform soil with cohesion or surcharge, and by about 7 % with weight alone.",
    )
    sheet.not_checked("any factor of safety", "consolidation and creep")
    sheet.refuse(
        "Z < B / 10 or Z > 100 * B", "model_depth", "it must lie between a tenth of the width and a hundred widths."
    )
    with sheet.over(range(1, sheet.count("layers"))):  # the last goes on downwards
        sheet.warn(
            "sum(h) >= Z", "A layer lies below the model's rigid base, at {Z}, and is left out: raise model_depth."
        )
    if "L" in roles:
        sheet.warn("L >= Z", "The columns reach the model's rigid base, at {Z}, and bear on it.")
    outputs = {
        "outcome": (runs.PUSH_OUTCOMES, "The load–settlement curve"),
        **_MESH,
        "q_reached": ("kPa", "Greatest pressure reached"),
        "w_reached": ("mm", "Settlement there"),
    }
    if "p" in roles:
        sheet.refuse("p <= q", "pressure", "it must exceed the surcharge, {q}.")
        outputs["settlement"] = ("mm", "Settlement under the pressure")
    run = partial(runs.push_footing, axisymmetric=circular, rough=rough, fine=fine)
    how = _HOW + "The footing is pushed down until the last fifth of the curve rises by less than 0.5 %."
    runs.simulate(sheet, run, roles, outputs, how, otherwise="no equilibrium was found under this pressure")
    sheet.step(
        "q_u",
        "q_reached",
        "kPa",
        "Ultimate bearing pressure",
        when="outcome == 0",
        otherwise="the curve has not peaked",
    )
    sheet.check("solved", "outcome == 0", "The curve has peaked")
    sheet.warn(
        "outcome == 1", "The curve was still rising at {q_reached} when the analysis ended. That is no capacity."
    )
    sheet.warn("outcome == 2", "The analysis stopped converging at {q_reached}. That is no capacity.")
    sheet.warn(
        "outcome == 0 and w_reached > B / 4",
        "The peak needs a settlement of {w_reached}, too much for small strains: settlement will govern.",
    )


def _carried(sheet: Sheet, bounded: bool) -> None:
    note = "The pressure is below collapse, with no factor of safety"
    if bounded:
        sheet.check("carried", "p < q_u and p < q_lower", note)
    else:
        sheet.check("carried", "p < q_u", note)
        sheet.warn(
            "0.9 * q_u <= p < q_u",
            "The pressure is within a tenth of q_u, and the mesh overstates that: the ground may collapse under it.",
        )


def _bounds(sheet: Sheet, roles: inputs.Roles, smooth: bool) -> None:
    sheet.assume(runs.BOUNDS_ASSUME + " They take no account of the rigid base.")
    outputs = runs.bound_outputs("q", "kPa", "the collapse pressure", "_bounds")
    run = partial(runs.bounds, kind="footing", name="q", smooth=smooth, width=0.03, tag="_bounds")
    runs.simulate(sheet, run, roles, outputs, runs.HOW_BOUNDED, otherwise="the analysis found no bounds")
    sheet.warn(
        "q_u > q_upper", "q_u, {q_u}, lies above the upper bound of {q_upper}: design from the lower bound, {q_lower}."
    )


def _unit_cell(sheet: Sheet, roles: inputs.Roles, fine: bool) -> None:
    sheet.assume("The cell is as deep as its column. Its side, its base and the rigid plate on it are smooth.")
    sheet.not_checked("settlement below the columns", "the rate of consolidation")
    sheet.step("r_e", "d / (2 * sqrt(a))", "m", "Radius of the cell")
    outputs = {
        "outcome": (("solved", "not converged"), "Outcome of the analysis"),
        **_MESH,
        "settlement": ("mm", "Settlement under the pressure"),
        "m_s": ("", "Share of the load on the column, at the top"),
    }
    run = partial(runs.load_cell, fine=fine)
    how = _HOW + "The pressure is applied in ten steps."
    runs.simulate(sheet, run, roles | {"r_e": "r_e"}, outputs, how, otherwise="the analysis did not converge")
    sheet.step("stress_ratio", "m_s / a / ((1 - m_s) / (1 - a))", "", "Stress in the column over that in the soil")
    sheet.check("solved", "outcome == 0", "The analysis converged")
    sheet.warn("outcome != 0", "The analysis did not converge, and gives no settlement.")
