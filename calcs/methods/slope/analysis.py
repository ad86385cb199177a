"""Find a problem's critical surface, and hand its slices to the sheet."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calcs.core.errors import CalcError
from calcs.core.units.unit import Value
from calcs.methods.slope.combinations import SYMBOLS
from calcs.methods.slope.problem import THEORY_NAMES, Problem, line_of
from calcs.methods.slope.results import columns_of, outputs_of
from calcs.methods.slope.soils import Values
from calcs.simulation.slope.equilibrium import Solution, Theory, interslice_forces, solve
from calcs.simulation.slope.given import mass_of
from calcs.simulation.slope.lines import SAME_PLACE, TOUCHING
from calcs.simulation.slope.search.bowls import search_bowls
from calcs.simulation.slope.search.circles import search_circles
from calcs.simulation.slope.search.cracks import with_each_crack
from calcs.simulation.slope.search.trials import Found, Trials
from calcs.simulation.slope.section import Section
from calcs.simulation.slope.site import LINE_LOAD_WIDTH, Factors, NoAnswerError
from calcs.simulation.slope.slices import Slices
from calcs.simulation.slope.surfaces import Arcs, Polylines, Surfaces


class Outcome(NamedTuple):
    """Of one combination."""

    minima: list[Found]  # the least first
    trials: Trials
    least_by_bishop: float = np.nan


@dataclass(frozen=True)
class Analysis:
    """What the figures draw. `section` is as the user drew it, and the slices may be of its mirror image."""

    section: Section
    slices: Slices
    outcome: Outcome
    divisor: float

    @property
    def side(self) -> int:
        return self.slices.section.side


def analyse(problem: Problem, *arguments: float) -> dict[str, Value]:
    values = dict(zip(problem.needs, map(float, arguments), strict=True))
    section, rules = Section(problem.terrain.site(values)), problem.rules
    outcomes = [_outcome(problem, section, values, rules.factors(each, values)) for each in rules.combinations]
    outcome = min(outcomes, key=lambda each: each.minima[0].F)
    least, factors, divisor = outcome.minima[0], outcome.trials.factors, values.get(rules.divisor, 1.0)
    slices = Slices(least.section, least.surface, factors)
    solutions = {theory: solve(slices, theory) for theory in problem.theories}
    analysis = Analysis(section, slices, outcome, divisor)
    results: dict[str, Value] = {f"FS_{theory}": solution.F[0] / divisor for theory, solution in solutions.items()}
    results |= {
        f"FS_{c.name}": each.minima[0].F for c, each in zip(rules.combinations, outcomes, strict=True) if c.name
    }
    results |= {SYMBOLS[kind][0]: getattr(factors, kind) for kind in rules.varying()}
    results |= (
        _surface(analysis)
        | _doubts(problem, analysis, solutions)
        | _columns(problem, analysis, solutions[problem.theory])
    )
    if "spencer" in solutions:
        results["theta"] = np.arctan(solutions["spencer"].ratio[0])
    own = solutions[problem.theory]
    results |= {"F": own.F[0], "lambda": own.ratio[0], "F_circle": outcome.least_by_bishop / divisor}
    declared = {*outputs_of(problem), *columns_of(problem)}
    return {name: value for name, value in results.items() if name in declared} | {
        problem.full_name("analysis"): analysis
    }


def _outcome(problem: Problem, section: Section, values: Values, factors: Factors) -> Outcome:
    trials = Trials(problem.theory, factors)
    if not problem.searched:
        return Outcome(_given(problem, section, values, trials), trials)
    searches = [_searched(problem, each, trials) for each in with_each_crack(section)]
    minima, circles = min(searches, key=lambda each: each[0][0].F if each[0] else np.inf)
    if not minima:
        shape = "circle" if problem.circular else "non-circular surface"
        message = f"no {shape} has an answer, of {trials.count} tried: nothing drives a slide, or none fits above the firm base"
        raise CalcError(
            message + " and below min_depth." if section.site.min_depth else f"{message}.", problem.terrain.key
        )
    return Outcome(minima, trials, circles[0].F if circles else np.nan)


def _searched(problem: Problem, section: Section, trials: Trials) -> tuple[list[Found], list[Found]]:
    """The minima that the problem asks for, and the circles' by Bishop."""
    circles = search_circles(section, trials if problem.theory == "bishop" else Trials("bishop", trials.factors))
    if not problem.circular:
        return search_bowls(section, trials, circles, thorough=problem.surface == "non_circular"), circles
    return circles if problem.theory == "bishop" else search_circles(section, trials), circles


def _given(problem: Problem, section: Section, values: Values, trials: Trials) -> list[Found]:
    """It slides the way that gives less."""
    surface: Surfaces
    if problem.circular:
        key, (x, y, radius) = "circle_radius", (np.array([values[name]]) for name in ("x_c", "y_c", "R"))
        surface = Arcs(x - radius, x + radius, x, y, radius)
    else:
        line = line_of(problem.given, values, key := "slip_surface")
        if (np.diff(line[:, 0]) <= SAME_PLACE).any():
            raise CalcError("a slip surface cannot have a vertical step: for a crack, give crack_depth.", key)
        surface = Polylines.through(*line.T[:, None])
    try:
        mass = mass_of(section, surface)
    except NoAnswerError as error:
        raise CalcError(str(error), key) from None
    ways = zip(section.both_ways(), (mass, mass.mirrored()), strict=True)
    found = [Found(solve(Slices(side, each, trials.factors), problem.theory).F[0], side, each) for side, each in ways]
    if not (found := [each for each in found if np.isfinite(each.F)]):
        reason = f"nothing drives it, or {THEORY_NAMES[problem.theory]} has no root on it"
        raise CalcError(f"this surface has no answer: {reason}.", key)
    return sorted(found, key=lambda each: each.F)[:1]


def _surface(analysis: Analysis) -> dict[str, Value]:
    surface, side = analysis.slices.cuts.surfaces, analysis.side
    found = {"x_exit": side * surface.start[0] + 0.0, "x_entry": side * surface.end[0] + 0.0}
    if isinstance(surface, Arcs):
        found |= {"x_c": side * surface.x_c[0], "y_c": surface.y_c[0], "R": surface.radius[0]}
    return found


def _doubts(problem: Problem, analysis: Analysis, solutions: dict[Theory, Solution]) -> dict[str, Value]:
    """What the warnings test."""
    s, section, site = analysis.slices, analysis.section, analysis.section.site
    whole, (start, end) = s.uncracked, s.section.xs[[0, -1]]
    chord = np.hypot(whole.b.sum(), whole.rise.sum())
    m_alpha = s.cos + s.sin * s.tan_phi / solutions[problem.theory].F[0]
    tension = tilt = 0.0
    if (theory := problem.theory if problem.interslice else "spencer") in solutions:
        (E,), _ = interslice_forces(s, theory, solutions[theory])
        tension = -E[s.cuts.edges[0] > s.cuts.edges[0, [0, -1]].mean()].min() / max(np.abs(E).max(), 1e-9)
    if section.water_levels is not None:
        ponded = (section.water_levels - section.levels[0]).max(0) > TOUCHING
        tilt = np.abs(np.diff(section.water_levels, axis=0)[0] * ponded).sum()
        steps = np.abs(section.water_levels[0, 1:] - section.water_levels[1, :-1])
        tilt += (steps * (ponded[1:] & ponded[:-1])).sum()
    loaded = sum(
        load.weight
        for load in s.section.site.loads
        if whole.edges[0, 0] <= load.end
        and load.start <= whole.edges[0, -1]
        and load.end - load.start < 2 * LINE_LOAD_WIDTH
    )
    return {
        "depth_ratio": whole.greatest_depth[0] / chord,
        "edge_ratio": min(whole.edges[0, 0] - start, end - whole.edges[0, -1]) / (end - start),
        "m_least": m_alpha[s.sin < 0].min(initial=1.0),
        "tension_ratio": tension,
        "pond_tilt": tilt,
        "line_load_ratio": loaded / max(s.W.sum(), 1e-9),
        "z_met": s.section.site.crack_depth * s.cracked[0],
        "water_ignored": _water_that_a_ratio_hides(section),
        "ratio_under_pond": float(
            np.any((s.water.down > 0) & np.take([each.r_u is not None for each in site.layers], s.layer))
        ),
    }


def _water_that_a_ratio_hides(section: Section) -> float:
    """The most by which the water line gives more pore pressure than r_u does, at the bottom of a layer with r_u."""
    site, bottoms = section.site, section.levels[1:]
    if section.water_levels is None:
        return 0.0
    weights = np.array([layer.unit_weight for layer in site.layers])[:, None, None]
    stresses = (weights * -np.diff(section.levels, axis=0)).cumsum(0)
    excesses = (
        (site.water_unit_weight * (section.water_levels - bottom) - layer.r_u * stress) * present
        for layer, bottom, stress, present in zip(site.layers, bottoms, stresses, section.present, strict=True)
        if layer.r_u is not None and layer.phi
    )
    return max((float(each.max()) for each in excesses), default=0.0)


def _columns(problem: Problem, analysis: Analysis, solution: Solution) -> dict[str, Value]:
    s, layers = analysis.slices, analysis.section.site.layers
    real = s.cuts.real
    columns = {
        "i": real.cumsum(1), "x_i": analysis.side * s.cuts.x, "y_i": s.cuts.y, "b_i": s.b, "alpha_i": np.arctan(s.tan_alpha),
        "phi_k": s.of_layer([each.phi for each in layers]), "c_k": s.of_layer([each.cohesion for each in layers]),
        "k_i": s.of_layer([each.gradient for each in layers]), "z_k": s.below_gradient_level,
        "h_u": s.head, "r_i": s.r_u, "h_g": s.centroid,
        **dict(zip(("P_v", "P_h", "M_P"), s.water, strict=True)),
        **dict(zip(("G_v", "G_h", "M_G"), s.permanent, strict=True)),
        **dict(zip(("Q_v", "Q_h", "M_Q"), s.variable, strict=True)),
        **{f"h_{number}": thickness for number, thickness in enumerate(s.thicknesses, 1)},
    }  # fmt: skip
    if problem.interslice:
        E, X = interslice_forces(s, problem.theory, solution)
        columns |= {"Delta_E": np.diff(E), "Delta_X": np.diff(X), "E_i": E[:, 1:], "X_i": X[:, 1:]}
    count = int(real.sum())
    return {
        name: column[real] + 0.0 if isinstance(column, np.ndarray) else np.full(count, column)
        for name, column in columns.items()
    }
