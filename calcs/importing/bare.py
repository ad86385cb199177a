"""A cell's formula in the formula language, on bare numbers: as it was typed, whatever its units are."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np

from calcs.core.errors import CalcError
from calcs.core.formula import tree
from calcs.core.formula.evaluate import evaluate
from calcs.core.formula.tree import Node
from calcs.core.units.unit import parse_unit

ROUNDING_OPS = ("round", "away", "towards", "floor", "ceil")
TRIGONOMETRIC, INVERSE = ("sin", "cos", "tan"), ("asin", "acos", "atan", "atan2")
RADIAN, HALF_TURN = tree.number("1", parse_unit("rad")), tree.number("180")


def on_bare_numbers(node: Node, leaf: Callable[[str], Node] = tree.name) -> Node:
    if node.op == "name":
        return leaf(node.text)
    if not node.args:
        return node
    args = tuple([on_bare_numbers(arg, leaf) for arg in node.args])
    if node.op in ROUNDING_OPS:
        return rounded(node.op, *args)
    if node.op in ("radians", "degrees"):
        return converted(node.op, args[0])
    if node.op in TRIGONOMETRIC:
        return Node(node.op, (Node("*", (args[0], RADIAN)),))
    return Node("/", (Node(node.op, args), RADIAN)) if node.op in INVERSE else Node(node.op, args)


def converted(op: str, angle: Node) -> Node:
    above, below = (tree.PI, HALF_TURN) if op == "radians" else (HALF_TURN, tree.PI)
    return Node("/", (Node("*", (angle, above)), below))


def rounded(op: str, value: Node, step: Node) -> Node:
    """ROUNDUP goes away from zero, and ROUNDDOWN towards it."""
    if op in ("away", "towards"):
        above, below = ("ceil", "floor") if op == "away" else ("floor", "ceil")
        return Node(
            "if", (Node(">=", (value, tree.number("0"))), rounded(above, value, step), rounded(below, value, step))
        )
    if step == tree.number("1"):
        return Node(op, (value,))
    return Node("*", (Node(op, (Node("/", (value, step)),)), step))


def value_of(formula: Node, values: Mapping[str, float]) -> float:
    """Of a formula in the formula language; NaN if it cannot be worked."""
    try:
        return float(evaluate(formula, {name: np.float64(value) for name, value in values.items()}))
    except CalcError:
        return float("nan")
