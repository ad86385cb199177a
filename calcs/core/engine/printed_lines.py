"""The printed lines: each formula with its numbers put in, rounded no further than stays true."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce

from calcs.core.engine.rules.table_reading import Taken, as_a_formula, rows_taken
from calcs.core.engine.run import Run
from calcs.core.errors import CalcError
from calcs.core.formula import tree
from calcs.core.formula.evaluate import Evaluator, evaluate
from calcs.core.formula.parser import MAX_DEPTH
from calcs.core.formula.tree import COMPARISONS, Node, ungrouped
from calcs.core.formula.unit_check import UnitCheck
from calcs.core.sheet.items import Step
from calcs.core.sheet.tables import Reading
from calcs.core.units.rounding import ALL_FIGURES, USUAL_FIGURES, figures
from calcs.core.units.systems import unit_for
from calcs.core.units.unit import Unit

TOLERANCE = 6e-4  # rounding one operand to four figures can move a line by 5e-4
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


@dataclass(frozen=True)
class Line:
    """One value's working. `result` is a number, or words where there is none."""

    name: str
    substituted: Node | None
    result: Node | str
    because: tuple[Node, ...] = ()  # the comparisons that chose its branch, in numbers


@dataclass(frozen=True)
class Comparison:
    """One comparison of a check: as written, with its numbers, and with each side worked out."""

    formula: Node
    substituted: Node | None
    sides: Node | None  # its sign is the one that is true
    holds: bool


def result_text(result: Node | str) -> str:
    return result if isinstance(result, str) else tree.quantity_text(result.text, result.unit)


def shown(run: Run, name: str, count: int = USUAL_FIGURES) -> Node:
    """A value as a line shows it: an input keeps its typed figures, the rest are rounded."""
    if name in run.program.texts:
        return Node("text", text=run.program.words[int(run.values[name])], value=run.values[name])
    if given := run.givens.get(name):
        return tree.number(given.figures or figures(given.magnitude, count), given.unit)
    unit = run.program.printed_in(name)
    return tree.number(figures(unit.from_si(run.values[name]), count), unit)


def result_of(run: Run, name: str) -> Node | str:
    step = run.program.steps.get(name)
    if math.isnan(run.values[name]):
        return "no value"
    if name in run.program.texts:
        return shown(run, name).text
    return step.labels[int(run.values[name])] if step and step.labels else shown(run, name)


def first_without_value(run: Run, name: str) -> Step:
    """The step at the root of it."""
    order, step = [*run.program.steps], run.program.steps[name]
    while missing := [n for n in run.program.needs(step.name) if math.isnan(run.values.get(n, 0))]:
        step = run.program.steps[min(missing, key=order.index)]
    return step


def why_no_value(run: Run, name: str) -> str:
    step = first_without_value(run, name)
    return step.otherwise or f"{step.name} has none"


def derive(run: Run, name: str) -> Line:
    step, value = run.program.steps[name], run.values[name]
    if math.isnan(value):
        return Line(name, None, f"no value: {why_no_value(run, name)}")
    formula = as_a_formula(step.rule, taken_by(run, step.rule).rows) if isinstance(step.rule, Reading) else step.rule
    if not isinstance(formula, Node):
        return Line(name, None, result_of(run, name))
    line, because = _substituted(run, formula, value, run.program.units[name])
    return Line(name, line, result_of(run, name), because)


def worked(run: Run, formula: Node, unit: Unit) -> Line:
    """Of a formula that is no step, such as one side of an equation."""
    value = evaluate(formula, run.values)
    line, because = _substituted(run, formula, value, unit)
    return Line("", line, tree.number(figures(unit.from_si(value)), unit), because)


def taken_by(run: Run, reading: Reading) -> Taken:
    return rows_taken(reading, [evaluate(key, run.values) for key in reading.at])


def _substituted(run: Run, formula: Node, value: float, unit: Unit) -> tuple[Node, tuple[Node, ...]]:
    reasons: list[Node] = []
    taken = _branches_taken(run, formula, reasons)
    for count in range(USUAL_FIGURES, ALL_FIGURES + 1):
        line = _with_numbers(run, taken, count)
        if abs(_attempt(line) - value) <= TOLERANCE * abs(value - unit.offset):
            break
    because = [true_label(run, reason) or _true_in_numbers(run, reason) for reason in reasons]
    return line, tuple(dict.fromkeys(because))


def comparisons(run: Run, test: Node) -> Iterator[Comparison]:
    for part in _leaves(run, test):
        if any(math.isnan(run.values[name]) for name in tree.names_in(part)):
            yield Comparison(part, None, None, False)
            continue
        try:
            holds = bool(evaluate(part, run.values))
        except CalcError:  # the check was settled before this part was reached
            continue
        sides = tuple(_branches_taken(run, side, []) for side in part.args)
        true = _true_in_numbers(run, Node(part.op if holds else _OPPOSITE[part.op], sides))
        yield Comparison(part, true, _sides_worked_out(run, true, sides), holds)


def in_words(run: Run, test: Node) -> Node | None:
    """A test of a labelled step, as `mode == local`; None for any other formula."""
    step = run.program.steps.get(test.args[0].text) if test.op in ("==", "!=") else None
    if not (step and test.args[1].op == "number" and test.args[1].value in range(len(step.labels))):
        return None
    return Node(test.op, (test.args[0], tree.name(step.labels[int(test.args[1].value)])))


def true_label(run: Run, test: Node) -> Node | None:
    subject = test.args[0]
    if texts := [side for side in test.args if side.op == "name" and side.text in run.program.texts]:
        return Node("==", (texts[0], shown(run, texts[0].text))) if len(texts) == 1 else None
    return in_words(run, test) and Node("==", (subject, tree.name(result_text(result_of(run, subject.text)))))


def _attempt(node: Node) -> float:
    try:
        return float(evaluate(node))
    except CalcError:  # rounding has made a divisor zero or a root negative
        return math.nan


def _leaves(run: Run, test: Node) -> Iterator[Node]:
    test = ungrouped(test)
    if test.op in COMPARISONS:
        yield test
    elif test.op == "if":  # a check's condition shows only where it has no value
        when, inner, _ = test.args
        if any(math.isnan(run.values[name]) for name in tree.names_in(when)) and not _decided(run, when):
            yield from _leaves(run, when)
        elif evaluate(when, run.values):
            yield from _leaves(run, inner)
    else:
        for arg in test.args:
            yield from _leaves(run, arg)


def _decided(run: Run, test: Node) -> bool:
    evaluator = Evaluator(run.values)
    evaluator.has_gaps = True
    return bool(evaluator(test) or evaluator(tree.negated(test)))


def branch_taken(run: Run, formula: Node) -> tuple[Node, list[tuple[Node, Node | None]]]:
    """The formula without its conditionals; and each comparison that chose it, in symbols and in numbers."""
    reasons: list[Node] = []
    taken = _branches_taken(run, formula, reasons, sums=False)
    labels = {reason: true_label(run, reason) for reason in reasons}
    return taken, [
        *dict.fromkeys(
            (label, None) if label else (each, _true_in_numbers(run, each)) for each, label in labels.items()
        )
    ]


def _branches_taken(run: Run, node: Node, reasons: list[Node], sums: bool = True) -> Node:
    """The tree without its conditionals, and with its `sums` written out."""
    if node.op == "if":
        holds = _decide(run, node.args[0], reasons)
        return _branches_taken(run, node.args[1 if holds else 2], reasons, sums)
    if node.op == "()" and node.args[0].op == "if":
        return _branches_taken(run, node.args[0], reasons, sums)
    if not node.args:
        return node
    args = tuple([_branches_taken(run, arg, reasons, sums) for arg in node.args])
    if sums and node.op == "sum" and len(args) < MAX_DEPTH / 2:
        return reduce(lambda total, term: Node("+", (total, term)), args)
    return node._replace(args=args)


def _decide(run: Run, test: Node, reasons: list[Node]) -> bool:
    """Whether a test holds; the true comparisons that settle it join `reasons`."""
    test = ungrouped(test)
    if test.op in COMPARISONS:
        holds = bool(evaluate(test, run.values))
        sides = tuple(_branches_taken(run, side, reasons) for side in test.args)
        reasons.append(Node(test.op if holds else _OPPOSITE[test.op], sides))
        return holds
    settling, earlier = test.op == "or", len(reasons)
    for part in test.args:
        start = len(reasons)
        if _decide(run, part, reasons) == settling:
            del reasons[earlier:start]
            return settling
    return not settling


def _with_numbers(run: Run, node: Node, count: int) -> Node:
    return tree.replace_names(node, lambda name: shown(run, name, count))


def _true_in_numbers(run: Run, comparison: Node) -> Node:
    exact = [evaluate(side, run.values) for side in comparison.args]
    for count in range(USUAL_FIGURES, ALL_FIGURES + 1):
        line = _with_numbers(run, comparison, count)
        pairs = zip(line.args, exact, strict=True)
        if _attempt(line) == 1 and all(abs(_attempt(a) - b) <= TOLERANCE * abs(b) for a, b in pairs):
            break
    return line


def _sides_worked_out(run: Run, true: Node, sides: tuple[Node, ...]) -> Node:
    """Both sides as single numbers in one unit, so that the eye can compare them."""
    if ungrouped(true.args[0]).op == "text":
        return true
    singles = [ungrouped(side).unit for side in true.args if ungrouped(side).op == "number"]
    if len(singles) == 2 and singles[0] == singles[1]:
        return true
    if not singles:
        check = UnitCheck({}, lambda power: float(evaluate(power)), lambda kind: tree.number("0"))
        kind = check.quantity(true.args[0]).dimension
        nearby = (part.unit for part in tree.walk(true) if part.op == "number")
        singles = [unit_for(kind, run.program.system, nearby)]
    unit = singles[0]
    values = [unit.from_si(evaluate(side, run.values)) for side in sides]
    for count in range(USUAL_FIGURES, ALL_FIGURES + 1):
        line = Node(true.op, tuple(tree.number(figures(value, count), unit) for value in values))
        if _attempt(line) == 1:
            break
    return line
