"""Habits from calculators and spreadsheets that give a wrong number where quantities carry their units."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator
from functools import reduce

from calcs.core.errors import CalcError
from calcs.core.formula import tree
from calcs.core.formula.evaluate import evaluate
from calcs.core.formula.tree import Factors, Node
from calcs.core.formula.unit_check import UnitCheck
from calcs.core.units.dimensions import ANGLE, ONE, PER_TIME
from calcs.core.units.unit import Unit, rate_of

_CONVERSIONS = [10.0**power for power in (-9, -6, -3, 3, 6, 9)]
_DEGREE = math.pi / 180
_TURNS_AND_CYCLES = "Turn a speed n into a frequency as n / 360 deg, and a frequency f into a speed as f * 360 deg."


class Habits:
    """Looks at formulas whose dimensions have been checked, in working order."""

    def __init__(self, unit_check: UnitCheck) -> None:
        self._check = unit_check
        self._rates: dict[str, str] = {}  # of the names that hold turns or cycles per time
        self._constants: dict[str, Node] = {}  # the steps that are products of bare numbers

    def note(self, name: str, unit: Unit, formula: Node | None = None) -> None:
        if rate := rate_of(unit) or (formula and self.rate(formula)):
            self._rates[name] = rate
        if formula and formula.op in tree.PRODUCT and not unit.terms and not tree.names_in(formula):
            self._constants[name] = formula

    def refuse(self, node: Node) -> None:
        for product, factors in self._products(node):
            self._refuse_degrees_converted(product, factors)
        self.rate(node)

    def conversion_in(self, node: Node) -> Node | None:
        """A bare power of a thousand in a product that has a dimension."""
        for _, factors in self._products(node):
            for factor, _ in factors:
                value = self._bare(factor)
                if any(math.isclose(value, each) for each in _CONVERSIONS) and any(
                    not self._check.visit(other).dimension.is_number for other, _ in factors
                ):
                    return factor
        return None

    def angle_over_a_number(self, node: Node) -> Node | None:
        """As in (60 deg - alpha) / 30: the 30 is surely degrees, where what comes of it is no angle."""
        for _, factors in self._products(node):
            divisors = [factor for factor, power in factors if power < 0 and 10 <= self._bare(factor) <= 360]
            if divisors and any(
                power > 0 and self._check.visit(factor).dimension == ANGLE for factor, power in factors
            ):
                return divisors[0]
        return None

    def name_taken_for_a_unit(self, node: Node) -> Node | None:
        """As in H + 0.5 N, where N is a force: both readings pass the check of the units."""
        for part in tree.walk(node):
            shadowed = self._check.units.get(part.spelling) if part.spelling else None
            if shadowed and shadowed.dimension == part.unit.dimension and part.value:
                return part
        return None

    def rate(self, node: Node) -> str:
        """Whether it holds "turns" or "cycles" per time. It refuses a formula that takes one for the other."""
        if self._rates or any(part.op == "number" and rate_of(part.unit) for part in tree.walk(node)):
            return self._rate(node)
        return ""

    def refuse_shown_in(self, node: Node, unit: Unit) -> None:
        if {self.rate(node), rate_of(unit)} == {"turns", "cycles"}:
            raise CalcError(
                f"the formula counts {self.rate(node)}, which cannot be shown in {unit.text}. {_TURNS_AND_CYCLES}"
            )

    def _products(self, node: Node) -> Iterator[tuple[Node, Factors]]:
        waiting = [node]
        while waiting:
            node = waiting.pop()
            if node.op in tree.PRODUCT:
                factors = tree.factors(node, self._constants)
                yield node, factors
                waiting += (factor for factor, _ in factors if factor.args)
            else:
                waiting += node.args

    def _bare(self, node: Node) -> float:
        """The value of a bare number, or of a power of one; else NaN."""
        if node.op == "^" and not tree.names_in(node) and not any(part.unit.terms for part in tree.walk(node)):
            with contextlib.suppress(CalcError):
                return float(evaluate(node))
        return float(node.value) if node.op == "number" and not node.unit.terms else math.nan

    def _refuse_degrees_converted(self, product: Node, factors: Factors) -> None:
        def near(value: float) -> Factors:
            return [each for each in factors if math.isclose(self._bare(each[0]), value, rel_tol=1e-3)]

        if sum(factor.op == "number" and factor.value > 3 for factor, _ in factors) < 2 and not any(
            factor.op == "number" and 0.017 < min(factor.value, 1 / (factor.value or 1)) < 0.018
            for factor, _ in factors
        ):
            return
        pairs = [[pi, turn] for pi in near(math.pi) for turn in near(180) + near(360) if pi[1] != turn[1]]
        found = next(iter(pairs), []) or near(_DEGREE) or near(1 / _DEGREE)
        # "* 1 rad" or "* 1 deg" gives a bare number its unit, and is no angle that was converted.
        angles = (each for each in factors if not (each[0].op == "number" and each[0].text == "1" and each[1] > 0))
        if found and sum(power * self._check.visit(factor).dimension.angle for factor, power in angles):
            kept = [each for each in factors if each not in found]
            halved = any(self._bare(factor) == 360 for factor, _ in found)
            twice = (tree.number("2"), next(power for factor, power in found if self._bare(factor) < 60))
            if halved:
                kept = [each for each in kept if each != twice] if twice in kept else [*kept, (twice[0], -twice[1])]
            raise CalcError(
                f"in {tree.to_text(product)}, an angle is converted that carries its unit already, so the result "
                f"would be 57 times out. Write {tree.to_text(_multiplied(kept))}."
            )

    def _rate(self, node: Node) -> str:
        if not node.args:
            return self._rates.get(node.text, "") if node.op == "name" else rate_of(node.unit)
        if node.op in tree.PRODUCT:
            return self._rate_of_product(node)
        rates = [self._rate(arg) for arg in node.args]
        if {"turns", "cycles"} <= set(rates):
            raise CalcError(
                f"{tree.to_text(node)} sets an angle per time beside cycles per time, 2π out. {_TURNS_AND_CYCLES}"
            )
        return max(rates) if node.op in ("+", "-", "abs", "if", *tree.REDUCTIONS) else ""

    def _rate_of_product(self, node: Node) -> str:
        factors = tree.factors(node, self._constants)
        rates = [self._rate(factor) for factor, _ in factors]
        turns, cycles = (
            sum(power for (_, power), rate in zip(factors, rates, strict=True) if rate == kind)
            for kind in ("turns", "cycles")
        )
        if not (turns or cycles):
            return ""
        pi = sum(power for factor, power in factors if math.isclose(self._bare(factor), math.pi, rel_tol=1e-3))
        kind = self._check.visit(node).dimension
        angles = (
            kind.angle // ONE
            - sum(
                power * self._check.visit(factor).dimension.angle
                for (factor, power), rate in zip(factors, rates, strict=True)
                if rate
            )
            // ONE
        )
        if turns * cycles < 0 and not (pi or angles):
            raise CalcError(
                f"{tree.to_text(node)} divides an angle per time and cycles per time, 2π out. {_TURNS_AND_CYCLES}"
            )
        if pi * turns > 0 and any(map(self._counts_whole_turns, (factor for factor, _ in factors))):
            raise CalcError(
                f"in {tree.to_text(node)}, a speed in turns holds its 2π already, so pi would count it twice. {_TURNS_AND_CYCLES}"
            )
        if kind.exponents != PER_TIME.exponents or turns + cycles != 1:
            return ""
        if turns == 1:
            return "cycles" if pi < 0 else "" if angles else "turns"
        return "turns" if pi > 0 or angles > 0 else "cycles"

    def _counts_whole_turns(self, node: Node) -> bool:
        units = (self._check.units[part.text] if part.op == "name" else part.unit for part in tree.walk(node))
        return any(rate_of(unit) == "turns" and not unit.text.startswith(("rad", "deg")) for unit in units)


def _multiplied(factors: Factors) -> Node:
    above = [factor for factor, power in factors if power > 0] or [tree.number("1")]
    product = reduce(lambda left, right: Node("*", (left, right)), above)
    return reduce(
        lambda left, right: Node("/", (left, right)), (factor for factor, power in factors if power < 0), product
    )
