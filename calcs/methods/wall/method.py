"""`retaining_wall`: the order of the calculation."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Annotated, Literal

from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.methods.slope.walls.inputs import OverallStability, overall_inputs
from calcs.methods.theory.combinations import FactorTable
from calcs.methods.theory.concrete.inputs import Code
from calcs.methods.theory.earthquake import warn_of_pervious_fill
from calcs.methods.theory.soil import ONE_STRENGTH
from calcs.methods.wall import doubts, limit_states, rows, safety_factors
from calcs.methods.wall.drawings import figures
from calcs.methods.wall.drawings.section_figure import draw_section
from calcs.methods.wall.forces import geometry, water
from calcs.methods.wall.inputs import wall_inputs
from calcs.methods.wall.members.design import design_members, without_concrete
from calcs.methods.wall.members.inputs import member_inputs
from calcs.methods.wall.overall import check_the_ground
from calcs.methods.wall.proposal import first_section, warn_of_proportions
from calcs.methods.wall.resultant import Model, base_pressure, characteristic_model, sums
from calcs.methods.wall.stem import stem_of
from calcs.methods.wall.thrust import foot_pressures, key_plane, key_thrust, passive_resistance
from calcs.methods.wall.wall import BY_SAFETY_FACTORS, Wall

WallKind = Literal["cantilever", "gravity", "semi_gravity", "counterfort"]
StabilityCode = Literal["factors_of_safety", "EC7-DA1", "EC7-DA2", "EC7-DA2*", "EC7-DA3", "AASHTO"]
MemberLoads = Literal["load_factor", "combinations"]


@method("Concrete retaining wall", propose=first_section)
def retaining_wall(
    sheet: Sheet,
    kind: Annotated[WallKind, "Kind of wall"] = "cantilever",
    theory: Annotated[Literal["rankine", "coulomb", "at_rest"], "Earth pressure theory"] = "rankine",
    code: Annotated[StabilityCode, "Stability is checked by"] = "factors_of_safety",
    use_passive: Annotated[bool, "Passive resistance counts against sliding"] = True,
    concrete_code: Annotated[Code, "Code for the members, if they are designed"] = "ACI318",
    props: Annotated[Literal["none", "top", "top_and_base"], "Props"] = "none",
    toe_soil: Annotated[bool, "The soil over the toe counts as a load"] = False,
    key_thrust: Annotated[bool, "The thrust on the key counts"] = False,
    member_loads: Annotated[MemberLoads, "The bars are chosen for"] = "load_factor",
    end_bays: Annotated[bool, "The panels are designed as end bays"] = False,
    overall_stability: OverallStability = False,
) -> None:
    """Overturning, sliding, eccentricity and bearing; given its concrete, the members too."""
    wall = wall_inputs(sheet, kind, theory, code, props, use_passive, toe_soil)
    with sheet.only(code == BY_SAFETY_FACTORS, 'with code = "factors_of_safety"'), sheet.group("Requirements"):
        safety_factors.safety_inputs(sheet, wall)
    with sheet.only(code != BY_SAFETY_FACTORS, "under Eurocode 7 or AASHTO"), sheet.group("Requirements"):
        limit_states.limit_state_inputs(sheet)
    with sheet.group("Concrete"):
        members = member_inputs(sheet, wall, concrete_code, end_bays)
    with sheet.only(wall.seismic or bool(members and members.cracks), "with k_h, or bars to EC2"), sheet.group("Loads"):
        sheet.input(
            "live_ratio",
            "r_live",
            "",
            "Lasting share of the variable loads",
            at_least=0,
            at_most=1,
            default=0.5 if code == "AASHTO" else 0.3,
        )
    with sheet.group("Overall stability"):
        around = overall_inputs(sheet, overall_stability, code, wall.seismic)
    rows.partial_factor_inputs(sheet, wall, members.approach if members else "", overall_stability)
    for option in ("props", "toe_soil"):
        sheet.applies(option, sheet.given(option), "")  # a plain wall's table of inputs need not list them
    _assumptions(sheet, wall, overall_stability)
    sheet.figure(partial(draw_section, wall=wall), "The section and the forces on it, per length of wall", lead=True)

    model = _forces(sheet, wall)
    other_rows = _stability(sheet, model)
    if "SV" in wall.kinds and code != "AASHTO":
        with sheet.over(["q", "qv"][: 1 + wall.may_be_tipped]):
            sheet.warn(
                "max(abs(e)) > B / 6", "With the variable load on the stem, the resultant is outside the middle third."
            )
    sheet.figure(
        partial(figures.draw_failure_surfaces, wall=wall),
        "The soil's wedges, and Prandtl's surface under the effective width (as for a vertical load)",
    )
    sheet.key_result("Section", "stem {H_s} high and {t_top} to {t_foot} thick; base {B} wide and {t_base} thick")
    sheet.key_result(
        "Pressure under the base, unfactored",
        "{q_max} with the least weight, and {q_max_q} with the most" if wall.has_row_b else "{q_max}",
    )
    if around:
        check_the_ground(sheet, wall, around)
    if members:
        design_members(sheet, model, members, other_rows)
        doubts.warn_of_the_stem(sheet, wall, members.reinforced)
    else:
        without_concrete(sheet, model)


def _forces(sheet: Sheet, wall: Wall) -> Model:
    """As far as the sums of the characteristic loads."""
    rows.outside_the_rows(sheet)
    sheet.absent("g_v", value=1)
    sheet.heading("Earth pressure")
    geometry(sheet, wall)
    if not wall.propped:
        warn_of_proportions(sheet, wall)
    water(sheet, wall)
    model, thrust = characteristic_model(sheet, wall)
    if wall.propped:
        sheet.heading("The prop")
        model = replace(model, stem=stem_of(sheet, wall, model.face))
    doubts.warn_of_loads_near_the_heel(sheet, wall)
    doubts.warn_of_uplift_under_a_floor(sheet, wall)
    sums(sheet, model, [*model.loads, thrust])
    return model


def _stability(sheet: Sheet, model: Model) -> FactorTable:
    """Gives the factors of row b of the characteristic loads."""
    wall, by_safety_factors = model.wall, model.wall.code == BY_SAFETY_FACTORS
    if by_safety_factors and not wall.propped:
        safety_factors.check_overturning(sheet)
    sheet.heading("Sliding" if by_safety_factors and wall.slides else "The ground in front")
    passive_resistance(sheet, wall)
    if wall.keyed:
        model = replace(model, key=(plane := key_plane(sheet, wall, model.plane)))
        key_thrust(sheet, wall, model.face, plane)
        if wall.slides and not wall.key_thrust:
            sheet.warn(
                "D_key > 0 m",
                "The thrust on the key, {P_key}, is left out, which flatters sliding: set key_thrust = true to count it.",
            )
    if by_safety_factors and wall.slides:
        safety_factors.check_sliding(sheet, wall)

    sheet.heading("Base pressure")
    base_pressure(sheet)
    sheet.warn(
        "B / 6 < abs(e) < B / 2", "The resultant is outside the middle third: part of the base lifts off the ground."
    )
    sheet.warn(
        "abs(e) >= B / 2",
        "The resultant is outside the base: the wall overturns, and there is no base pressure to check.",
    )
    if wall.code != "AASHTO":
        sheet.check("eccentricity", "abs(e) <= B / 6", "Resultant in the middle third")
    if wall.propped and wall.wet:  # a wall that is free to slide would do so first
        sheet.check("uplift", "U <= 0.9 * (V + U)", "Uplift, against 0.9 of the weight", "EN 1997-1 2.4.7.4")
    other_rows = None if by_safety_factors else limit_states.characteristic_rows(sheet, model)

    sheet.heading("Pressure diagram")
    foot_pressures(sheet, wall, model.face, model.plane)
    sheet.figure(
        partial(figures.draw_pressures, wall=wall, face=model.face, plane=model.plane),
        "Unfactored pressures: of the earth, in the direction of the thrust; and under the base, to its own scale",
    )
    if other_rows is None:
        sheet.heading("Bearing")
        return safety_factors.bearing(sheet, model)
    sheet.heading("Limit states")
    limit_states.limit_states(sheet, model)
    return other_rows


def _assumptions(sheet: Sheet, wall: Wall, overall: bool) -> None:
    state = "does not yield" if wall.theory == "at_rest" else "is free to yield"
    sheet.assume(f"A long wall that {state}, with a cohesionless backfill. Forces are per length of wall.")
    if wall.coulomb:
        sheet.assume(
            "The thrust acts on the back face, produced to the underside of the base. No soil counts as weight."
        )
        sheet.warn(
            "L_heel > H_s / 4",
            "With so long a heel the soil on it moves with the wall. Coulomb's theory leaves that "
            "weight out; Rankine's suits this wall better.",
        )
    else:
        sheet.assume(
            "The thrust acts on the vertical plane through the end of the heel. The soil over the heel is part of the wall."
        )
    statements = {
        "The soil over the toe is never relied on: the rows of least weight leave it out.": True,
        "The soil in front stays in place: the depth given must allow for any excavation, planned or not.": not wall.dug,
        "The wall can move enough to raise its full passive resistance, from the ground in front downwards.": wall.use_passive
        and wall.slides,
        "The key deepens the passive resistance, and the thrust on it enters sliding alone.": wall.keyed,
        "Variable loads push, but hold the wall down only in the combinations that say so.": bool(
            wall.kinds & {"LV", "SV"}
        ),
        "Strip and line loads push level, in full even where they stand over the heel, as on a wall that does not yield.": bool(
            wall.set_back
        ),
        "Compaction loads the members. It eases as the wall moves, and is left out of its stability.": wall.compacted,
        "Unit weights are total. Uplift varies linearly under the base.": wall.wet,
        "In front, water stands at the same level or at the ground, whichever is lower: it lightens the soil and adds "
        "uplift, but its thrust above the underside of the base is not relied on.": wall.wet and not wall.front_water,
        "The water in front is never lower than given, while that behind is at its highest.": wall.front_water,
        "The backfill is drained, and the water table is well below the base.": not wall.wet,
        "The earthquake is pseudo-static. Water pressures and the bearing formulas stay static.": wall.seismic,
    }
    sheet.assume(*(statement for statement, applies in statements.items() if applies), ONE_STRENGTH)
    left_out = {
        "overall slope stability": not overall, "settlement": True, "earthquake": not wall.seismic,
        "compaction pressure": not wall.compacted, "seepage": wall.wet, "the props themselves": wall.propped,
    }  # fmt: skip
    sheet.not_checked(*(topic for topic, applies in left_out.items() if applies))
    if wall.propped:
        sheet.warn(
            None,
            "The wall stands only with its props in place: prop it before it is backfilled, or check that stage apart.",
        )
    if wall.theory == "at_rest" and wall.use_passive and wall.slides:
        sheet.warn(
            "D + D_key > 0 m",
            "Passive resistance counts, but it needs movement that a wall at rest does not make: consider use_passive = false.",
        )
    if wall.seismic and wall.wet:
        warn_of_pervious_fill(sheet, "z_w < H_s + t_base")
