"""The slips that people make in a formula, each as a changed tree and a sentence."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from calcs.core.engine.run import Run
from calcs.core.errors import CalcError
from calcs.core.formula import tree
from calcs.core.formula.evaluate import evaluate
from calcs.core.formula.tree import Node, to_text, ungrouped
from calcs.core.formula.unit_check import UnitCheck
from calcs.core.units.dimensions import dimension
from calcs.core.units.systems import unit_for
from calcs.core.units.unit import Unit

_CONFUSED = {
    "sin": ("cos", "tan"), "cos": ("sin", "tan"), "tan": ("sin", "cos", "cot"), "cot": ("tan",),
    "ln": ("log10",), "log10": ("ln",), "min": ("max",), "max": ("min",), "floor": ("ceil",),
    "ceil": ("floor",), "asin": ("acos", "atan"), "acos": ("asin",), "atan": ("asin",),
}  # fmt: skip
_ARMS = {"1/3": 1 / 3, "1/2": 1 / 2, "2/3": 2 / 3}
_TRIGONOMETRIC, _INVERSE = ("sin", "cos", "tan", "cot"), ("asin", "acos", "atan", "acot", "atan2")


class Slip(NamedTuple):
    kind: str
    formula: Node
    text: str


def constant(value: float) -> Node:
    return Node("number", value=np.float64(value))


def slips_in(run: Run, formula: Node, unit: Unit) -> Iterator[Slip]:
    in_radians = _in_radian_mode(formula)
    if in_radians != formula:
        yield Slip("angle", in_radians, "the calculator was set to radians, and given degrees")
    is_a_moment = bool(re.search(r"\*(m|mm|ft|in)\b", unit.text))
    yield from _anywhere(run, formula, has_arms=is_a_moment or unit.dimension == dimension(1))


def _in_radian_mode(node: Node) -> Node:
    return _radian_slip(node._replace(args=tuple(map(_in_radian_mode, node.args))))


def _radian_slip(node: Node) -> Node:
    if node.op in _TRIGONOMETRIC:
        return Node(node.op, (Node("*", (node.args[0], constant(180 / math.pi))),))
    return Node("*", (node, constant(math.pi / 180))) if node.op in _INVERSE else node


def _wrong_arms(run: Run, node: Node) -> Iterator[Slip]:
    """A half for a third and the like, in a quotient that ends in a length."""
    if node.op != "/" or node.args[1].op != "number" or node.args[1].value not in (2, 3, 6):
        return
    length, divisor = node.args[0], float(node.args[1].value)
    doubled = length.op == "*" and tree.number("2") in (length.args[0], *length.args[0].args[-1:]) and divisor == 3
    length = length.args[1] if length.op == "*" else length
    base = length.args[0] if length.op == "^" else length
    units = [run.program.units[name] for name in tree.names_in(base)]
    if not units or any(unit.dimension != dimension(1) for unit in units) or (divisor == 6 and length is base):
        return
    right = "2/3" if doubled else "1/2" if divisor == 2 else "1/3"  # as K γ H^3 / 6 has its thrust at H/3
    for wrong in (each for each in _ARMS if each != right):
        text = f"the lever arm was taken as {wrong} of {_quoted(base)}, not {right}"
        yield Slip("arm", Node("*", (node, constant(_ARMS[wrong] / _ARMS[right]))), text)


def _anywhere(run: Run, node: Node, has_arms: bool) -> Iterator[Slip]:
    yield from _here(run, node)
    yield from _wrong_arms(run, node) if has_arms else ()
    for index, arg in enumerate(node.args):
        if node.op != "if" or index:
            for slip in _anywhere(run, arg, has_arms):
                args = (*node.args[:index], slip.formula, *node.args[index + 1 :])
                yield slip._replace(formula=node._replace(args=args))


def _here(run: Run, node: Node) -> Iterator[Slip]:
    op, args = node.op, node.args
    texts = [_quoted(arg) for arg in args]
    for other in _CONFUSED.get(op, ()):
        yield Slip("function", Node(other, args), f"{other} was used for {op} in {_quoted(node)}")
    if op in _TRIGONOMETRIC + _INVERSE:
        yield Slip("angle", _radian_slip(node), f"degrees and radians were confused in {_quoted(node)}")
    if op in ("+", "-"):
        done, meant = ("subtracted", "added") if op == "+" else ("added", "subtracted")
        yield Slip("sign", Node("+-".replace(op, ""), args), f"{texts[1]} was {done}, not {meant}")
        yield Slip("omitted", args[0], f"the term {texts[1]} was left out")
        yield Slip("omitted", args[1] if op == "+" else Node("neg", args[1:]), f"the term {texts[0]} was left out")
    elif op == "sum" and 1 < len(args) <= 60:
        for i, text in enumerate(texts):
            yield Slip("omitted", Node(op, args[:i] + args[i + 1 :]), f"the term {text} was left out")
    elif op == "neg":
        yield Slip("sign", args[0], f"the minus before {texts[0]} was lost")
    elif op in ("*", "/"):
        for i in (1, 0) if op == "*" else (1,):
            kept = tuple(constant(_size_of_unit(run, arg)) if j == i else arg for j, arg in enumerate(args))
            what = f"the factor {texts[i]}" if op == "*" else f"the division by {texts[i]}"
            yield Slip("omitted", Node(op, kept), f"{what} was left out")
    elif op == "sqrt":
        yield Slip("power", _raised(run, args[0], 0.5, 1), f"the root of {texts[0]} was not taken")
    elif op == "^" and not tree.names_in(args[1]):
        yield from _wrong_powers(run, args[0], float(evaluate(args[1])))
    elif op == "name":
        yield Slip("power", _raised(run, node, 1, 2), f"{node.text} was squared")


def _wrong_powers(run: Run, base: Node, power: float) -> Iterator[Slip]:
    verb = {2: "squared", 3: "cubed"}.get(power, f"raised to the power {power:.3g}")  # type: ignore[call-overload]
    yield Slip("power", _raised(run, base, power, 1), f"{_quoted(base)} was not {verb}")
    for wrong in sorted({power - 1, power + 1} - {0, 1}):
        yield Slip(
            "power",
            _raised(run, base, power, wrong),
            f"{_quoted(base)} was raised to the power {wrong:.3g}, not {power:.3g}",
        )


def _raised(run: Run, base: Node, right: float, wrong: float) -> Node:
    """People raise the number that they see, so the slip depends on its unit."""
    size = _size_of_unit(run, base)
    seen = Node("/", (base, constant(size)))
    return Node("*", (Node("^", (seen, constant(wrong))), constant(size**right)))


def _size_of_unit(run: Run, node: Node) -> float:
    node = ungrouped(node)
    if node.op == "number":
        return node.unit.factor
    if node.op == "name":
        given = run.givens.get(node.text)
        return (given.unit if given else run.program.units[node.text]).factor
    if node.op in ("*", "/"):
        left, right = (_size_of_unit(run, arg) for arg in node.args)
        return left * right if node.op == "*" else left / right
    if node.op in ("+", "-", "neg", "abs", "min", "max", "sum", "mean"):
        return _size_of_unit(run, node.args[0])
    try:
        if node.op == "^":
            return float(_size_of_unit(run, node.args[0]) ** evaluate(node.args[1], run.values))
        check = UnitCheck(
            run.program.units, lambda n: float(evaluate(n, run.values)), lambda kind: node, run.program.texts
        )
        return unit_for(check.quantity(node).dimension, run.program.system).factor
    except (CalcError, OverflowError):  # in a branch that is not taken
        return 1.0


def _quoted(node: Node) -> str:
    text = to_text(ungrouped(node))
    return text if len(text) <= 50 else text[:47] + "…"
