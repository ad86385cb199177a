"""The overall stability of a wall: the least surface that passes beneath it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from calcs.core.public.sheet import Sheet, prepared_of
from calcs.methods.slope import combinations, figures
from calcs.methods.slope.combinations import Combination, Rules
from calcs.methods.slope.problem import Problem, Term, Terrain
from calcs.methods.slope.soils import Soil
from calcs.methods.slope.walls.inputs import Surroundings
from calcs.methods.slope.walls.section import Structure, WallSite
from calcs.methods.slope.working import factor_of_safety, warn_of_ratio_and_water, warn_of_the_limit_on_lambda


@dataclass(frozen=True)
class Retained:
    """What a wall's method says of its wall. `structure` reads `needs`, and is told whether the ground shakes."""

    structure: Callable[..., Structure]
    needs: Sequence[str]
    backfill: Sequence[Soil]
    foundation: Soil
    weight: Soil  # of the wall; along its underside it has the foundation's strength
    terms: frozenset[Term]


def overall_stability(sheet: Sheet, around: Surroundings, wall: Retained) -> None:
    sheet.heading("Overall stability")
    sheet.assume("For overall stability the wall is weight alone, and every surface passes beneath it.")
    sheet.not_checked("slides through the wall or its reinforcement, or wholly within a slope in front or behind")
    _warn_of_the_ground(sheet, around)
    rules = combinations.static_rules(sheet, around.code, "F_G", "variable" in wall.terms)
    _check(sheet, around, _problem(around, wall, rules, shaken=False), "overall", "Overall stability")
    for each in rules.combinations if len(rules.combinations) > 1 else ():
        prepared_of(sheet).definition.aliases[f"FS_overall_{each.name}"] = f"FS_{each.name}_o"
    if around.seismic:
        sheet.heading("Overall stability in the earthquake")
        problem = _problem(around, wall, _seismic_rules(sheet, around, "variable" in wall.terms), shaken=True)
        _check(sheet, around, problem, "overall_seismic", "Overall stability in the earthquake")


def _warn_of_the_ground(sheet: Sheet, around: Surroundings) -> None:
    if around.lower_layers:
        sheet.warn(
            None,
            "The checks of bearing and sliding assume one soil: only overall stability and bearing on the layers take in lower_layers.",
        )
    with sheet.using(beta=around.slope):
        sheet.warn(
            "beta > 0 deg",
            "The checks of bearing and sliding assume level ground, and leave out front_slope, which weakens both: only overall stability takes it in.",
        )


def _seismic_rules(sheet: Sheet, around: Surroundings, variable_loads: bool) -> Rules:
    factors = combinations.strengths("M2") if around.code.startswith("EC7") else {}
    factors |= {"variable": "r_live"} if variable_loads else {}
    sheet.step("g_up", "1 - abs(k_v)", "", "Factor on gravity, with the shaking upwards")
    sheet.step("g_down", "1 + abs(k_v)", "", "The same, downwards")
    ways = (("Su", "g_up"), ("Sd", "g_down"))[: 1 + sheet.given("k_v")]
    return Rules(tuple(Combination(name, factors | {"gravity": gravity}) for name, gravity in ways), "F_GE")


def _problem(around: Surroundings, wall: Retained, rules: Rules, shaken: bool) -> Problem:
    over_the_toe = wall.foundation._replace(label="the soil over the toe")
    soils = (*wall.backfill, over_the_toe, wall.weight, wall.foundation, *around.lower_layers)
    needs = [*wall.needs, around.berm, around.slope, "h_drop", *["z_firm"] * around.firm_given, *["k_h"] * shaken]
    needs += (f"z_low{number + 1}" for number in range(len(around.lower_layers)))
    site = WallSite(partial(wall.structure, shaken=shaken), soils, around, shaken)
    terms: set[Term] = {*wall.terms, "shaken"} if shaken else {*wall.terms}
    terrain = Terrain(site, needs, soils, frozenset(terms), "overall_stability")
    return Problem(terrain, rules, "bishop", "circular", suffix="e" if shaken else "o")


def _check(sheet: Sheet, around: Surroundings, circles: Problem, check: str, note: str) -> None:
    by_circle, by_block = f"FS_{check}", f"FS_{check}_block"
    block = (
        replace(circles, theory="spencer", surface="block", suffix=f"{circles.suffix}b")
        if around.lower_layers
        else None
    )
    sheet.figure(
        partial(figures.draw_section, problem=circles, name=by_circle, block=(block, by_block) if block else None),
        "The least circle that passes beneath the wall, and its slices"
        + "; dashed, the least other surface" * bool(block),
    )
    factor_of_safety(sheet, circles, by_circle)
    _warn_of_doubts(sheet, circles)
    warn_of_ratio_and_water(sheet, circles)
    if block:
        sheet.heading("Sliding along a lower layer")
        factor_of_safety(sheet, block, by_block)
        warn_of_the_limit_on_lambda(sheet, block)
    with sheet.using(FS=by_circle, FS_block=by_block if block else math.inf, F=circles.rules.required):
        sheet.check(check, "min(FS, FS_block) >= F", note, "EN 1997-1 11.5.1" * around.code.startswith("EC7"))
        if block:
            sheet.warn(
                "FS_block < 0.95 * FS",
                "A non-circular surface governs overall stability: it gives {FS_block}, where the least circle gives {FS}.",
            )


def _warn_of_doubts(sheet: Sheet, problem: Problem) -> None:
    with sheet.using(edge=problem.full_name("edge_ratio"), m=problem.full_name("m_least")):
        sheet.warn(
            "edge < 0.01",
            "The least circle under the wall reaches the edge of the section, and a larger one may be worse: check the whole slope with slope_stability.",
        )
        sheet.warn("m < 0.2", "The overall factor is doubtful: m_α falls to {m} where the circle rises to its exit.")
