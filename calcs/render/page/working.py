"""Steps and checks, as blocks."""

from __future__ import annotations

import math
import re

from calcs.core.engine import printed_lines
from calcs.core.engine.calculation import Calculation
from calcs.core.engine.run import Run
from calcs.core.formula import tree
from calcs.core.formula.tree import Node, to_text
from calcs.core.sheet.items import Check, Procedure, Search, Step
from calcs.core.units.rounding import utilisation_text
from calcs.render.maths import notation
from calcs.render.maths.equation import Equation
from calcs.render.page.blocks import Cell, Verdict, Working

BAR_END = 1.25  # the utilisation that fills a bar


def _for_reading(run: Run, node: Node) -> Node:
    """Labels in words, and a long run of numbered names cut short."""
    if not node.args:
        return node
    found = [re.fullmatch(r"(.+_)(\d+)", arg.text) for arg in node.args if arg.op == "name"]
    numbered = [(each[1], int(each[2]) - i) for i, each in enumerate(found) if each]
    if len(numbered) == len(node.args) > 6 and len(set(numbered)) == 1:
        return node._replace(args=(*node.args[:2], tree.name("…"), node.args[-1]))
    parts = tuple([_for_reading(run, arg) for arg in node.args])
    return printed_lines.in_words(run, node) or node._replace(args=parts)


def worded(run: Run, text: str) -> Cell:
    """A method's sentences have their symbols set. The user's own text stays as it was typed."""
    return text if run.program.definition.fixed_units else notation.prose(text)


def step_block(run: Run, step: Step) -> Working:
    equations: list[Equation] = []
    formula = (_for_reading(run, step.rule),) if isinstance(step.rule, Node) else ()
    if step.name in run.program.lengths:
        equations, formula = [Equation(formula, step.name)], ()
    for name in run.program.members(step.name):
        line = printed_lines.derive(run, name)
        parts, seen = [], {printed_lines.result_text(line.result)}
        for part in (*formula, *([line.substituted] if line.substituted and not step.labels else [])):
            if to_text(part) not in seen:
                parts.append(part)
                seen.add(to_text(part))
        equations.append(
            Equation(
                tuple(parts),
                name,
                line.result.replace("_", " ") if step.labels and isinstance(line.result, str) else line.result,
            )
        )
        if line.because:
            equations.append(Equation(line.because, lead="since", joint="  and  "))
    remarks: list[Cell] = []
    if not isinstance(step.rule, Node) and _has_how(run, step):
        remarks.append(notation.prose(printed_lines.how_found(run, run.program.steps[step.name])))
    note = worded(run, step.note)
    if step.row and step.note:
        label = f" ({step.row.label})"
        note = note + label if isinstance(note, str) else (*note, notation.Span(label))
    ref = step.ref if remarks or not isinstance(step.rule, Procedure) else ""
    return Working(step.name, note, ref, equations, remarks)


def _has_how(run: Run, step: Step) -> bool:
    if isinstance(step.rule, Procedure):
        return bool(step.rule.how) and step.name == next(
            iter(step.rule.outputs.values())
        )  # said once for all its steps
    return not math.isnan(run.values[step.name]) or (isinstance(step.rule, Search) and not step.when)


def verdict_of(calculation: Calculation, name: str, calc_number: int) -> Verdict:
    ok, usage = calculation.passes(name), calculation.utilisation(name)
    filled = usage / BAR_END if math.isfinite(usage) else float(not ok)
    return Verdict(
        f"check-{calc_number}-{[*calculation.checks].index(name)}",
        calculation.program.checks[name].note or name.replace("_", " ").capitalize(),
        ok,
        utilisation_text(usage, ok),
        min(filled, 1.0),
    )


def check_block(calculation: Calculation, check: Check, calc_number: int) -> Working:
    run, verdict = calculation.run, verdict_of(calculation, check.name, calc_number)
    equations, remarks = [Equation((_for_reading(run, check.test),), lead="require")], list[Cell]()
    for part in printed_lines.comparisons(run, run.program.checks[check.name].test):
        if part.substituted and printed_lines.in_words(run, part.formula):
            name = part.formula.args[0].text
            equations.append(Equation((), name, printed_lines.result_of(run, name)))
        elif part.substituted and part.sides:
            found = {to_text(node): node for node in (part.substituted, part.sides)}
            equations.append(Equation(tuple(found.values()), lead="here", joint=",  that is  "))
        else:
            name = next(n for n in tree.names_in(part.formula) if math.isnan(run.values[n]))
            remarks.append(f"{name} has no value: {printed_lines.why_no_value(run, name)}.")
    return Working(check.name, verdict.name, check.ref, equations, remarks, verdict=verdict)
