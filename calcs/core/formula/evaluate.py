"""Tree to number, on bare SI floats or arrays of cases."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import NoReturn

import numpy as np

from calcs.core.errors import CalcError
from calcs.core.formula import tree
from calcs.core.formula.arithmetic import COMPARISONS, OPERATIONS, utilisation
from calcs.core.formula.tree import Node, to_text, ungrouped
from calcs.core.formula.unit_check import BARE_ANGLE
from calcs.core.units.unit import Value

NO_VALUE = np.float64(math.nan)
Reject = Callable[[Value, str], None]


def strict_arithmetic() -> np.errstate:
    """An Evaluator learns of faults from the processor's flags, so it must run inside this."""
    return np.errstate(divide="raise", over="raise", invalid="raise", under="ignore")


def _refuse(rows: Value, reason: str) -> NoReturn:
    raise CalcError(reason)


class Evaluator:
    """`reject` hears of the rows that fail, and why. NaN stands for "has no value"."""

    def __init__(self, values: Mapping[str, Value], reject: Reject = _refuse) -> None:
        self.values, self.reject = values, reject
        self.has_gaps = False  # set once some value is NaN; until then nobody need look
        self._taken: Value = np.True_  # the rows that take the branch being worked
        self._undecided: Value = np.False_

    def __call__(self, node: Node, rows: Value = np.True_) -> Value:
        """A comparison comes out false, and a value NaN, where it rests on a missing value."""
        self._taken, self._undecided = rows, np.False_
        result = self._visit(node)
        if self._undecided is np.False_ or not self._undecided.any():
            return result
        return np.where(self._undecided, result.dtype != bool and NO_VALUE, result)[()]

    def utilisation(self, node: Node) -> Value:
        """Minus infinity where the check does not apply."""
        node = ungrouped(node)
        if node.op in ("and", "or"):
            parts = [self.utilisation(arg) for arg in node.args]
            return np.maximum(*parts) if node.op == "and" else np.fmin(*parts)
        if node.op == "if":  # a check that applies only sometimes
            applies = self(node.args[0])
            waived = self(tree.negated(node.args[0]))
            return np.where(applies, self.utilisation(node.args[1]), np.where(waived, -np.inf, NO_VALUE))[()]
        if node.op in ("==", "!="):
            return NO_VALUE
        sides = [self(arg) for arg in node.args]
        return utilisation(*(sides if node.op[0] == "<" else reversed(sides)))

    def _visit(self, node: Node) -> Value:
        op = node.op
        if op == "name":
            return self.values[node.text]
        if op in ("number", "text"):
            return node.value
        if op == "()":
            return self._visit(node.args[0])
        if op in ("if", "and", "or"):
            return self._choose(node)
        args = [self._visit(arg) for arg in node.args]
        if op in COMPARISONS:
            if self.has_gaps:
                missing = np.isnan(args[0]) | np.isnan(args[1])
                self._undecided = self._undecided | (missing & self._taken)
            with np.errstate(over="ignore"):
                return COMPARISONS[op](*args)
        if node.text == BARE_ANGLE:
            self._fail(
                np.abs(args[0]) > 2 * math.pi * (1 + 1e-9),
                f"{to_text(node)} takes a bare number over 2π as radians. Give the angle its unit.",
            )
        try:
            return OPERATIONS[op](*args)
        except FloatingPointError:
            return self._salvage(node, args)

    def _choose(self, node: Node) -> Value:
        test, outer = self._visit(node.args[0]), self._taken
        if node.op == "if":
            yes, no = node.args[1:]
        else:
            settled = Node("number", value=np.bool_(node.op == "or"))  # type: ignore[arg-type]
            yes, no = (node.args[1], settled) if node.op == "and" else (settled, node.args[1])
        if test.all():
            return self._visit(yes)
        if not test.any():
            return self._visit(no)
        self._taken = outer & test
        first = self._visit(yes)
        self._taken = outer & ~test
        second = self._visit(no)
        self._taken = outer
        return np.where(test, first, second)

    def _salvage(self, node: Node, args: list[Value]) -> Value:
        with np.errstate(all="ignore"):
            result = OPERATIONS[node.op](*args)
        failed = ~np.isfinite(result)
        for arg in args:
            failed = failed & ~np.isnan(arg)
        self._fail(failed, _reason(node, args))
        return np.where(failed, NO_VALUE, result)[()]

    def _fail(self, rows: Value, reason: str) -> None:
        rows = rows & self._taken
        if rows.any():
            self.has_gaps = True
            self.reject(rows, reason)


def _reason(node: Node, args: list[Value]) -> str:
    text, last = to_text(node), to_text(ungrouped(node.args[-1]))
    if node.op == "/" and np.any(args[1] == 0):
        return f"division by zero: {last} is 0."
    if node.op == "^" and np.any((args[0] == 0) & (args[1] < 0)):
        return f"division by zero in {text}."
    if node.op == "sqrt" or (node.op == "^" and np.any((args[0] < 0) & (args[1] % 1 != 0))):
        return f"{text} is a root of a negative value."
    if node.op in ("tan", "cot"):
        return f"{text} is infinite."
    if node.op in ("ln", "log10"):
        return f"{node.op} needs a value above zero, and {last} is not."
    if node.op in ("asin", "acos"):
        return f"{node.op} needs a value from -1 to 1, and {last} is not."
    return f"overflow: {text} is too large to hold."


def evaluate(node: Node, values: Mapping[str, Value] | None = None) -> Value:
    with strict_arithmetic():
        return Evaluator(values or {})(node)
