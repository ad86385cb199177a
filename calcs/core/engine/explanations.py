"""How a step with no closed form was found, in words."""

from __future__ import annotations

import math
from collections.abc import Mapping

from calcs.core.engine.printed_lines import result_text, taken_by
from calcs.core.engine.run import Run
from calcs.core.formula import tree
from calcs.core.formula.evaluate import evaluate
from calcs.core.formula.tree import Node, to_text
from calcs.core.sheet.items import Procedure, Search, Step, Verbatim
from calcs.core.sheet.tables import Reading
from calcs.core.units.rounding import figures
from calcs.core.units.unit import Value

_WAYS = {
    "exact": "at",
    "linear": "in a straight line at",
    "below": "in the row at or below",
    "above": "in the row at or above",
}


def how_found(run: Run, step: Step) -> str:
    """In words, for a step with no closed form."""
    rule = step.rule
    if isinstance(rule, Procedure):
        return rule.how
    if isinstance(rule, Search) and rule.goal == "worst":
        values = {own: run.values[name] for own, name in rule.mentions.items()}
        label = case_label(rule.cases[int(run.values[step.name]) - 1], values)
        return Verbatim(f"{label}. It is the worst of {len(rule.cases)}." if len(rule.cases) > 1 else f"{label}.")
    if isinstance(rule, Search) and rule.stated:
        return _stated(run, step, rule)
    if isinstance(rule, Search):
        low, high = (result_text(_worked_out(run, end, step.name)) for end in (rule.low, rule.high))
        aim = {
            "root": f"lowest value at which {to_text(rule.target)} is zero",
            "minimum": f"value at which {to_text(rule.target)} is least",
            "stationary": f"first value at which {to_text(rule.target)} stops falling and starts to rise"
            + f", its slope taken with {' and '.join(rule.held)} held" * bool(rule.held),
        }[rule.goal]
        return f"The {aim}: scanned at {rule.points} points from {low} to {high}, then refined."
    assert isinstance(rule, Reading)
    return _read(run, step, rule)


def _stated(run: Run, step: Step, rule: Search) -> str:
    assert step.called
    low, high = map(to_text, (rule.low, rule.high))
    formula = tree.ungrouped(step.called)
    if rule.goal == "root":
        return f"{step.name} is the value from {low} to {high} at which {' = '.join(map(to_text, formula.args))}."
    extreme = "greatest" if rule.goal == "maximum" else "least"
    at_an_end = any(evaluate(end, run.values) == run.values[step.name] for end in (rule.low, rule.high))
    sentence = f"{step.name} is the value from {low} to {high} at which {to_text(formula)} is {extreme}."
    return sentence + " That is at an end of the range." * at_an_end


def _read(run: Run, step: Step, reading: Reading) -> str:
    keys = []
    for formula, column in zip(reading.at, reading.keys, strict=True):
        value, key = evaluate(formula, run.values), to_text(formula)
        if tree.names_in(formula) and not math.isnan(value):
            number = (
                run.program.words[int(value)]
                if column.words
                else tree.quantity_text(figures(column.unit.from_si(value)), column.unit)
            )
            key += f" = {number}"
        keys.append(key)
    way = "exact" if all(key.words for key in reading.keys) else reading.way
    source = f"{reading.column.name} of the table {reading.table.name}" if reading.table.name else "the table"
    held = " That is beyond the table, so its end row is held." * bool(taken_by(run, reading).held)
    return f"From {source}, {_WAYS[way]} {' and '.join(keys)}.{held}"


def case_label(label: str, values: Mapping[str, Value]) -> str:
    """As "1.35 Dead + 1.5 Wind"."""
    for name, value in values.items():
        label = label.replace(f"{{{name}}}", f"{value:.4g}")
    return label


def _worked_out(run: Run, node: Node, like: str) -> Node:
    unit = run.program.printed_in(like)
    return tree.number(figures(unit.from_si(evaluate(node, run.values))), unit)
