"""The printed lines: each formula with its numbers put in, rounded no further than stays true."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import reduce

from calcs.core.engine.run import Run
from calcs.core.errors import CalcError
from calcs.core.formula import tree
from calcs.core.formula.evaluate import evaluate
from calcs.core.formula.parser import MAX_DEPTH
from calcs.core.formula.tree import COMPARISONS, Node, to_text, ungrouped
from calcs.core.formula.unit_check import UnitCheck
from calcs.core.sheet.items import Lookup, Procedure, Search, Step, Verbatim
from calcs.core.units.rounding import ALL_FIGURES, USUAL_FIGURES, figures
from calcs.core.units.systems import unit_for
from calcs.core.units.unit import Value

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
    if given := run.givens.get(name):
        return tree.number(given.figures or figures(given.magnitude, count), given.unit)
    unit = run.program.units[name]
    return tree.number(figures(unit.from_si(run.values[name]), count), unit)


def result_of(run: Run, name: str) -> Node | str:
    step = run.program.steps.get(name)
    if math.isnan(run.values[name]):
        return "no value"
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
    if not isinstance(step.rule, Node):
        return Line(name, None, result_of(run, name))
    reasons: list[Node] = []
    taken = _branches_taken(run, step.rule, reasons)
    unit = run.program.units[name]
    for count in range(USUAL_FIGURES, ALL_FIGURES + 1):
        line = _with_numbers(run, taken, count)
        if abs(_attempt(line) - value) <= TOLERANCE * abs(value - unit.offset):
            break
    because = [_true_label(run, reason) or _true_in_numbers(run, reason) for reason in reasons]
    return Line(name, line, result_of(run, name), tuple(dict.fromkeys(because)))


def comparisons(run: Run, test: Node) -> Iterator[Comparison]:
    for part in _leaves(test):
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


def how_found(run: Run, step: Step) -> str:
    """In words, for a step with no closed form."""
    rule = step.rule
    if isinstance(rule, Procedure):
        return rule.how
    if isinstance(rule, Search) and rule.goal == "worst":
        values = {own: run.values[name] for own, name in rule.mentions.items()}
        label = case_label(rule.cases[int(run.values[step.name]) - 1], values)
        return Verbatim(f"{label}. It is the worst of {len(rule.cases)}." if len(rule.cases) > 1 else f"{label}.")
    if isinstance(rule, Search):
        low, high = (result_text(_worked_out(run, end, step.name)) for end in (rule.low, rule.high))
        aim = {
            "root": f"lowest value at which {to_text(rule.target)} is zero",
            "minimum": f"value at which {to_text(rule.target)} is least",
            "stationary": f"first value at which {to_text(rule.target)} stops falling and starts to rise"
            + f", its slope taken with {' and '.join(rule.held)} held" * bool(rule.held),
        }[rule.goal]
        return f"The {aim}: scanned at {rule.points} points from {low} to {high}, then refined."
    assert isinstance(rule, Lookup) and step.unit is not None
    at = rule.unit.from_si(evaluate(rule.at, run.values))
    after = next((i for i, (x, _) in enumerate(rule.points) if x > at), len(rule.points) - 1)
    rows = " and ".join(
        f"{tree.quantity_text(f'{y:g}', step.unit)} at {tree.quantity_text(f'{x:g}', rule.unit)}"
        for x, y in rule.points[max(after, 1) - 1 : max(after, 1) + 1]
    )
    place = tree.quantity_text(figures(at), rule.unit)
    return f"Interpolated in the table at {place}, between {rows}."


def case_label(label: str, values: Mapping[str, Value]) -> str:
    """As "1.35 Dead + 1.5 Wind"."""
    for name, value in values.items():
        label = label.replace(f"{{{name}}}", f"{value:.4g}")
    return label


def in_words(run: Run, test: Node) -> Node | None:
    """A test of a labelled step, as `mode == local`; None for any other formula."""
    step = run.program.steps.get(test.args[0].text) if test.op in ("==", "!=") else None
    if not (step and test.args[1].op == "number" and test.args[1].value in range(len(step.labels))):
        return None
    return Node(test.op, (test.args[0], tree.name(step.labels[int(test.args[1].value)])))


def _true_label(run: Run, test: Node) -> Node | None:
    subject = test.args[0]
    return in_words(run, test) and Node("==", (subject, tree.name(result_text(result_of(run, subject.text)))))


def _worked_out(run: Run, node: Node, like: str) -> Node:
    unit = run.program.units[like]
    return tree.number(figures(unit.from_si(evaluate(node, run.values))), unit)


def _attempt(node: Node) -> float:
    try:
        return float(evaluate(node))
    except CalcError:  # rounding has made a divisor zero or a root negative
        return math.nan


def _leaves(test: Node) -> Iterator[Node]:
    test = ungrouped(test)
    if test.op in COMPARISONS:
        yield test
    else:
        for arg in test.args:
            yield from _leaves(arg)


def _branches_taken(run: Run, node: Node, reasons: list[Node]) -> Node:
    """The tree without its conditionals, and with its sums written out."""
    if node.op == "if":
        holds = _decide(run, node.args[0], reasons)
        return _branches_taken(run, node.args[1 if holds else 2], reasons)
    if node.op == "()" and node.args[0].op == "if":
        return _branches_taken(run, node.args[0], reasons)
    if not node.args:
        return node
    args = tuple([_branches_taken(run, arg, reasons) for arg in node.args])
    if node.op == "sum" and len(args) < MAX_DEPTH / 2:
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
