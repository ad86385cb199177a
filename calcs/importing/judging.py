"""Judge one cell by its own label and those of the cells that it uses: checked, unchecked, or queried."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from calcs.core.errors import CalcError
from calcs.core.formula import tree
from calcs.core.formula.tree import Node
from calcs.core.units.dimensions import ANGLE, NUMBER, Dimension, dimension, is_fractional
from calcs.core.units.spellings import Word
from calcs.core.units.systems import describe
from calcs.core.units.unit import NO_UNIT, Unit, compose, parse_unit
from calcs.importing import bare
from calcs.importing.with_units import DEGREE, Measured, Path, Reader, UnlikeError, factors_in, same

_MOST_STRUCK, _MOST_FACTORS = 4, 10
_TWELVES = (12, 144, 1728)
_LENGTH, _ACCELERATION = dimension(1), dimension(1, 0, -2)


class Operand(NamedTuple):
    number: float
    unit: Unit | None  # None if it cannot be known
    is_labelled: bool  # or has a unit from its own formula


class Judgement(NamedTuple):
    formula: Node
    unit: Unit | None  # in which the cell's number stands
    checked: bool
    query: tuple[str, str] | None = None  # its kind and its text


def is_round(value: float) -> bool:
    return value in _TWELVES or _is_a_power_of_ten(value)


def _is_a_power_of_ten(value: float) -> bool:
    return value > 0 and value != 1 and abs(math.log10(value) - round(math.log10(value))) < 1e-9


def _is_hiding(value: float) -> bool:
    return not is_round(value) and (value % 100 == 0 or value < 0.01)


def _is_a_round_ratio(ratio: float) -> bool:
    return any(
        same(ratio, 12.0**twelves * 10.0 ** round(math.log10(ratio / 12.0**twelves))) for twelves in range(-4, 5)
    )


def unchecked(formula: Node, operands: Mapping[str, Operand], label: Unit | None) -> Node:
    """As typed, on bare numbers."""

    def number_of(name: str) -> Node:
        unit = operands[name].unit
        return Node("/", (tree.name(name), tree.number("1", unit))) if unit and unit.terms else tree.name(name)

    node = bare.on_bare_numbers(formula, number_of)
    if not (label and label.terms):
        return node
    return (
        tree.number(node.text, label)
        if node.op == "number" and node != tree.PI
        else Node("*", (node, tree.number("1", label)))
    )


@dataclass
class Judge:
    formula: Node
    operands: Mapping[str, Operand]
    label: Unit | None
    is_check: bool = False

    def judgement(self) -> Judgement:
        query = None
        if all(operand.unit is not None for operand in self.operands.values()):
            self._factors = [*factors_in(self.formula)]
            try:
                if found := self._degrees_in_a_sine() or self._checked() or self._queried():
                    return found
            except UnlikeError as error:
                query = (
                    self._unit_query(error.dimensions[0], error.dimensions[1], is_a_sum=True)
                    if error.dimensions
                    else None
                )
            except _MislabelledError as error:
                query = self._unit_query(error.found, error.label.dimension, is_a_sum=False)
            except (OverflowError, ZeroDivisionError):
                pass
        unit = NO_UNIT if self.is_check else self.label
        return Judgement(unchecked(self.formula, self.operands, self.label), unit, False, query)

    def _read(self, struck: tuple[Path, ...] = (), formula: Node | None = None) -> tuple[Reader, Measured]:
        units = {name: operand.unit or NO_UNIT for name, operand in self.operands.items()}
        reader = Reader(units, struck, [self.label] if self.label else [])
        whole = reader.read(formula or self.formula)
        if self.label is None or self.is_check:
            return reader, whole
        label = Measured(whole.node, self.label.dimension, self.label.factor)
        if whole.constant is not None:  # a number that was worked out in its cell
            return reader, label._replace(node=reader.in_unit_of(label, whole.node))
        if label.dimension == ANGLE and whole.dimension == NUMBER and self._converts():
            whole = Measured(Node("*", (whole.node, tree.number("1", self.label))), ANGLE, whole.scale * label.scale)
        if label.dimension == NUMBER and whole.dimension == ANGLE:
            whole = whole._replace(node=Node("/", (whole.node, bare.RADIAN)), dimension=NUMBER)
        if not whole.dimension.matches(label.dimension):
            raise _MislabelledError(whole.dimension, self.label)
        if not same(whole.scale, label.scale):
            reader.mismatches.append(whole.scale / label.scale)
        return reader, whole

    def _converts(self, node: Node | None = None) -> bool:
        """Whether it holds anything that might turn degrees into radians, or back."""
        return any(
            part.op in ("radians", "degrees")
            or (
                part.op == "number"
                and any(math.isclose(part.value, each, rel_tol=5e-3) for each in (math.pi, 22, 180, DEGREE, 1 / DEGREE))
            )
            for part in tree.walk(node or self.formula)
        )

    def _strikes(self, most: int) -> Iterator[tuple[Path, ...]]:
        """The fewest first."""
        likeliest = sorted(self._factors, key=lambda factor: not is_round(factor[1]))[:_MOST_FACTORS]
        for count in range(most + 1):
            yield from itertools.combinations([path for path, _ in likeliest], count)

    def _checked(self) -> Judgement | None:
        for struck in self._strikes(_MOST_STRUCK):
            reader, whole = self._read(struck)
            if self.label is None and not self.is_check:
                if reader.mismatches or self._converts_an_angle_by_hand(whole, struck):
                    continue
                return self._by_its_formula(reader, whole, struck)
            if not reader.mismatches:
                return Judgement(whole.node, NO_UNIT if self.is_check else self.label, True)
        return None

    def _converts_an_angle_by_hand(self, whole: Measured, struck: tuple[Path, ...]) -> bool:
        """As ATAN(x)*180/PI() does, until both its factors are struck."""
        left = [value for path, value in self._factors if path not in struck]
        by_hand = any(same(value, each) for value in left for each in (180, DEGREE, 1 / DEGREE))
        return whole.dimension == ANGLE and (by_hand or not (same(whole.scale, 1) or same(whole.scale, DEGREE)))

    def _by_its_formula(self, reader: Reader, whole: Measured, struck: tuple[Path, ...]) -> Judgement:
        """A cell with no label takes the unit that its formula gives, if that can be known."""
        doubtful = any(is_round(value) or _is_hiding(value) for _, value in self._factors)
        unit = self._unit_of(whole)
        if doubtful or reader.adds_a_bare_number or unit is None:
            return Judgement(unchecked(self.formula, self.operands, None), None, False)
        return Judgement(whole.node, unit, True)

    def _unit_of(self, whole: Measured) -> Unit | None:
        if is_fractional(whole.dimension):
            return None
        known = [unit for operand in self.operands.values() if (unit := operand.unit) and unit.terms]
        for unit in (NO_UNIT, *known, parse_unit("rad"), parse_unit("deg"), _spelt_out(self.formula, self.operands)):
            if unit and unit.dimension.matches(whole.dimension) and math.isclose(unit.factor, whole.scale):
                return unit
        return None

    def _values_in_si(self) -> dict[str, float]:
        return {name: (operand.unit or NO_UNIT).to_si(operand.number) for name, operand in self.operands.items()}

    def _degrees_in_a_sine(self) -> Judgement | None:
        numbers, found = {name: operand.number for name, operand in self.operands.items()}, list[str]()
        units = {name: operand.unit or NO_UNIT for name, operand in self.operands.items()}

        def mended(node: Node) -> Node:
            node = node._replace(args=tuple(map(mended, node.args)))
            if node.op not in bare.TRIGONOMETRIC or self._converts(node.args[0]):
                return node
            angle, value = Reader(units).read(node.args[0]), bare.value_of(bare.on_bare_numbers(node.args[0]), numbers)
            in_degrees = angle.dimension == ANGLE and same(angle.scale, DEGREE)
            if not (in_degrees or (angle.dimension == NUMBER and abs(value) > 2 * math.pi)):
                return node
            found.append(
                f"{node.op.upper()} is given {value:.4g}, which {'is' if in_degrees else 'looks to be'} in degrees"
            )
            return Node(node.op, (Node("radians", node.args),))

        if not any(part.op in bare.TRIGONOMETRIC for part in tree.walk(self.formula)):
            return None
        formula = mended(self.formula)
        if not found:
            return None
        query = "angle", f"{found[0]}, but Excel works in radians."
        return Judge(formula, self.operands, self.label, self.is_check).judgement()._replace(query=query)

    def _queried(self) -> Judgement | None:
        """The dimensions agree, but no few factors make the scales do so."""
        reader, whole = self._read()
        if whole.dimension == ANGLE and self.label and reader.mismatches == [1 / DEGREE] and not self._converts():
            return Judgement(
                whole.node,
                self.label,
                True,
                ("angle", "It is labelled degrees, but Excel works in radians, and gives them here."),
            )
        plain = (abs(operand.number) for operand in self.operands.values() if not operand.is_labelled)
        if any(_is_hiding(value) for _, value in self._factors) or not all(0.1 <= number <= 10 for number in plain):
            return None
        if len(self._factors) > _MOST_FACTORS or any(
            not self._read(struck)[0].mismatches for struck in self._strikes(_MOST_FACTORS)
        ):
            return None
        words = {word.symbol for unit in (*reader.units.values(), self.label or NO_UNIT) for word, _ in unit.terms}
        feet_and_inches = bool(words & {"in", "psi", "ksi"} and words & {"ft", "psf", "ksf", "pcf", "plf", "klf"})
        struck = tuple(
            path
            for path, value in self._factors
            if _is_a_power_of_ten(value) or (feet_and_inches and value in _TWELVES)
        )
        reader, whole = self._read(struck)
        unit = NO_UNIT if self.is_check else self.label or self._unit_of(whole)
        if unit is None or not reader.mismatches or not all(map(_is_a_round_ratio, reader.mismatches)):
            return None
        numbers = {name: operand.number for name, operand in self.operands.items()}
        right, theirs = (
            unit.from_si(bare.value_of(whole.node, self._values_in_si())),
            bare.value_of(bare.on_bare_numbers(self.formula), numbers),
        )
        if not self.is_check and (same(right, theirs) or math.isnan(right)):
            return Judgement(whole.node, unit, True) if same(right, theirs) else None
        factor = max(reader.mismatches[0], 1 / reader.mismatches[0])
        found = (
            "" if self.is_check else f": with units it is {tree.quantity_text(f'{right:.6g}', unit)}, not {theirs:.6g}"
        )
        return Judgement(
            whole.node,
            unit,
            True,
            ("scale", f"It is out by a factor of {factor:.6g}{found}. The formula or a label is wrong."),
        )

    def _unit_query(self, one: Dimension, other: Dimension, is_a_sum: bool) -> tuple[str, str] | None:
        if not all(operand.is_labelled for operand in self.operands.values()) or not _has_only_plain_numbers(
            self.formula
        ):
            return None
        one, other = one._replace(angle=0), other._replace(angle=0)
        ratio = other.times(one.power(-1))
        if ratio == NUMBER or (abs(ratio.exponents[2]) == abs(_ACCELERATION.exponents[2]) and not ratio.exponents[1]):
            return None  # a mass may stand for its weight
        per_length = bool(
            self.label
            and (
                other == dimension(-1, 1, -2)
                or any(word.dimension == _LENGTH and n < 0 for word, n in self.label.terms)
            )
        )
        if ratio == _LENGTH or (ratio == _LENGTH.power(-1) and (is_a_sum or per_length)):
            return None  # a metre run
        if is_a_sum:
            return "unit", f"It adds or compares {describe(one)} and {describe(other)}."
        assert self.label
        return "unit", f"It is labelled {self.label.text}, but its formula gives {describe(one)}."


class _MislabelledError(Exception):
    def __init__(self, found: Dimension, label: Unit) -> None:
        self.found, self.label = found, label


def _has_only_plain_numbers(node: Node) -> bool:
    """Powers, and whole divisors from 2 to 12: any other might hide a unit."""
    if node.op == "number":
        return False
    if node.op == "^":
        power = bare.value_of(bare.on_bare_numbers(node.args[1]), {}) if not tree.names_in(node.args[1]) else math.nan
        return power.is_integer() and _has_only_plain_numbers(node.args[0])
    if node.op == "/" and node.args[1].op == "number" and node.args[1].value in range(2, 13):
        return _has_only_plain_numbers(node.args[0])
    return all(map(_has_only_plain_numbers, node.args))


def _spelt_out(formula: Node, operands: Mapping[str, Operand]) -> Unit | None:
    """The product of its cells' units, with like words cancelled."""

    def powers(node: Node) -> dict[Word, float]:
        if node.op == "name":
            terms = (operands[node.text].unit or NO_UNIT).terms
            return {word: sum(n for other, n in terms if other == word) for word, _ in terms}
        if node.op in "*/":
            left, right = map(powers, node.args)
            return {
                word: left.get(word, 0) + right.get(word, 0) * (1 if node.op == "*" else -1) for word in left | right
            }
        if node.op in ("^", "sqrt"):
            fixed = node.op == "^" and not tree.names_in(node.args[1])
            power = bare.value_of(bare.on_bare_numbers(node.args[1]), {}) if fixed else 0.5 * (node.op == "sqrt")
            return {word: n * power for word, n in powers(node.args[0]).items()}
        if node.op in (*bare.TRIGONOMETRIC, *bare.INVERSE, "exp", "ln", "log10"):
            return {}
        return next(filter(None, map(powers, node.args[node.op == "if" :])), {})

    try:
        return compose(sorted(((word, n) for word, n in powers(formula).items() if n), key=lambda term: term[1] < 0))
    except CalcError:
        return None
