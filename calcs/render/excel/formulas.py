"""A formula's tree in Excel's language. Each number stands in its own unit, and conversions are plain factors."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from calcs.core.formula import tree
from calcs.core.formula.evaluate import evaluate
from calcs.core.formula.tree import ADD, ATOM, COMPARE, MULTIPLY, NEGATE, POWER, Node
from calcs.core.units.dimensions import ANGLE
from calcs.core.units.unit import Unit

_DEGREE = math.pi / 180
_NAMES = {"mean": "AVERAGE"}
_NOISE = "1E-9"  # as the engine allows


class Part(NamedTuple):
    """Its number, times `scale`, is its value in SI. Text has no scale: NaN."""

    text: str
    scale: float = 1.0
    level: int = ATOM

    def within(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"


Reference = Callable[[str], Part]  # from a value's name


def number(value: float) -> str:
    short = f"{value:.15g}"
    return (short if math.isclose(float(short), value, rel_tol=2e-15) else repr(float(value))).upper()


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def in_si(text: str, unit: Unit, level: int = ATOM) -> Part:
    """A temperature is taken in kelvin, so that it has a scale like all else."""
    part = Part(text, unit.factor, level)
    return Part(f"{rescaled(part, 1).text}+{number(unit.offset)}", 1, ADD) if unit.offset else part


def in_unit(part: Part, unit: Unit) -> str:
    if unit.offset:
        part = Part(f"{rescaled(part, 1).within(ADD)}-{number(unit.offset)}", 1, ADD)
    return rescaled(part, unit.factor).text


def rescaled(part: Part, scale: float) -> Part:
    ratio = part.scale / scale
    if math.isnan(ratio):  # text
        return part
    if math.isclose(ratio, 1, rel_tol=1e-14) or part.text == "0":
        return part._replace(scale=scale)
    for function, factor in (("RADIANS", _DEGREE), ("DEGREES", 1 / _DEGREE)):
        if math.isclose(ratio, factor, rel_tol=1e-14):
            return Part(f"{function}({part.text})", scale)
    tidy = float(f"{max(ratio, 1 / ratio):.13g}")
    return Part(f"{part.within(MULTIPLY)}{'*' if ratio > 1 else '/'}{number(tidy)}", scale, MULTIPLY)


def translated(node: Node, reference: Reference) -> Part:
    op = node.op
    if op == "name":
        return reference(node.text)
    if op == "text":
        return Part(quoted(node.text), math.nan)
    if op == "number":
        digits = "PI()" if node.text == "pi" else node.text.upper()
        return in_si(digits, node.unit, NEGATE if digits.startswith("-") else ATOM)
    args = [translated(arg, reference) for arg in node.args]
    if op == "()":
        return args[0]
    if op == "if":
        yes, no = _alike(args[1:])
        return Part(f"IF({args[0].text},{yes.text},{no.text})", yes.scale)
    if op in ("and", "or"):  # AND and OR would work out a part that the first has settled
        return Part(
            f"IF({args[0].text},{args[1].text},FALSE)" if op == "and" else f"IF({args[0].text},TRUE,{args[1].text})"
        )
    if op in tree.COMPARISONS:
        return _comparison(op, *_alike(args))
    if op in tree.PRECEDENCE:
        return _arithmetic(node, args)
    return _function(op, args)


def _alike(parts: Sequence[Part]) -> list[Part]:
    scale = next((part.scale for part in parts if part.text != "0"), parts[0].scale)
    return [rescaled(part, scale) for part in parts]


def _comparison(op: str, left: Part, right: Part) -> Part:
    a, b, slack = left.within(ADD), right.within(ADD), f"{_NOISE}*ABS({right.text})"
    if math.isnan(left.scale + right.scale):
        return Part(f"EXACT({a},{b})" if op == "==" else f"NOT(EXACT({a},{b}))")
    if b == "0":
        return Part(a + {"==": "=", "!=": "<>"}.get(op, op) + "0", 1, COMPARE)
    if op in ("==", "!="):
        return Part(f"ABS({a}-{right.within(MULTIPLY)}){'<=' if op == '==' else '>'}{slack}", 1, COMPARE)
    return Part(f"{a}{op}{b}{'+' if op in ('<=', '>') else '-'}{slack}", 1, COMPARE)


def _operand(part: Part, level: int) -> str:
    """Excel binds a leading minus tighter than a power, so one is never left bare."""
    return f"({part.text})" if part.text.startswith("-") else part.within(level)


def _arithmetic(node: Node, args: list[Part]) -> Part:
    op, first, last = node.op, args[0], args[-1]
    if op == "neg":
        return Part(f"-{_operand(first, ATOM)}", first.scale, NEGATE)
    if op in "+-":
        first, last = _alike(args)
        return Part(f"{first.within(ADD)}{op}{_operand(last, MULTIPLY)}", first.scale, ADD)
    if op == "/" and node.args[1].op == "number" and node.args[1].unit.dimension == ANGLE:
        first = rescaled(first, last.scale)  # so that it reads DEGREES(x), and no factor hides the 57.3
    if op in "*/":
        scale = first.scale * last.scale if op == "*" else first.scale / last.scale
        return Part(f"{first.within(MULTIPLY)}{op}{_operand(last, POWER)}", scale, MULTIPLY)
    power = math.nan if tree.names_in(node.args[1]) else float(evaluate(node.args[1]))
    base = first if abs(power) <= 24 else rescaled(first, 1)
    scale = base.scale**power if base.scale != 1 else 1
    return Part(f"{_operand(base, ATOM)}^{_operand(rescaled(last, 1), ATOM)}", scale, POWER)


def _function(op: str, args: list[Part]) -> Part:
    if op in ("abs", *tree.REDUCTIONS):
        args = _alike(args)
        return Part(f"{_NAMES.get(op, op.upper())}({','.join(arg.text for arg in args)})", args[0].scale)
    if op == "sqrt":
        return Part(f"SQRT({args[0].text})", math.sqrt(args[0].scale))
    if op == "atan2":
        y, x = _alike(args)
        return Part(f"ATAN2({x.text},{y.text})")
    bare = rescaled(args[0], 1)
    nudged = f"+{_NOISE}*ABS({bare.text})"
    special = {
        "cot": Part(f"1/TAN({bare.text})", 1, MULTIPLY),
        "acot": Part(f"ATAN2({bare.text},1)"),
        "floor": Part(f"INT({bare.within(ADD)}{nudged})"),
        "ceil": Part(f"-INT(-{_operand(bare, ATOM)}{nudged})", 1, NEGATE),
        "round": Part(f"ROUND({bare.within(MULTIPLY)}*(1+{_NOISE}),0)"),
    }
    return special.get(op, Part(f"{op.upper()}({bare.text})"))
