"""How a check's utilisation moves with each input: sympy's derivatives, chained step by step."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
import sympy

from calcs.core.engine.printed_lines import comparisons
from calcs.core.engine.run import Run
from calcs.core.errors import CalcError
from calcs.core.formula import tree
from calcs.core.formula.arithmetic import utilisation
from calcs.core.formula.evaluate import evaluate
from calcs.core.formula.symbolic import to_sympy
from calcs.core.formula.tree import Node
from calcs.core.sheet.items import Search
from calcs.core.units.unit import Value

_NUDGE, _ROUGH_NUDGE = 1e-4, 1e-2  # relative, for steps with no closed form


def sensitivity(run: Run, check: str) -> dict[str, float]:
    """x ∂u/∂x for each input x that matters, by its key, greatest first. Empty if there is no utilisation."""
    if run.shape:
        raise CalcError("sensitivity is for one case: run that case on its own.")
    keys = {declared.symbol: declared.key for declared in run.program.definition.inputs}
    total = run.utilisation(check)
    for part in comparisons(run, run.program.checks[check].test):
        if part.sides and part.formula.op not in ("==", "!=") and 0 < total < math.inf:
            demand, capacity = part.formula.args[:: 1 if part.formula.op[0] == "<" else -1]
            sides = [evaluate(side, run.values) for side in (demand, capacity)]
            if utilisation(*sides) == total:
                ratio = Node("/", (demand, capacity) if sides[1] >= 0 else (capacity, demand))
                slopes = zip(run.givens, _Gradients(run).of(ratio).tolist(), strict=True)
                ranked = sorted(slopes, key=lambda pair: -abs(pair[1]))
                return {keys.get(name, name): slope for name, slope in ranked if not abs(slope) < 1e-9 * total}
    return {}


class _Gradients:
    """Each gradient is with respect to the logarithms of the inputs' sizes."""

    def __init__(self, run: Run) -> None:
        self.run = run
        # A temperature's size is its reading, not its distance from absolute zero.
        texts = run.program.texts
        self.sizes = np.array(
            [given.magnitude * given.unit.factor * (name not in texts) for name, given in run.givens.items()]
        )
        self.known: dict[str, Value] = dict(zip(run.givens, np.diag(self.sizes), strict=True))

    def of(self, formula: Node) -> Value:
        formula = self._smooth(formula)
        needed, rules = set(tree.names_in(formula)), dict[str, Node | None]()
        for name, step in reversed(self.run.program.steps.items()):
            if name in needed and step.chosen:
                self.known[name] = np.zeros(len(self.sizes))
            elif name in needed:
                rules[name] = self._smooth(step.rule) if isinstance(step.rule, Node) else None
                needed.update(tree.names_in(rules[name]))
        self._by_differences([name for name, rule in rules.items() if rule is None])
        for name, rule in reversed(rules.items()):
            if rule:
                self.known[name] = self._chained(rule)
        return self._chained(formula)

    def _chained(self, formula: Node) -> Value:
        point = {sympy.Symbol(name): sympy.Float(self.run.values[name]) for name in tree.names_in(formula)}
        total = np.zeros(len(self.sizes))
        for name, derivative in _partials(formula):
            if (moved := self.known[name] != 0).any():
                slope = derivative.xreplace(point).evalf()
                finite = slope.is_Number and slope.is_finite
                total[moved] += self.known[name][moved] * (float(slope) if finite else math.nan)
        return total

    def _by_differences(self, names: list[str]) -> None:
        if names:
            count = len(self.sizes)
            nudge = _ROUGH_NUDGE if self.run.program.rests_on_a_rough_search(names) else _NUDGE
            nudges = np.hstack([np.eye(count), -np.eye(count)]) * nudge * self.sizes[:, None]
            changes = {name: self.run.values[name] + row for name, row in zip(self.run.givens, nudges, strict=True)}
            steps = self.run.program.steps.values()
            governing = (step.name for step in steps if isinstance(step.rule, Search) and step.rule.goal == "worst")
            changes |= {name: self.run.values[name] for name in governing}  # a nudge must not tip a tie
            for name, values in zip(names, self.run.vary(changes, names), strict=True):
                self.known[name] = (values[:count] - values[count:]) / (2 * nudge)

    def _smooth(self, node: Node) -> Node:
        """The formula as it behaves at this point: every choice made, and every count fixed."""
        values = self.run.values
        if node.op == "if":
            return self._smooth(node.args[1 if evaluate(node.args[0], values) else 2])
        if node.op in ("min", "max"):
            chosen = (min if node.op == "min" else max)(node.args, key=lambda arg: evaluate(arg, values))
            return self._smooth(chosen)
        if node.op in ("floor", "ceil", "round"):
            return tree.number(repr(float(evaluate(node, values))))
        args = tuple(map(self._smooth, node.args))
        if node.op == "abs":
            return Node("neg", args) if evaluate(node.args[0], values) < 0 else args[0]
        return node._replace(args=args)


@lru_cache(maxsize=1024)
def _partials(formula: Node) -> list[tuple[str, sympy.Basic]]:
    expression = to_sympy(formula)
    return [(name, expression.diff(sympy.Symbol(name))) for name in tree.names_in(formula)]
