"""`spread_footing`: the order of the calculation."""

from __future__ import annotations

from functools import partial
from typing import Annotated, Literal

from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.methods.footing import bearing, design_cases, doubts, figures, listings, stability
from calcs.methods.footing.combinations import Combinations, combinations
from calcs.methods.footing.concrete.design import design_concrete
from calcs.methods.footing.equilibrium import check_equilibrium
from calcs.methods.footing.footing import Code, Footing
from calcs.methods.footing.ground import cone
from calcs.methods.footing.ground import figures as ground_figures
from calcs.methods.footing.ground.layers import base_stresses, layer_depths, one_soil, typed_layers
from calcs.methods.footing.ground.settlement import settlement
from calcs.methods.footing.inputs import can_tip, footing_inputs
from calcs.methods.footing.load_inputs import load_inputs
from calcs.methods.footing.pressure import service_pressure
from calcs.methods.footing.resultant import own_weight
from calcs.methods.theory.eurocode7 import sets_in_words
from calcs.methods.theory.layered_bearing import Layer

CodeOption = Annotated[Code, "Design code"]
ShapeOption = Annotated[Literal["pad", "strip"], "Shape; a strip's loads are per length"]


@method("Spread footing")
def spread_footing(sheet: Sheet, code: CodeOption, shape: ShapeOption = "pad") -> None:
    """A pad or a strip to Eurocode 7 or ASCE 7-16: bearing, stability, settlement and concrete.

    The loads are `permanent_load` and its like, or a list of named `loads`, which are combined.
    The ground is one soil, typed `layers` or a cone `profile`; a small job may give only an `allowable_pressure`.
    `settlement_limit` asks for the settlement, and `column_width` for the concrete.
    """
    footing = footing_inputs(sheet, code, shape == "pad", load_inputs)
    found = combinations(sheet, footing)
    if footing.eurocode:
        sheet.absent("F", value=1)
    _assumptions(sheet, footing)

    sheet.heading("Soil and loads")
    layers = _ground(sheet, footing)
    sheet.figure(
        partial(figures.draw_section, footing=footing, layers=layers),
        figures.section_caption(footing, layers),
        lead=True,
    )
    by_case = footing.bears and not footing.loads.named
    if layers:
        sheet.heading("Bearing")
        (design_cases.bearing_by_case if by_case else bearing.bearing_by_combination)(sheet, footing, layers, found)
    service_pressure(sheet, footing, found.service)
    _stability(sheet, footing, layers, found, by_case and code != "EC7-DA2*")
    if footing.soil.settles:
        settlement(sheet, footing)
    if footing.reinforced:
        design_concrete(sheet, footing, found.concrete)
    if footing.pad and (footing.loads.axes or footing.reinforced):
        sheet.figure(partial(figures.draw_plan, footing=footing), figures.plan_caption(footing))
    listings.list_combinations(sheet, footing, found)
    _not_checked(sheet, footing, layers)
    sheet.key_result("Footing", "{B} by {L}, {t} thick" if footing.pad else "{B} wide, {t} thick")
    sheet.key_result("Design load", "{V_d}, against a resistance of {R_d}", optional=True)
    sheet.key_result("Greatest pressure in service", "{q_max}", optional=True)
    sheet.key_result("Settlement", "{s}", optional=True)
    for axis in "BL":
        bars = f"{{d_b}} at {{s_bar_{axis}}}"
        sheet.key_result(
            f"Bars along {axis}", bars, when=f"s_bar_{axis} > 0 mm", otherwise="no spacing will do", optional=True
        )


def _ground(sheet: Sheet, footing: Footing) -> list[Layer]:
    """The layers whose bearing is checked."""
    soil = footing.soil
    if soil.strata or soil.settles:
        sheet.step("B_min", "min(B, L)" if footing.pad else "B", "m", "Shorter side")
    layer_depths(sheet, soil)
    own_weight(sheet, footing)
    if soil.strata:
        cone.survey(sheet, soil.strata)
    if not (footing.bears or soil.settles):
        return []
    overburdens = base_stresses(sheet, soil)
    if not footing.bears:
        return []
    if soil.layers:
        return typed_layers(sheet, soil)
    if not soil.strata:
        return one_soil(sheet, soil, overburdens)
    layers = cone.cone_layers(sheet, soil, soil.strata)
    sheet.figure(partial(ground_figures.list_averaged, strata=soil.strata), "The readings of the first layer")
    sheet.figure(
        partial(ground_figures.draw_strata, strata=soil.strata, layers=layers),
        "The profile, its layers and their strengths",
    )
    return layers


def _stability(sheet: Sheet, footing: Footing, layers: list[Layer], found: Combinations, by_case: bool) -> None:
    if footing.bears or can_tip(footing):
        sheet.heading("Stability")
    if by_case and layers:
        design_cases.sliding_by_case(sheet, footing, layers)
        design_cases.eccentricity_by_case(sheet, footing)
    else:
        if layers or (footing.loads.pushed and sheet.given("base_friction")):
            stability.sliding_by_combination(sheet, footing, layers, found)
        if footing.eurocode and (layers or can_tip(footing)):
            stability.eccentricity_by_combination(sheet, footing, found)
    if can_tip(footing):
        check_equilibrium(sheet, footing, found)
    doubts.warn_of_the_first_load(sheet, footing)
    doubts.warn_of_sliding_below(sheet, footing, layers)


def _assumptions(sheet: Sheet, footing: Footing) -> None:
    loads = footing.loads
    sheet.assume(
        "A rigid footing with a rough base, under level ground. The footing and the soil on it, less the water's uplift, "
        "count as permanent load from the structure."
    )
    if footing.eurocode and footing.bears:
        sheet.assume(sets_in_words(footing.code))
    if loads.named:
        rule = "EN 1990 (6.10)" if footing.eurocode else "ASCE 7-16"
        sheet.assume(
            f"Loads combine by {rule}. Each variable load is tried present and absent, and each check takes its own worst combination."
        )
    elif loads.axes:
        sheet.assume("Horizontal loads and moments along one side all act the same way.")
    if loads.axes:
        sheet.assume("The soil beside the footing resists no horizontal load or moment.")
    if footing.tilted:
        sheet.warn(
            "alpha > 0 deg",
            "The loads are taken as normal and parallel to the tilted base. A truly vertical load also pushes along it, "
            "which lowers the resistance sharply: resolve the loads into those two directions.",
        )
    if not footing.soil.wet:
        sheet.assume("The water table is well below the base.")


def _not_checked(sheet: Sheet, footing: Footing, layers: list[Layer]) -> None:
    soil = footing.soil
    clays = [(layer, state) for layer, state in bearing.states_of(layers) if not state.drained]
    if clays and not soil.settles:
        with sheet.over({"there": state.applies} for _, state in clays):
            sheet.warn(
                "max(1 if there else 0) > 0",
                "The settlement of the clay is not checked, and it may govern: give settlement_limit, with layers or a profile.",
            )
    if not soil.strata and any(len(layer.states) == 1 for layer, _ in clays):
        sheet.not_checked("the drained state of the clay")
    if not footing.bears:
        sheet.not_checked("the bearing resistance behind the allowable pressure")
    sheet.not_checked(
        *(
            ("anchorage", "starter bars", "cracking", "bearing under the column")
            if footing.reinforced
            else ("the strength of the footing",)
        )
    )
    sheet.not_checked(*(("tilt", "creep and immediate settlement of clay") if soil.settles else ("settlement",)))
    sheet.not_checked("neighbouring footings", "overall stability", "earthquakes")
