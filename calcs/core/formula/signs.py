"""Tests of whether a negative value, which a formula's author did not foresee, lets a check pass."""

from __future__ import annotations

from calcs.core.formula import tree
from calcs.core.formula.tree import Factors, Node


def passes_by_its_sign(test: Node) -> Node | None:
    """A test of whether a check holds only because its lesser side is negative. None if it cannot."""
    test = tree.ungrouped(test)
    if test.op == "if":
        inner = passes_by_its_sign(test.args[1])
        return inner and Node("and", (test.args[0], inner))
    if test.op in ("and", "or"):  # the second part of an "or" may never be reached
        parts = [part for part in map(passes_by_its_sign, test.args[: 2 if test.op == "and" else 1]) if part]
        return Node("or", tuple(parts)) if len(parts) == 2 else next(iter(parts), None)
    if test.op in ("==", "!="):
        return None
    lesser, greater = test.args if test.op[0] == "<" else reversed(test.args)
    if tree.leads_with_minus(tree.ungrouped(lesser)) or not tree.names_in(lesser):  # a lower limit, negative on purpose
        return None
    if tree.ungrouped(lesser).op == "max":  # it passes over a negative that is the largest in size
        lesser = Node("min", tree.ungrouped(lesser).args)
    return Node("and", (Node(">", (greater, tree.number("0"))), Node(">", (Node("neg", (lesser,)), greater))))


def waived_by_its_sign(when: Node) -> Node | None:
    """A test of whether a condition such as V > V_c fails only because V is negative. None if it cannot."""
    when = tree.ungrouped(when)
    return passes_by_its_sign(Node("<" if when.op[0] == ">" else ">", when.args)) if when.op[0] in "<>" else None


class Divisors:
    """Finds the differences that formulas divide by, as in M / (1 - N / N_cr). It meets steps in working order."""

    def __init__(self) -> None:
        self._first_terms: dict[str, Node] = {}  # of the steps that are a difference, or a multiple of one

    def note(self, name: str, formula: Node) -> None:
        above = (self._first_term(factor) for factor, power in tree.factors(formula) if power > 0)
        if first := next(filter(None, above), None):
            self._first_terms[name] = first

    def any_negative(self, node: Node) -> Node | None:
        """A test of whether such a divisor is negative, on the branch that is taken. None if there is none."""
        if node.op in ("if", "and", "or"):
            test = node.args[0]
            conditions = [tree.negated(test)] if node.op == "or" else [test, tree.negated(test)]
            branches = zip(conditions, map(self.any_negative, node.args[1:]), strict=False)
            found = [self.any_negative(test), *(inner and Node("and", (taken, inner)) for taken, inner in branches)]
        elif node.op in tree.PRODUCT or _is_reciprocal(node):
            factors = [
                (tree.ungrouped(factor.args[0]), -power) if _is_reciprocal(factor) else (factor, power)
                for factor, power in tree.factors(node)
            ]
            found = [Node("<", (divisor, tree.number("0"))) for divisor in self._differences_below(factors)]
            found += (self.any_negative(factor) for factor, _ in factors if factor.args)
        else:
            found = [self.any_negative(arg) for arg in node.args if arg.args]
        tests = [each for each in found if each]
        return tree.joined(tests, "or") if tests else None

    def _differences_below(self, factors: Factors) -> list[Node]:
        """One difference over another is a slope or an interpolation, where either sign is right.

        That excuses neither form of an amplifier, 1 / (1 - a / b) or b / (b - a).
        """
        above = [factor for factor, power in factors if power > 0]
        return [
            factor
            for factor, power in factors
            if power < 0
            and (first := self._first_term(factor))
            and (_is_bare(first) or first in above or not any(map(self._first_term, above)))
        ]

    def _first_term(self, node: Node) -> Node | None:
        """None if it is no difference. 1 + x counts as one, for x may be negative."""
        if node.op not in ("+", "-"):
            return self._first_terms.get(node.text) if node.op == "name" else None
        subtracts = False
        while node.op in ("+", "-"):
            subtracts, node = subtracts or node.op == "-", node.args[0]
        return node if subtracts or _is_bare(node) else None


def _is_bare(node: Node) -> bool:
    return node.op == "number" and not node.unit.terms


def _is_reciprocal(node: Node) -> bool:
    return node.op == "^" and tree.to_text(tree.ungrouped(node.args[1])) == "-1"
