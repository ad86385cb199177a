"""A cell's formula read with the units of its cells, and some of its bare factors struck out.

Each part has a dimension and a scale: Excel's number for it, times its scale, is its value in SI.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from calcs.core.formula import tree
from calcs.core.formula.tree import Node
from calcs.core.units.dimensions import ANGLE, NUMBER, Dimension
from calcs.core.units.systems import unit_for
from calcs.core.units.unit import Unit, parse_unit
from calcs.importing import bare

AGREEMENT = 5e-4
DEGREE = math.pi / 180

Path = tuple[int, ...]  # to a part of a formula, by the places of the arguments


class Measured(NamedTuple):
    node: Node
    dimension: Dimension = NUMBER
    scale: float = 1.0
    constant: float | None = None  # of a part that has no cell in it
    is_struck: bool = False


class UnlikeError(Exception):
    """Two parts that must share a dimension do not. With no parts, a function has been given a dimension."""

    def __init__(self, *dimensions: Dimension) -> None:
        self.dimensions = dimensions


def same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=AGREEMENT)


def factors_in(node: Node, path: Path = ()) -> Iterator[tuple[Path, float]]:
    """The bare factors that might be conversions, with their values."""
    for place, arg in enumerate(node.args):
        is_factor = node.op in "*/" and (arg.op == "number" or (arg.op == "^" and not tree.names_in(arg)))
        if is_factor:
            value = bare.value_of(bare.on_bare_numbers(arg), {})
            yield from [((*path, place), value)] * (value > 0 and value != 1)
        elif not (place and node.op in ("^", *bare.ROUNDING_OPS)):
            yield from factors_in(arg, (*path, place))


@dataclass
class Reader:
    units: Mapping[str, Unit]
    struck: Collection[Path] = ()
    nearby: Sequence[Unit] = ()  # in which a bare number may be written
    mismatches: list[float] = field(default_factory=list)  # the ratios of scales that should be equal
    unconverted: list[Node] = field(default_factory=list)  # angles in degrees that reach a sine
    adds_a_bare_number: bool = False

    def read(self, node: Node, path: Path = ()) -> Measured:
        op = node.op
        if op == "name":
            return Measured(node, self.units[node.text].dimension, self.units[node.text].factor)
        if op == "number":
            return Measured(node, constant=float(node.value), is_struck=path in self.struck)
        args = [self.read(arg, (*path, place)) for place, arg in enumerate(node.args)]
        if op in "*/":
            return self._product(op, *args)
        if op in ("radians", "degrees"):
            return self._conversion(op, args[0])
        if op in ("and", "or"):
            return Measured(Node(op, tuple(arg.node for arg in args)))
        if all(arg.constant is not None for arg in args) and op not in (*tree.COMPARISONS, *bare.INVERSE):
            written = bare.on_bare_numbers(node)
            return Measured(written, constant=bare.value_of(written, {}), is_struck=path in self.struck)
        return self._other(op, args)

    def _other(self, op: str, args: list[Measured]) -> Measured:
        first = args[0]
        if op in ("neg", "abs"):
            return first._replace(node=Node(op, (first.node,)))
        if op == "sqrt":
            return Measured(Node(op, (first.node,)), first.dimension.power(0.5), math.sqrt(first.scale))
        if op == "^":
            return self._power(*args)
        if op in bare.TRIGONOMETRIC:
            return Measured(Node(op, (self._angle(first),)))
        if op in ("asin", "acos", "atan", "exp", "ln", "log10"):
            return Measured(Node(op, (self._number(first),)), ANGLE if op in bare.INVERSE else NUMBER)
        parts = self._alike(args[1:] if op == "if" else args, is_a_sum=op in ("+", "-", "sum"))
        nodes = tuple(part.node for part in parts)
        if op in (*tree.COMPARISONS, "atan2"):
            return Measured(Node(op, nodes), ANGLE if op == "atan2" else NUMBER)
        node = (
            bare.rounded(op, *nodes)
            if op in bare.ROUNDING_OPS
            else Node(op, (first.node, *nodes) if op == "if" else nodes)
        )
        return Measured(node, parts[0].dimension, parts[0].scale)

    def _product(self, op: str, left: Measured, right: Measured) -> Measured:
        power = 1 if op == "*" else -1
        # A factor that is struck out leaves the value as it is, and so changes the scale of Excel's number.
        scales = [1 / part.constant if part.is_struck and part.constant else part.scale for part in (left, right)]
        kept = [part for part in (left, right) if not part.is_struck]
        nodes = [tree.number("1") if part.is_struck else part.node for part in (left, right)]
        node = (
            nodes[0]
            if right.is_struck
            else nodes[1]
            if op == "*" and nodes[0] == tree.number("1")
            else Node(op, tuple(nodes))
        )
        constant = None
        if len(kept) == 2 and left.constant is not None and right.constant is not None and scales == [1, 1]:
            constant = left.constant * right.constant if op == "*" else left.constant / (right.constant or math.nan)
        return Measured(
            node, left.dimension.times(right.dimension.power(power)), scales[0] * scales[1] ** power, constant
        )

    def _conversion(self, op: str, angle: Measured) -> Measured:
        factor = DEGREE if op == "radians" else 1 / DEGREE
        if angle.dimension.angle:
            return angle._replace(scale=angle.scale / factor)
        constant = None if angle.constant is None else angle.constant * factor
        return Measured(bare.converted(op, angle.node), angle.dimension, angle.scale, constant)

    def _power(self, base: Measured, exponent: Measured) -> Measured:
        power = exponent.constant
        if power is None or abs(power) > 24 or math.isnan(power):
            return Measured(Node("^", (self._number(base), self._number(exponent))))
        if base.dimension == ANGLE:
            base = Measured(self._number(base))
        return Measured(Node("^", (base.node, exponent.node)), base.dimension.power(power), base.scale**power)

    def _number(self, part: Measured) -> Node:
        """An angle that is used as a number is divided by 1 rad."""
        if part.dimension not in (NUMBER, ANGLE):
            raise UnlikeError
        self._agree(part.scale, 1)
        return Node("/", (part.node, bare.RADIAN)) if part.dimension == ANGLE else part.node

    def _angle(self, part: Measured) -> Node:
        if part.dimension == ANGLE and same(part.scale, DEGREE):
            self.unconverted.append(part.node)
        if part.dimension == ANGLE:
            self._agree(part.scale, 1)
            return part.node
        number = self._number(part)
        return (
            number
            if any(each == tree.PI for each in tree.walk(number)) and not tree.names_in(number)
            else Node("*", (number, bare.RADIAN))
        )

    def _agree(self, scale: float, wanted: float) -> None:
        if not same(scale, wanted):
            self.mismatches.append(scale / wanted)

    def _alike(self, parts: list[Measured], is_a_sum: bool) -> list[Measured]:
        """A bare number takes its neighbour's unit."""
        others = [part for part in parts if part.constant is None]
        if {part.dimension for part in others} == {ANGLE, NUMBER}:
            parts = [Measured(self._number(part)) if part.dimension == ANGLE else part for part in parts]
            others = [part for part in parts if part.constant is None]
        if not others:
            return parts
        lead = others[0]
        for other in others[1:]:
            if not other.dimension.matches(lead.dimension):
                raise UnlikeError(lead.dimension, other.dimension)
            self._agree(other.scale, lead.scale)
        if lead.dimension == NUMBER and same(lead.scale, 1):
            return parts
        self.adds_a_bare_number |= is_a_sum and lead.dimension != ANGLE and any(part.constant for part in parts)
        return [
            part if part.constant is None else lead._replace(node=self.in_unit_of(lead, part.node)) for part in parts
        ]

    def in_unit_of(self, lead: Measured, number: Node) -> Node:
        known = (*self.nearby, *self.units.values(), *_COMMON)
        unit = next(
            (unit for unit in known if unit.dimension == lead.dimension and math.isclose(unit.factor, lead.scale)), None
        )
        size = 1.0
        if unit is None:
            unit = unit_for(lead.dimension, "SI")
            size = lead.scale / unit.factor
        if number.op == "number" and number != tree.PI:
            return tree.number(f"{number.value * size:.15g}".replace("e+", "e"), unit)
        return Node("*", (number, tree.number(f"{size:.15g}".replace("e+", "e"), unit)))


_COMMON = [
    *map(
        parse_unit,
        "deg rad percent mm m in ft mm^2 m^2 in^2 mm^2/m N kN kip lbf MPa kPa psi ksi psf kN*m N*mm kN/m".split(),
    )
]
