"""Tree to sympy and back. sympy does the algebra and never the printing."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import reduce

import sympy

from calcs.core.errors import CalcError
from calcs.core.formula import tree
from calcs.core.formula.parser import checked_name
from calcs.core.formula.tree import Node
from calcs.core.units.unit import parse_unit

_FUNCTIONS: dict[str, sympy.Basic] = {
    name: getattr(sympy, name)
    for name in ("sin", "cos", "tan", "cot", "asin", "acos", "atan", "atan2", "exp", "floor", "sinh", "cosh", "tanh")
} | {
    "ln": sympy.log, "abs": sympy.Abs, "ceil": sympy.ceiling, "min": sympy.Min, "max": sympy.Max,
    "<": sympy.Lt, "<=": sympy.Le, ">": sympy.Gt, ">=": sympy.Ge, "==": sympy.Eq, "!=": sympy.Ne,
    "and": sympy.And, "or": sympy.Or,
}  # fmt: skip
_TO_SYMPY: dict[str, Callable[..., sympy.Basic]] = _FUNCTIONS | {
    "()": lambda x: x,
    "neg": lambda x: -x,
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "^": lambda a, b: sympy.N(a) ** b if b.is_Number and abs(b) > 1000 else a**b,
    "sqrt": sympy.sqrt,
    "acot": lambda x: sympy.pi / 2 - sympy.atan(x),  # sympy's own jumps at 0
    "log10": lambda x: sympy.log(x, 10),
    "round": lambda x: sympy.sign(x) * sympy.floor(sympy.Abs(x) + sympy.S.Half),
    "sum": sympy.Add,
    "mean": lambda *items: sympy.Add(*items) / len(items),
    "if": lambda test, yes, no: sympy.Piecewise((yes, test), (no, True)),
}
_NAMES = {function: name for name, function in _FUNCTIONS.items()}


def to_sympy(node: Node, symbol: Callable[[str], sympy.Basic] = sympy.Symbol) -> sympy.Basic:
    """Names become symbols, and quantities their values in SI."""
    if node.op == "name":
        return symbol(node.text)
    if node.op == "text":
        return sympy.Symbol(tree.to_text(node))
    if node.op != "number":
        return _TO_SYMPY[node.op](*(to_sympy(arg, symbol) for arg in node.args))
    if node.text == "pi":
        return sympy.pi
    if node.unit.text == "deg":
        return sympy.Rational(node.text) * sympy.pi / 180
    return sympy.Rational(f"{node.value:.15g}")


def undefined_function(name: str, arguments: list[str]) -> sympy.Basic:
    return sympy.Function(name)(*map(sympy.Symbol, arguments))


def from_sympy(expression: sympy.Basic) -> Node:
    if not isinstance(expression, sympy.Basic):
        raise CalcError(f"a formula is text or a sympy expression, not {expression!r}.")
    if expression.is_Symbol:
        return tree.name(checked_name(expression.name))
    if expression is sympy.pi:
        return tree.PI
    if expression is sympy.E:
        return Node("exp", (tree.number("1"),))
    if expression.is_Number and expression.is_finite:
        return _number(expression)
    if hasattr(expression, "scale_factor"):  # from sympy.physics.units
        return tree.number("1", parse_unit(str(expression.name)))
    if expression.is_Add:
        return reduce(_add_term, expression.as_ordered_terms()[1:], _first_term(expression))
    if expression.is_Mul or (expression.is_Pow and expression.exp.is_negative):
        return _product(expression)
    if expression.is_Pow:
        base = from_sympy(expression.base)
        if expression.exp is sympy.S.Half:
            return Node("sqrt", (base,))
        return Node("^", (base, from_sympy(expression.exp)))
    if isinstance(expression, sympy.Piecewise) and expression.args[-1][1] is sympy.true:
        *branches, (last, _) = expression.args
        node = from_sympy(last)
        for value, test in reversed(branches):
            node = Node("if", (from_sympy(test), from_sympy(value), node))
        return node
    return _call(expression)


def _call(expression: sympy.Basic) -> Node:
    op = _NAMES.get(expression.func)
    if op is None and expression.func is not sympy.sign:
        raise CalcError(f"{expression} has no counterpart in the formula language.")
    args = tuple(map(from_sympy, expression.args))
    if op is None:
        zero, one = tree.number("0"), tree.number("1")
        not_positive = Node("if", (Node("<", (args[0], zero)), Node("neg", (one,)), zero))
        return Node("if", (Node(">", (args[0], zero)), one, not_positive))
    return reduce(lambda a, b: Node(op, (a, b)), args) if op in ("and", "or") else Node(op, args)


def _first_term(total: sympy.Basic) -> Node:
    return from_sympy(total.as_ordered_terms()[0])


def _add_term(total: Node, term: sympy.Basic) -> Node:
    negative = term.could_extract_minus_sign()
    return Node("-" if negative else "+", (total, from_sympy(-term if negative else term)))


def _number(value: sympy.Basic) -> Node:
    if value < 0:
        return Node("neg", (_number(-value),))
    if value.is_Rational and value.q != 1:
        return Node("/", (tree.number(str(value.p)), tree.number(str(value.q))))
    if not math.isfinite(float(value)):
        raise CalcError(f"{value} is too large to hold.")
    return tree.number(str(value) if value.is_Integer else f"{float(value):.15g}")


def _product(expression: sympy.Basic) -> Node:
    coefficient, rest = expression.as_coeff_Mul()
    if coefficient < 0:
        return Node("neg", (from_sympy(-expression),))
    above, below = ([c] if c != 1 else [] for c in coefficient.as_numer_denom())
    for factor in rest.as_ordered_factors():
        inverse = factor.is_Pow and factor.exp.is_negative
        (below if inverse else above).append(1 / factor if inverse else factor)
    top = reduce(_times, map(from_sympy, above or [sympy.S.One]))
    return Node("/", (top, reduce(_times, map(from_sympy, below)))) if below else top


def _times(left: Node, right: Node) -> Node:
    bare = left.op == "number" and not left.unit.terms and left.text != "pi"
    if bare and right.op == "number" and right.text == "1":
        return tree.number(left.text, right.unit)  # 45 * degree is 45 deg
    return Node("*", (left, right))
