"""Make a program of a definition: order its steps, write out its lists and check its units."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from calcs.core.engine.ordering import Graph, base_name, path_of
from calcs.core.engine.program import Program
from calcs.core.errors import CalcError, Faults, nearest
from calcs.core.formula import tree
from calcs.core.formula.evaluate import evaluate
from calcs.core.formula.habits import Habits
from calcs.core.formula.lists import expand
from calcs.core.formula.parser import refuse_shadowed_units
from calcs.core.formula.signs import Divisors, passes_by_its_sign, waived_by_its_sign
from calcs.core.formula.tree import Node
from calcs.core.formula.unit_check import EMPIRICAL, Role, UnitCheck
from calcs.core.sheet.items import ABSCISSA, Alarm, Check, Definition, Item, KeyResult, Plot, Search, Step, Worked
from calcs.core.sheet.tables import Reading, TableColumn
from calcs.core.units.dimensions import ANGLE, INTERVAL, NUMBER, Dimension, is_fractional
from calcs.core.units.quantities import Given
from calcs.core.units.systems import System, as_its_operands, describe, in_system, unit_for
from calcs.core.units.unit import NO_UNIT, Unit, Value, parse_unit, rate_of


def compile_sheet(
    definition: Definition, system: System, lengths: Mapping[str, int], givens: Mapping[str, Given]
) -> Program:
    if system != "SI" and not definition.fixed_units:
        definition = replace(definition, items=[_respelt(i, system) for i in definition.items])
    graph = Graph(definition)
    program = Program(definition, system, dict(lengths), order=graph.ordered())
    compiler = _Compiler(program, givens, {*graph.steps, *(i.symbol for i in definition.inputs)})
    faults, broken = Faults(), set[str]()
    for item in program.order:
        if isinstance(item, Worked):
            before = len(faults.found)
            follows_a_fault = bool(broken and broken.intersection(map(base_name, item.needs)))
            if not follows_a_fault:
                with faults.at(*path_of(item)):
                    compiler.add(item)
            if isinstance(item, Step) and (follows_a_fault or len(faults.found) > before):
                broken.add(item.name)
    faults.raise_any()
    for unknown, names in graph.searched.items():
        program.searched[unknown] = [each for name in names for each in program.members(name)]
        with faults.at(unknown):
            compiler.finish_search(unknown)
    for result in definition.key_results:
        with faults.at(result.label):
            compiler.add_key_result(result)
    faults.raise_any()
    program.work = [program.steps[w.name] if isinstance(w, Step) else w for w in program.work]
    return program


def _respelt(item: Item, system: System) -> Item:
    """A method's `0 kPa` reads `0 psf` in a US report. Its other constants stand as published."""

    def zeros(node: Node) -> Node:
        if node.op == "number" and node.text == "0" and not node.unit.offset:
            return tree.number("0", in_system(node.unit, system))
        return node._replace(args=tuple(map(zeros, node.args)))

    if isinstance(item, Step) and isinstance(item.rule, Node):
        return replace(item, rule=zeros(item.rule))
    return replace(item, test=zeros(item.test)) if isinstance(item, Check) else item


class _Compiler:
    def __init__(self, program: Program, givens: Mapping[str, Given], names: set[str]) -> None:
        self.program, self.givens, self.names = program, givens, names
        self.unit_check = UnitCheck(program.units, self.constant, self.zero, program.texts)
        self.habits = Habits(self.unit_check)
        self.divisors = Divisors()
        self.is_the_users = program.definition.fixed_units
        for declared in program.definition.inputs:
            for name in program.members(declared.symbol):
                program.units[name] = self.shown_in(declared.unit)
                self.habits.note(name, declared.unit)
            if declared.choices:
                program.texts[declared.symbol] = declared.choices

    def add(self, item: Worked) -> None:
        if isinstance(item, Step):
            self.add_step(item)
        elif isinstance(item, Check):
            self.add_check(item)
        elif isinstance(item, Plot):
            self.add_plot(item)
        else:
            for name in item.mentions.values():
                self.expanded(tree.name(name))  # refuses an item that its list has not
            self.program.work.append(replace(item, test=item.test and self.test(item.test, "or")))

    def add_key_result(self, result: KeyResult) -> None:
        names = (*result.mentions.values(), *tree.names_in(result.when))
        if unknown := [name for name in names if base_name(name) not in self.names]:
            if not result.optional:
                raise CalcError(f"{unknown[0]} is not defined.{nearest(unknown[0], self.names)}")
            return
        for name in result.mentions.values():
            self.expanded(tree.name(name))
        self.program.key_results.append(replace(result, when=result.when and self.test(result.when, "and")))

    def add_check(self, check: Check) -> None:
        test, when = self.test(check.test, "and"), check.when and self.test(check.when, "or")
        if check.when:  # on lists, each item has a condition of its own
            pairs = self.expanded(Node("and", (check.when, check.test)))
            guarded = [self.unit_check.truth(pair).args for pair in (pairs if isinstance(pairs, list) else [pairs])]
            test = tree.joined([Node("if", (*pair, tree.ALWAYS)) for pair in guarded], "and")
        self.program.checks[check.name] = replace(check, test=test, when=when)
        if self.is_the_users and check.ref not in self.program.definition.on_bare_numbers:
            self.warn_of_habits(check.name, check.test, test)
            self.warn_of_divisors(check.name, [test])
            if by_sign := passes_by_its_sign(test):
                message = "it passes by its sign alone, for the lesser side is negative and the larger in size. Perhaps abs(…) was meant."
                self.warn(check.name, message, Node("and", (test, by_sign)))
            if when and (by_sign := waived_by_its_sign(when)):
                self.warn(
                    check.name,
                    "it does not apply only because a value in its condition is negative. Perhaps abs(…) was meant.",
                    by_sign,
                )

    def add_step(self, step: Step) -> None:
        step = replace(step, when=step.when and self.test(step.when, "and"))
        rule = step.rule
        if isinstance(rule, Node | Reading):
            expanded = self.expanded(rule if isinstance(rule, Node) else Node("keys", rule.at))
            if isinstance(expanded, list):
                self.program.lengths[step.name] = len(expanded)
            formulas = expanded if isinstance(expanded, list) else [expanded]
            for name, formula in zip(self.program.members(step.name), formulas, strict=True):
                if isinstance(rule, Node):
                    self.add_formula(replace(step, name=name), formula)
                else:
                    self.add_reading(replace(step, name=name), replace(rule, at=formula.args))
                if name in self.program.texts and name != step.name:
                    raise CalcError("text is never part of a list.")
            if self.is_the_users and isinstance(rule, Node) and step.ref not in self.program.definition.on_bare_numbers:
                self.warn_of_habits(step.name, rule, formulas[0])
                self.warn_of_divisors(step.name, formulas, step.when)
            return
        unit = step.unit
        if isinstance(rule, Search):
            if unit is None:
                ends = self.single(Node("max", (rule.low, rule.high)))
                unit = unit_for(self.unit_check.quantity(ends).dimension, self.program.system, self.units_in(ends))
            step = replace(
                step, unit=unit, rule=replace(rule, low=self.single(rule.low, unit), high=self.single(rule.high, unit))
            )
        assert unit is not None
        self.record(step, self.shown_in(unit))

    def add_formula(self, step: Step, formula: Node) -> None:
        node, kind, role, words = self.unit_check.value(formula)
        self.habits.refuse(node)
        if words:
            return self.add_text(replace(step, rule=node), words)
        if step.unit is None:
            unit = self.usual_unit(step.name, node, kind)
        else:
            unit = self.shown_in(step.unit)
            self.habits.refuse_shown_in(node, unit)
            if kind == INTERVAL:
                unit = unit.respelt({"degC": "delta_degC", "degF": "delta_degF"})
            if role is Role.ZERO:
                node = tree.number("0", unit)
            elif unit.dimension == ANGLE and kind == NUMBER and role is not Role.RADIANS:
                self.program.work.append(_bare_angle_alarm(step.name, node))
            elif not _converts(kind, unit):
                raise CalcError(
                    f"the formula gives {describe(kind)}, which cannot be shown in "
                    f"{step.unit.text or 'no unit'}, {describe(unit.dimension)}."
                    + f" {EMPIRICAL}"
                    * is_fractional(kind)
                )
        self.record(replace(step, rule=node), unit)
        return None

    def usual_unit(self, name: str, node: Node, kind: Dimension) -> Unit:
        """For a step that names none."""
        program = self.program
        unit = unit_for(kind, program.system, self.units_in(node))
        if kind.angle and self.habits.rate(node) == "cycles":
            return parse_unit("Hz")
        if self.is_the_users and not kind.is_number:
            if is_fractional(kind):
                self.warn(base_name(name), f"its unit, {unit.text}, has a fractional power. {EMPIRICAL}")
            operands = (program.printed_in(leaf.text) if leaf.op == "name" else leaf.unit for leaf in tree.walk(node))
            if (familiar := as_its_operands(unit, program.system, operands)) != unit:
                program.respelt[name] = familiar
        return unit

    def add_text(self, step: Step, words: tuple[str, ...]) -> None:
        if step.unit and step.unit.terms:
            raise CalcError(f"this is text, which cannot be shown in {step.unit.text}.")
        self.program.texts[step.name] = words
        self.record(step, NO_UNIT)

    def add_reading(self, step: Step, reading: Reading) -> None:
        keys = [self.key(formula, column) for formula, column in zip(reading.at, reading.keys, strict=True)]
        step, column = replace(step, rule=replace(reading, at=tuple(keys))), reading.column
        unit = column.unit if step.unit is None else step.unit
        if column.words:
            self.add_text(step, column.words)
        elif column.unit.dimension.matches(unit.dimension) and {rate_of(unit), rate_of(column.unit)} != {
            "turns",
            "cycles",
        }:
            self.record(step, self.shown_in(unit))
        else:
            raise CalcError(
                f"the column {column.name} is {describe(column.unit.dimension)}, and cannot be shown in {unit.text or 'no unit'}."
            )

    def key(self, formula: Node, column: TableColumn) -> Node:
        node, kind, role, words = self.unit_check.value(formula)
        if bool(words) != bool(column.words) or not (words or role is Role.ZERO or kind.matches(column.unit.dimension)):
            wanted = "text" if column.words else describe(column.unit.dimension)
            raise CalcError(
                f"{tree.to_text(formula)} must be {wanted}, as the column {column.name} is. "
                "A table's keys stand in its first columns."
            )
        return node if words else self.single(formula, column.unit)

    def add_plot(self, plot: Plot) -> None:
        ends = self.single(Node("max", (plot.low, plot.high)))
        along = unit_for(self.unit_check.quantity(ends).dimension, self.program.system, self.units_in(ends))
        self.program.units[ABSCISSA] = along
        curves = {name: self.single(curve, plot.unit) for name, curve in plot.curves.items()}
        together = Node("max", tuple(curves.values()))
        unit = plot.unit or unit_for(
            self.unit_check.quantity(together).dimension, self.program.system, self.units_in(together)
        )
        del self.program.units[ABSCISSA]
        self.program.plots[plot] = replace(
            plot, curves=curves, low=ends.args[0], high=ends.args[1], unit=unit, along=along
        )

    def finish_search(self, name: str) -> None:
        step = self.program.steps[name]
        rule = step.rule
        assert isinstance(rule, Search)
        rule = replace(rule, target=self.single(rule.target))
        if rule.stated:
            side = rule.target.args[0] if rule.goal == "root" else rule.target
            kind = self.unit_check.quantity(side).dimension
            rule = replace(rule, sides_unit=unit_for(kind, self.program.system, self.units_in(rule.target)))
            self.warn_of_habits(name, rule.target, rule.target)
            self.warn_of_divisors(name, [rule.target], step.when)
        self.program.steps[name] = replace(step, rule=rule)

    def record(self, step: Step, unit: Unit) -> None:
        self.program.units[step.name] = unit
        self.program.steps[step.name] = step
        self.program.work.append(step)
        self.habits.note(step.name, unit, step.rule if isinstance(step.rule, Node) else None)
        if self.is_the_users and isinstance(step.rule, Node):
            self.divisors.note(step.name, step.rule)

    def warn_of_habits(self, name: str, written: Node, expanded: Node) -> None:
        if factor := self.habits.conversion_in(expanded):
            message = "looks like a unit conversion, which is done for you. If it is meant, name it as a given."
            self.warn(name, f"the bare {tree.to_text(factor)} {message}")
        unit = self.program.units.get(name)
        if not (unit and unit.dimension.angle and unit.terms) and (
            divisor := self.habits.angle_over_a_number(expanded)
        ):
            number = tree.to_text(divisor)
            self.warn(
                name,
                f"an angle is divided by the bare {number}, and so counts in radians. If that is degrees, write {number} deg.",
            )
        if part := self.habits.name_taken_for_a_unit(written):
            unit_text, number = part.spelling, part.text
            self.warn(
                name,
                f"in {number} {unit_text}, {unit_text} is read as the unit. Write {number} * {unit_text} for the name, or {number} [{unit_text}].",
            )
        for call in (part for part in tree.walk(written) if part.op in ("sum", "mean") and len(part.args) > 1):
            if any(isinstance(expand(arg, self.program.lengths), list) for arg in call.args):
                self.warn(
                    name, f"{tree.to_text(call)} works item by item, and gives a list. A total is written sum(G) + Q."
                )

    def warn_of_divisors(self, name: str, formulas: list[Node], when: Node | None = None) -> None:
        if tests := [test for test in map(self.divisors.any_negative, formulas) if test]:
            negative = tree.joined(tests, "or")
            message = (
                "it divides by a difference that is negative. A factor such as 1 / (1 - N / N_cr) means nothing "
                "past its limit: add a check that the difference is positive."
            )
            self.warn(name, message, Node("and", (when, negative)) if when else negative)

    def warn(self, name: str, message: str, test: Node | None = None) -> None:
        place = ("checks", name) if name in self.program.checks else (name,)  # named if the test cannot be worked
        self.program.work.append(Alarm(test, f"{name}: {message}", {}, place=place))

    def expanded(self, node: Node) -> Node | list[Node]:
        refuse_shadowed_units(node, self.names)
        return expand(node, self.program.lengths)

    def single(self, node: Node, unit: Unit | None = None) -> Node:
        expanded = self.expanded(node)
        if isinstance(expanded, list):
            raise CalcError(f"{tree.to_text(node)} is a list, where one value is needed.")
        checked = self.unit_check.quantity(expanded)
        self.habits.refuse(checked.node)
        if unit:
            self.habits.refuse_shown_in(checked.node, unit)
        if unit and checked.role is not Role.ZERO and not checked.dimension.matches(unit.dimension):
            raise CalcError(f"{tree.to_text(node)} must be {describe(unit.dimension)}.")
        return checked.node

    def test(self, node: Node, joined_by: str) -> Node:
        """On a list, a check must hold for every item, and an alarm rings for any."""
        expanded = self.expanded(node)
        parts = expanded if isinstance(expanded, list) else [expanded]
        test = tree.joined([self.unit_check.truth(part) for part in parts], joined_by)
        self.habits.refuse(test)
        return test

    def shown_in(self, unit: Unit) -> Unit:
        fixed = self.program.definition.fixed_units
        return unit if fixed else in_system(unit, self.program.system)

    def units_in(self, node: Node) -> list[Unit]:
        leaves = [part for part in tree.walk(node) if not part.args]
        named = [self.program.units[leaf.text] for leaf in leaves if leaf.op == "name"]
        return named + [leaf.unit for leaf in leaves if leaf.op == "number"]

    def zero(self, kind: Dimension) -> Node:
        return tree.number("0", unit_for(kind, self.program.system))

    def constant(self, node: Node) -> float | None:
        values: dict[str, Value] = {}
        for name in tree.names_in(node):
            given = self.givens.get(name)
            if given is None or np.ndim(given.magnitude):
                return None
            values[name] = self.program.pinned[name] = given.value
        return float(evaluate(node, values))


def _converts(kind: Dimension, unit: Unit) -> bool:
    wanted = unit.dimension
    in_kelvin = kind.on_scale and unit.text == "K"
    return kind.matches(wanted) or in_kelvin or (kind == ANGLE and wanted == NUMBER)


def _bare_angle_alarm(name: str, node: Node) -> Alarm:
    too_large = Node(">", (Node("abs", (node,)), tree.number("6.2832")))
    message = (
        "the formula gives a bare number over 2π, which would be taken as radians. "
        "If it is in degrees, multiply it by 1 deg."
    )
    return Alarm(too_large, message, {}, (name,))
