"""`slope_stability`: the order of the calculation."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Annotated, Literal, cast

from calcs.core.public.method import method
from calcs.core.public.sheet import Sheet
from calcs.methods.slope import combinations, figures, slice_figures
from calcs.methods.slope.combinations import Rules
from calcs.methods.slope.inputs import terrain_inputs
from calcs.methods.slope.problem import Problem
from calcs.methods.slope.results import columns_of
from calcs.methods.slope.working import factor_of_safety, warn_of_ratio_and_water, warn_of_the_limit_on_lambda
from calcs.methods.theory import eurocode7
from calcs.methods.theory.soil import ONE_STRENGTH
from calcs.simulation.slope.equilibrium import Theory

SlopeCode = Literal["factors_of_safety", "EC7-DA1", "EC7-DA2", "EC7-DA2*", "EC7-DA3"]

_CIRCLE_KEYS = ("circle_x", "circle_y", "circle_radius")


@method("Slope stability")
def slope_stability(
    sheet: Sheet,
    theory: Annotated[Theory, "Method of slices"] = "bishop",
    surface: Annotated[Literal["circular", "non_circular"], "Surfaces searched"] = "circular",
    code: Annotated[SlopeCode, "Stability is checked by"] = "factors_of_safety",
) -> None:
    """The least factor of safety of a slope, by slices, on circles and on other surfaces."""
    problem = _inputs(sheet, surface, code)
    _assumptions(sheet, problem, code)
    block = None
    if problem.surface == "circular" and len(problem.terrain.soils) > 1:
        block = replace(problem, theory="spencer", surface="block", suffix="b", all_theories=False)
    sheet.figure(
        partial(figures.draw_section, problem=problem, name="FS", block=(block, "FS_block") if block else None),
        "The section, with the least circle and its slices, and dashed the least other surface"
        if block
        else f"The section, with the {'critical' if problem.searched else 'given'} surface and its slices",
        lead=True,
    )
    sheet.heading("The least circle" if block else "The critical surface" if problem.searched else "The given surface")
    problem = replace(
        problem, rules=combinations.static_rules(sheet, code, "F_req", "variable" in problem.terrain.terms)
    )
    factor_of_safety(sheet, problem, "FS")
    sheet.check("stability", "FS >= F_req", "Stability", "EN 1997-1 11.5.1" * code.startswith("EC7"))
    sheet.figure(partial(slice_figures.list_theories, problem=problem), "The same surface by each method")
    sheet.figure(slice_figures.draw_stresses, "Stresses along the surface")
    _warnings(sheet, problem)
    if block:
        _block(sheet, replace(block, rules=problem.rules))
    sheet.key_result("Least factor of safety, on circles", "{FS}")
    sheet.key_result("Least factor of safety, on other surfaces", "{FS_block}", optional=True)


def _inputs(sheet: Sheet, surface: Literal["circular", "non_circular"], code: str) -> Problem:
    on_circle, on_line = any(map(sheet.given, _CIRCLE_KEYS)), sheet.given("slip_surface")
    terrain = terrain_inputs(sheet, searched=not (on_circle or on_line))
    with sheet.only(on_circle, "for a given circle"):
        sheet.input("circle_x", "x_c", "m", "Centre of the circle", example="19 m")
        sheet.input("circle_y", "y_c", "m", "Level of the centre", example="16 m")
        sheet.input("circle_radius", "R", "m", "Radius", above=0, example="17 m")
    with sheet.only(not on_circle, "without a given circle"):
        example = [["15 m", "0 m"], ["24 m", "0 m"], ["34 m", "6 m"]]
        given = sheet.line("slip_surface", "Given slip surface", example=example, required=on_line and not on_circle)
    circular = on_circle or (surface == "circular" and not on_line)
    if on_circle or on_line:
        # A given surface may say what it is, but nothing is searched.
        if sheet.given("surface") and circular != (surface == "circular"):
            sheet.reject("surface", "this does not suit the surface that is given: leave it out.")
        sheet.applies("surface", sheet.given("surface"), "")
    theory = cast(Theory, sheet.unless_given("theory", "bishop" if circular else "spencer"))
    if not circular and theory in ("bishop", "ordinary"):
        sheet.reject("theory", f'"{theory}" holds only on a circle: choose "spencer" or "morgenstern_price".')
    required = 1 if code.startswith("EC7") else 1.5
    sheet.input("required_stability", "F_req", "", "Factor of safety required", at_least=1, default=required)
    eurocode7.partial_factors(sheet, combinations.sets_of_factors(code), {"G", "Q", "phi", "c", "cu"})
    combinations.resistance_input(sheet, code)
    kind = "given_circle" if on_circle else "given_line" if on_line else surface
    return Problem(terrain, Rules((), "F_req"), theory, kind, given, all_theories=True)


def _assumptions(sheet: Sheet, problem: Problem, code: str) -> None:
    terms = problem.terrain.terms
    statements = {
        "A long slope in limit equilibrium. Forces are per length of slope, and unit weights are total. The last layer lies on a firm base.": True,
        "Pore pressure is that of the vertical depth below the water line, with no suction.": "water" in terms,
        "In a layer with r_u, that ratio alone gives the pore pressure.": any(
            soil.r_u for soil in problem.terrain.soils
        ),
        "The slope is dry.": "water" not in terms and not any(soil.r_u for soil in problem.terrain.soils),
        "A variable load acts only on those slices where it harms.": "variable" in terms,
        "The earthquake is pseudo-static and level, and acts on the soil alone.": "shaken" in terms,
        "All weight and pore pressure take one factor, whether they drive or hold.": code.startswith("EC7"),
    }
    sheet.assume(*(statement for statement, applies in statements.items() if applies), ONE_STRENGTH)
    sheet.not_checked("anchors and nails", "seepage", "rapid drawdown", "three dimensions")
    if "shaken" not in terms:
        sheet.not_checked("earthquake")
    if not problem.searched:
        sheet.not_checked("any other surface")
        sheet.warn(
            None, "Only the surface given is checked, and another may be worse: leave it out to have them searched."
        )


def _warnings(sheet: Sheet, problem: Problem) -> None:
    if problem.searched:
        sheet.warn(
            "depth_ratio < 0.05",
            "The critical surface is shallow, a skin slide. To see what a deeper slide gives, set min_depth.",
        )
        sheet.warn(
            "edge_ratio < 0.01",
            "The critical surface reaches the edge of the section, and a larger one may be worse: widen the section.",
        )
        sheet.warn(
            "line_load_ratio > 10",
            "The critical surface is a small one under a line load, which no soil can bear on a line: "
            "give the load its width, as a strip, or set min_depth.",
        )
    if problem.searched and problem.interslice:
        sheet.warn(
            "F_circle < 0.95 * FS",
            "By Bishop's method a circle gives only {F_circle}. The method chosen may have no root on that surface: go by the lower.",
        )
    if problem.surface == "non_circular":
        warn_of_the_limit_on_lambda(sheet, problem)
    sheet.warn(
        "m_least < 0.2",
        'The factor is doubtful: m_α falls to {m_least} where the surface rises to its exit. Compare theory = "spencer".',
    )
    sheet.warn(
        "tension_ratio > 0.02",
        "The factor is doubtful: the slices pull on one another under the crest, where soil would crack. Give crack_depth, or a deeper one.",
    )
    if "water" in problem.terrain.terms:
        sheet.warn(
            "pond_tilt > 1 mm",
            "A pond's surface is not level: check the line of water_level where it is above the ground.",
        )
        sheet.warn(
            "ratio_under_pond > 0",
            "A layer with r_u lies under a pond, which then weighs on it and adds no pore pressure: that flatters the slope.",
        )
    warn_of_ratio_and_water(sheet, problem)
    if problem.searched:
        _warn_of_a_deep_crack(sheet, problem)
    if problem.theory == "ordinary" and {"h_u", "r_i"} & columns_of(problem).keys():
        sheet.warn(None, "With water, the ordinary method reads low: prefer Bishop's.")


def _warn_of_a_deep_crack(sheet: Sheet, problem: Problem) -> None:
    if "crack" in problem.terrain.terms:
        with sheet.using(met=problem.full_name("z_met")):
            sheet.warn(
                "met > 0 m and met < 0.999 * z_crack",
                "The crack is about as deep as a face is high, or deeper. The critical surface meets it {met} down, and not at its foot.",
            )


def _block(sheet: Sheet, block: Problem) -> None:
    sheet.heading("Sliding along a layer")
    factor_of_safety(sheet, block, "FS_block")
    sheet.check("block_sliding", "FS_block >= F_req", "Stability on a non-circular surface")
    sheet.warn(
        "FS_block < 0.95 * FS",
        "A non-circular surface governs: it gives {FS_block}, where the least circle gives {FS}.",
    )
    warn_of_the_limit_on_lambda(sheet, block)
    _warn_of_a_deep_crack(sheet, block)
    with sheet.using(nearness=block.full_name("edge_ratio")):
        sheet.warn(
            "nearness < 0.01 and FS_block < FS",
            "The critical non-circular surface reaches the edge of the section, and a larger one may be worse: widen the section.",
        )
