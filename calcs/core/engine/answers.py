"""What a reader asks first of one case: what was found, and what decides each check."""

from __future__ import annotations

import math
from typing import NamedTuple

from calcs.core.engine import printed_lines
from calcs.core.engine.explanations import case_label
from calcs.core.engine.run import Run
from calcs.core.formula import tree
from calcs.core.formula.evaluate import Evaluator, evaluate, strict_arithmetic
from calcs.core.formula.tree import Node
from calcs.core.sheet.items import Search, Step


class Decider(NamedTuple):
    """The comparison that settles a check, followed back from a utilisation to what it is the ratio of."""

    load: Node
    resistance: Node
    numbers: tuple[Node, ...]  # of those two
    is_a_ratio: bool  # whether the check compares their ratio with a limit, and not the two themselves
    case: str  # the combination or the row; empty if there is only one


def key_results(run: Run) -> list[tuple[str, str]]:
    """Labels and texts. A size that was found comes first."""
    program, found = run.program, []
    for declared in program.definition.inputs:
        if (given := run.givens.get(declared.symbol)) and given.origin in ("sized", "solved"):
            # A schedule has no one size, but those from its least to its greatest.
            text = given.typed if program.definition.worked_elsewhere else _text(run, declared.symbol)
            found.append((f"{declared.note or declared.key}, {given.origin}", text))
    holds = Evaluator(run.values)
    holds.has_gaps = True
    for result in program.key_results:
        text = result.text
        for placeholder, name in result.mentions.items():
            text = text.replace(f"{{{placeholder}}}", _text(run, name))
        if text := text if result.when is None or holds(result.when) else result.otherwise:
            found.append((result.label, text))
    return found


def governing_check(run: Run) -> str | None:
    """The worst of those that fail, else the most used."""

    def severity(name: str) -> tuple[bool, float]:
        fails, usage = not run.verdicts[name], float(run.utilisation(name))
        return fails, (math.inf if fails else -math.inf) if math.isnan(usage) else usage

    return max((name for name in run.verdicts if run.applies(name)), key=severity, default=None)


def decider_of(run: Run, check: str) -> Decider | None:
    """None where no two numbers settle it."""
    ok, parts = bool(run.verdicts[check]), printed_lines.comparisons(run, run.program.checks[check].test)
    compared = [part.formula for part in parts if part.sides and part.holds == ok and part.formula.op[0] in "<>"]
    if not compared:
        return None
    usage, ratios = run.utilisation(check), Evaluator(run.values, lambda rows, reason: None)
    with strict_arithmetic():
        test = next((each for each in compared if ratios.utilisation(each) == usage), compared[0])
    load, resistance = test.args[:: 1 if test.op[0] == "<" else -1]
    is_a_factor = _is_a_limit(run, load) and not _is_a_limit(run, resistance)  # as in FS >= 1.5
    source, case = _followed(run, resistance if is_a_factor else load)
    is_a_ratio = source.op == "/" and (is_a_factor or _is_a_limit(run, resistance)) and _is_bare(run, test)
    if is_a_ratio:
        load, resistance = map(tree.ungrouped, source.args[:: -1 if is_a_factor else 1])
    (worked,) = printed_lines.comparisons(run, Node("<=", (load, resistance)))
    if worked.sides is None:
        return None
    case = "; ".join(filter(None, (case or _followed(run, load)[1], _combination(run, load))))
    return Decider(load, resistance, worked.sides.args, is_a_ratio, case)


def _text(run: Run, name: str) -> str:
    return ", ".join(
        printed_lines.result_text(printed_lines.result_of(run, each)) for each in run.program.members(name)
    )


def _is_a_limit(run: Run, side: Node) -> bool:
    return all(name in run.givens for name in tree.names_in(side))


def _is_bare(run: Run, test: Node) -> bool:
    return not any((run.program.units[leaf.text] if leaf.op == "name" else leaf.unit).terms for leaf in tree.walk(test))


def _followed(run: Run, node: Node) -> tuple[Node, str]:
    """Back through names and extremes, to the formula that gave its value; and the row that was chosen among several."""
    steps, case = run.program.steps, ""
    while True:
        node = tree.ungrouped(printed_lines.branch_taken(run, node)[0])
        if node.op in ("max", "min"):
            rows = {_row_of(steps, arg) for arg in node.args}
            node = (max if node.op == "max" else min)(node.args, key=lambda arg: evaluate(arg, run.values))
            case = case or _row_of(steps, node) * (len(rows) > 1)
        elif node.op == "abs":
            node = node.args[0]
        elif node.op == "name" and node.text in steps and isinstance(rule := steps[node.text].rule, Node):
            node = rule
        else:
            return node, case


def _row_of(steps: dict[str, Step], node: Node) -> str:
    rows = (steps[name].row for name in tree.names_in(node) if name in steps)
    return next((f"row {row.label}" if row.label.isdigit() else row.label for row in rows if row), "")


def _combination(run: Run, load: Node) -> str:
    program = run.program
    for name in reversed(program.in_working_order(program.with_all_needs(tree.names_in(load)))):
        rule = program.steps[name].rule
        if isinstance(rule, Search) and rule.goal == "worst":
            values = {own: run.values[full] for own, full in rule.mentions.items()}
            return case_label(rule.cases[int(run.values[name]) - 1], values) * (len(rule.cases) > 1)
    return ""
