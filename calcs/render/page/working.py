"""Steps and checks, as blocks."""

from __future__ import annotations

import math
import re

from calcs.core.engine import printed_lines
from calcs.core.engine.calculation import Calculation
from calcs.core.engine.explanations import how_found
from calcs.core.engine.run import Run
from calcs.core.formula import tree
from calcs.core.formula.functions import Function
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
    formula = (_for_reading(run, step.called or step.rule),) if isinstance(step.rule, Node) else ()
    if step.name in run.program.lengths:
        equations, formula = [Equation(formula, step.name)] * len(formula), ()
    for name in run.program.members(step.name):
        line = printed_lines.derive(run, name)
        parts, seen = [], {printed_lines.result_text(line.result)}
        for part in (*formula, *([line.substituted] if line.substituted and not step.labels else [])):
            if to_text(part) not in seen and part.op != "text":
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
    for name in () if isinstance(step.rule, Node) else run.program.members(step.name):
        if _has_how(run, run.program.steps[name]):
            remarks.append(notation.prose(how_found(run, run.program.steps[name])))
    if run.program.definition.fixed_units and step.when:
        equations += _condition(run, step.when, run.program.steps[run.program.members(step.name)[0]].when)
    note = worded(run, step.note)
    if step.row and step.note:
        label = f" ({step.row.label})"
        note = note + label if isinstance(note, str) else (*note, notation.Span(label))
    ref = step.ref if remarks or not isinstance(step.rule, Procedure) else ""
    return Working(step.name, note, ref, equations, remarks)


def _condition(run: Run, written: Node, compiled: Node | None) -> list[Equation]:
    assert compiled
    found = [part.sides for part in printed_lines.comparisons(run, compiled) if part.sides]
    return [
        Equation((written,), lead="only if"),
        *[Equation(tuple(found), lead="since", joint="  and  ")] * bool(found),
    ]


def function_block(function: Function) -> Working:
    equation = Equation((function.heading, function.body), lead="let")
    return Working(function.name, function.note, function.ref, [equation])


def sides_block(run: Run, step: Step) -> Working:
    """Both sides of a solved equation in numbers, so that a checker needs no solver."""
    rule = run.program.steps[step.name].rule
    assert isinstance(rule, Search) and step.called
    equations: list[Equation] = []
    for written, side in zip(tree.ungrouped(step.called).args, rule.target.args, strict=True):
        line = printed_lines.worked(run, side, rule.sides_unit)
        assert line.substituted and isinstance(line.result, Node)
        parts = {to_text(part): part for part in (written, line.substituted) if to_text(part) != to_text(line.result)}
        equations.append(Equation(tuple(parts.values()), result=line.result, lead="right" if equations else "left"))
    return Working(
        f"{step.name}: sides", notation.prose(f"The two sides of the equation for {step.name}"), "", equations
    )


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
        "" if calculation.run.applies(name) else _why_waived(calculation, name),
    )


def _why_waived(calculation: Calculation, name: str) -> Cell:
    run, check = calculation.run, calculation.checks[name]
    when = run.program.checks[name].when
    assert when and check.when
    false = (part.sides for part in printed_lines.comparisons(run, when) if part.sides and not part.holds)
    reason = f"{check.otherwise.rstrip('.')}. It" if check.otherwise else "it"
    found = f"Does not apply: {reason} needs {to_text(check.when)}, and here {' and '.join(map(to_text, false))}."
    return notation.prose(re.sub(r"[<>!]=|==", lambda sign: notation.SIGNS[sign[0]], found))


def check_block(calculation: Calculation, check: Check, calc_number: int) -> Working:
    run, verdict = calculation.run, verdict_of(calculation, check.name, calc_number)
    equations, remarks = [Equation((_for_reading(run, check.called or check.test),), lead="require")], list[Cell]()
    if verdict.waived:
        remarks.append(verdict.waived)
    elif check.when:
        equations[:0] = _condition(run, check.when, run.program.checks[check.name].when)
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
