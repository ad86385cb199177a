"""The design point of a check, by the first-order reliability method."""

from __future__ import annotations

import math
from typing import cast

import numpy as np

from calcs.core.engine.calculation import Calculation
from calcs.core.formula import tree
from calcs.core.formula.evaluate import Evaluator, strict_arithmetic
from calcs.core.formula.tree import Node, ungrouped
from calcs.core.sheet.items import Procedure
from calcs.core.units.unit import Value
from calcs.study.distributions import Variable

_FARTHEST = 30.0  # standard deviations; the probability beyond is nil


class LimitState:
    """One check as a function of standard normal variables: negative where it fails."""

    def __init__(self, calculation: Calculation, variables: list[Variable], check: str) -> None:
        self.calculation, self.variables, self.check = calculation, variables, check
        self.scales: dict[int, float] = {}
        program = calculation.program
        self.rough = program.rests_on_a_rough_search(program.checks[check].needs)
        self._not_needed = program.rough_results - {
            name
            for needed in program.with_all_needs(program.checks[check].needs) & program.rough_results
            for name in cast(Procedure, program.steps[needed].rule).outputs.values()
        }

    def run(self, points: Value) -> Calculation:
        changes = {v.key: v.at(points[:, i]) for i, v in enumerate(self.variables)}
        return self.calculation.as_built(changes, self._not_needed)

    def __call__(self, points: Value) -> Value:
        run = self.run(points).run
        check = run.program.checks[self.check]
        evaluate = Evaluator({name: run.value(name) for name in check.needs}, lambda rows, why: None)
        evaluate.has_gaps = True
        with strict_arithmetic():
            return np.broadcast_to(self._margin(check.test, evaluate, 1), len(points))

    def _margin(self, test: Node, evaluate: Evaluator, place: int) -> Value:
        test = ungrouped(test)
        if test.op == "if":  # it is safe where the check does not apply
            when, inner = (self._margin(arg, evaluate, 2 * place + i) for i, arg in enumerate(test.args[:2]))
            return np.where(evaluate(tree.negated(test.args[0])) & np.isnan(when), 1.0, np.fmax(-when, inner))
        if test.op in ("and", "or"):
            parts = (self._margin(arg, evaluate, 2 * place + i) for i, arg in enumerate(test.args))
            return (np.minimum if test.op == "and" else np.fmax)(*parts)
        left, right = map(evaluate, test.args)
        scale = self.scales.setdefault(place, float(max(np.abs(left).flat[0], np.abs(right).flat[0])) or 1.0)
        return {"<": 1, ">": -1}.get(test.op[0], math.nan) * (right - left) / scale


def design_point(g: LimitState, start: Value) -> Value | None:
    """Hasofer–Lind and Rackwitz–Fiessler's iteration, with a line search. None if it fails."""
    point, count = start, len(start)
    nudge, halvings, iterations = (0.1, 3, 12) if g.rough else (1e-4, 12, 100)
    nudges = nudge * np.vstack([np.zeros(count), np.eye(count), -np.eye(count)])
    for _ in range(iterations):
        values = g(point + nudges)
        gradient = (values[1 : count + 1] - values[count + 1 :]) / (2 * nudge)
        size = np.linalg.norm(gradient)
        if not size > 1e-12 or np.linalg.norm(point) > _FARTHEST:
            return None
        move = (gradient @ point - values[0]) / size**2 * gradient - point
        if np.linalg.norm(move) < nudge:
            # On a step in the check, such as floor() makes, the slope is false and so is the point.
            before, after = g(point + move + np.outer([-1, 1], max(nudge, 0.01) * gradient / size))
            return point + move if before < 0 < after and abs(after - before) > 0.002 * size else None
        trials = point + 0.5 ** np.arange(halvings)[:, None] * move
        weight = 2 * (np.linalg.norm(point) + np.linalg.norm(move) + 1) / size
        merits = (trials**2).sum(1) / 2 + weight * np.abs(g(trials))
        if np.isnan(merits).all():
            return None
        point = trials[np.nanargmin(merits)]
    return None


def nearest_design_point(g: LimitState, scouts: Value) -> Value | None:
    """From the means, the search follows the way of failing that is tightest there, which may not be
    the likeliest. So it starts again from the nearest of the `scouts` that fails."""
    found = [design_point(g, np.zeros(scouts.shape[1]))]
    failing = scouts[g(scouts) < 0]
    if len(failing):
        found.append(design_point(g, failing[np.linalg.norm(failing, axis=1).argmin()]))
    return min(
        (point for point in found if point is not None), key=lambda point: round(float(point @ point), 3), default=None
    )
