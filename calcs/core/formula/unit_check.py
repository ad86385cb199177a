"""The dimension of a formula, found once, before any value is known."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from calcs.core.errors import CalcError
from calcs.core.formula import tree
from calcs.core.formula.tree import COMPARISONS, Node, to_text
from calcs.core.units.dimensions import ANGLE, INTERVAL, NUMBER, Dimension, is_fractional
from calcs.core.units.systems import describe
from calcs.core.units.unit import Unit

BARE_ANGLE = "bare angle"  # a node's text where its argument is radians without saying so
EMPIRICAL = "An empirical formula is written 0.3 * (f_ck / 1 MPa)^(2/3) * 1 MPa."


class Role(Enum):
    QUANTITY = auto()
    ZERO = auto()  # a bare 0, which is the same in any unit
    RADIANS = auto()  # a multiple of pi, which may stand beside an angle
    TRUTH = auto()
    TEXT = auto()


class Checked(NamedTuple):
    node: Node
    dimension: Dimension
    role: Role = Role.QUANTITY
    words: tuple[str, ...] = ()  # all that a text may be


class UnitCheck:
    """Returns each tree with its zeros given units and its bare angles marked."""

    def __init__(
        self,
        units: Mapping[str, Unit],
        constant: Callable[[Node], float | None],
        zero: Callable[[Dimension], Node],
        texts: Mapping[str, tuple[str, ...]] | None = None,
    ) -> None:
        self.units, self.constant, self.zero, self.texts = units, constant, zero, {} if texts is None else texts

    def value(self, node: Node) -> Checked:
        """A quantity, or text."""
        checked = self.visit(node)
        if checked.role is Role.TRUTH:
            raise CalcError(f"{to_text(node)} is a comparison, where a value is needed.")
        return checked

    def quantity(self, node: Node) -> Checked:
        checked = self.value(node)
        if checked.role is Role.TEXT:
            raise CalcError(
                f"{to_text(node)} is text, where a number is needed. Text takes only == and !=, and no arithmetic."
            )
        return checked

    def truth(self, node: Node) -> Node:
        checked = self.visit(node)
        if checked.role is not Role.TRUTH:
            raise CalcError(f"{to_text(node)} is a value, where a comparison is needed.")
        return checked.node

    def visit(self, node: Node) -> Checked:
        op = node.op
        if op == "text" or (op == "name" and node.text in self.texts):
            return Checked(node, NUMBER, Role.TEXT, (node.text,) if op == "text" else self.texts[node.text])
        if op == "name":
            return Checked(node, self.units[node.text].dimension)
        if op == "number":
            if node.text == "pi":
                return Checked(node, NUMBER, Role.RADIANS)
            is_zero = node.value == 0 and not node.unit.terms
            return Checked(node, node.unit.dimension, Role.ZERO if is_zero else Role.QUANTITY)
        if op == "()":
            inner = self.visit(node.args[0])
            return inner._replace(node=Node(op, (inner.node,)))
        if op in ("and", "or"):
            return Checked(Node(op, tuple(map(self.truth, node.args))), NUMBER, Role.TRUTH)
        if op == "if":
            both = self.alike(node, [self.value(arg) for arg in node.args[1:]])
            return both._replace(node=Node(op, (self.truth(node.args[0]), *both.node.args)))
        args = [(self.value if op in ("==", "!=") else self.quantity)(arg) for arg in node.args]
        if op in COMPARISONS:
            return Checked(self.alike(node, args).node, NUMBER, Role.TRUTH)
        if op in ("min", "max", "mean"):
            return self.alike(node, args)
        if op == "atan2":
            return Checked(self.alike(node, args).node, ANGLE)
        node = Node(op, tuple(arg.node for arg in args))
        if any(arg.dimension.on_scale for arg in args):
            return Checked(node, _temperature(node, args))
        if op in ("+", "-", "sum", "neg", "abs"):
            return self.alike(node, args)
        if op in ("*", "/"):
            return _product(node, *args)
        if op == "sqrt":
            return Checked(node, args[0].dimension.power(0.5))
        return self.power(node, *args) if op == "^" else _function(node, args[0])

    def alike(self, node: Node, args: list[Checked]) -> Checked:
        """Operands that must share a dimension."""
        if any(arg.words for arg in args):
            return _texts(node, args)
        first = min(args, key=lambda arg: (arg.role is Role.ZERO, arg.role is Role.RADIANS))
        kind, parts = first.dimension, []
        for arg in args:
            if arg.role is Role.ZERO and not kind.on_scale:
                parts.append(arg.node if kind == NUMBER else self.zero(kind))
                continue
            if not (arg.dimension.matches(kind) or (arg.role is Role.RADIANS and kind == ANGLE)):
                raise CalcError(_mismatch(first, arg))
            if arg.role is not Role.RADIANS and arg.dimension.angle != kind.angle:
                kind = kind._replace(angle=0)
            parts.append(arg.node)
        radians = first.role is Role.RADIANS
        return Checked(Node(node.op, tuple(parts)), kind, Role.RADIANS if radians else Role.QUANTITY)

    def power(self, node: Node, base: Checked, exponent: Checked) -> Checked:
        if not exponent.dimension.is_number:
            raise CalcError(f"the power {to_text(exponent.node)} is {describe(exponent.dimension)}.")
        if base.dimension == NUMBER:
            return Checked(node, NUMBER)
        power = self.constant(exponent.node)
        if power is None or abs(power) > 24:
            raise CalcError(
                f"in {to_text(node)}, the base is {describe(base.dimension)}, so its power must be "
                "a small fixed number. Divide the base by its unit first."
            )
        return Checked(node, base.dimension.power(power))


def _texts(node: Node, args: list[Checked]) -> Checked:
    """The branches of a choice, or the sides of a comparison."""
    one, other = sorted(args, key=lambda arg: len(arg.words))
    if not one.words:
        raise CalcError(f"{to_text(other.node)} is text, but {to_text(one.node)} is a number: the two do not mix.")
    if node.op != "if" and set(one.words).isdisjoint(other.words) and tree.names_in(node):
        word, subject = (one, other) if tree.names_in(other.node) else (other, one)
        raise CalcError(
            f"{to_text(subject.node)} is never {to_text(word.node)}: it is one of {listed_words(subject.words)}."
        )
    words = tuple(dict.fromkeys(word for arg in args for word in arg.words))
    return Checked(Node(node.op, tuple(arg.node for arg in args)), NUMBER, Role.TEXT, words)


def listed_words(words: Sequence[str]) -> str:
    return ", ".join(f"'{word}'" for word in words[:60]) + f" and {len(words) - 60} more" * (len(words) > 60)


def _product(node: Node, left: Checked, right: Checked) -> Checked:
    divides = node.op == "/"
    kind = left.dimension.times(right.dimension.power(-1) if divides else right.dimension)
    has_pi = left.role is Role.RADIANS or (right.role is Role.RADIANS and not divides)
    if has_pi and not kind.angle:  # pi * x is no angle yet, but pi * x / L is
        return Checked(node, kind, Role.RADIANS if kind == NUMBER else Role.QUANTITY)
    return Checked(node, kind)


def _function(node: Node, arg: Checked) -> Checked:
    kind = arg.dimension
    takes_angle = node.op in ("sin", "cos", "tan", "cot", "exp")
    if kind != NUMBER and not (takes_angle and kind == ANGLE):
        raise CalcError(
            f"{node.op} needs a bare number{' or an angle' * takes_angle}, but "
            f"{to_text(arg.node)} is {describe(kind)}. Divide it by its unit first."
        )
    if node.op in ("sin", "cos", "tan", "cot") and kind == NUMBER and not _holds_pi(arg.node):
        node = node._replace(text=BARE_ANGLE)
    return Checked(node, ANGLE if node.op in ("asin", "acos", "atan", "acot") else NUMBER)


def _holds_pi(node: Node) -> bool:
    if node.op in ("*", "/", "()", "neg", "+", "-"):
        return any(map(_holds_pi, node.args[:1] if node.op == "/" else node.args))
    return node.op == "number" and node.text == "pi"


def _temperature(node: Node, args: list[Checked]) -> Dimension:
    if node.op in ("+", "-"):
        left, right = (arg.dimension for arg in args)
        if node.op == "-" and left == right:
            return INTERVAL
        if right == INTERVAL or (node.op == "+" and left == INTERVAL):
            return INTERVAL._replace(on_scale=True)
    raise CalcError(
        f"{to_text(node)} has no meaning for a temperature in degC or degF. Subtract two "
        "temperatures, average them with mean(), or write an interval in K or delta_degF."
    )


def _mismatch(one: Checked, other: Checked) -> str:
    sides = [f"{to_text(side.node)} is {describe(side.dimension)}" for side in (one, other)]
    advice = ""
    if {one.dimension, other.dimension} == {ANGLE, NUMBER}:
        advice = " Write the number in deg or rad, or divide the angle by 1 rad."
    for part in (part for side in (one, other) for part in tree.walk(side.node) if part.op == "/"):
        above, below = part.args
        if above.op == below.op == "number" and below.unit.terms and not above.unit.terms:
            advice = f" For a fraction of a unit, write ({tree.quantity_text(above.text, below.unit)}) / {below.text}."
    if any(is_fractional(side.dimension) for side in (one, other)):
        advice = f" {EMPIRICAL}"
    return f"unlike dimensions: {sides[0]}, but {sides[1]}.{advice}"
