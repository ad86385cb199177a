"""Steps and checks, as blocks."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator, Mapping, Sequence

from calcs.core.engine import printed_lines
from calcs.core.engine.answers import decider_of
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
from calcs.render.page.blocks import Cell, Verdict, Working, spans_of, text_of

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


def step_block(run: Run, step: Step, bare: Mapping[str, str] | None = None) -> Working:
    """`bare` has the names as they print under a heading that names their row."""

    def written(node: Node) -> Node:
        node = _for_reading(run, node)
        return tree.replace_names(node, lambda name: tree.name(bare.get(name, name))) if bare else node

    equations: list[Equation] = []
    formula = step.called or step.rule if isinstance(step.rule, Node) else None
    if step.name in run.program.lengths:
        equations, formula = [Equation((written(formula),), step.name)] if formula else [], None
    for name in run.program.members(step.name):
        line, shown = printed_lines.derive(run, name), formula
        reasons: list[tuple[Node, ...]] = [(reason,) for reason in line.because]
        if formula and reasons and not step.called:
            rule = run.program.steps[name].rule
            assert isinstance(rule, Node)
            shown, tests = printed_lines.branch_taken(run, rule)
            reasons = [(written(test), numbers) if numbers else (written(test),) for test, numbers in tests]
        parts = [written(shown)] if shown and not (step.labels and reasons) else []
        parts += [line.substituted] if line.substituted and not step.labels else []
        result = line.result.replace("_", " ") if step.labels and isinstance(line.result, str) else line.result
        equations.append(Equation(_different(parts, line.result), (bare or {}).get(name, name), result))
        equations += _since(reasons)
    remarks: list[Cell] = []
    for name in () if isinstance(step.rule, Node) else run.program.members(step.name):
        if _has_how(run, run.program.steps[name]):
            remarks.append(notation.prose(how_found(run, run.program.steps[name])))
    if run.program.definition.fixed_units and step.when:
        equations += _condition(run, step.when, run.program.steps[run.program.members(step.name)[0]].when)
    note = worded(run, step.note)
    if step.row and step.note and bare is None:
        note = (*spans_of(note), notation.Span(f" ({step.row.label})"))
    ref = step.ref if remarks or not isinstance(step.rule, Procedure) else ""
    in_short = _in_short(note, equations[0], ref) if len(equations) == 1 and not remarks else ()
    return Working(step.name, note, ref, equations, remarks, in_short=in_short)


def _different(parts: Sequence[Node], result: Node | str = "") -> tuple[Node, ...]:
    """Without those that would only repeat another, or the result."""
    if (
        all(part.args for part in parts)
        and (len(parts) < 2 or tree.has_a_name(parts[0]) != tree.has_a_name(parts[1]))
        and len(parts) < 3
    ):
        return tuple(parts)
    by_text = {to_text(part): part for part in parts if part.op != "text"}
    return tuple(part for text, part in by_text.items() if text != printed_lines.result_text(result))


def _since(reasons: Sequence[tuple[Node, ...]]) -> list[Equation]:
    return [
        Equation(_different(parts), lead="and" if index else "since", is_a_test=True)
        for index, parts in enumerate(reasons)
    ]


def _in_short(note: Cell, equation: Equation, ref: str) -> tuple[notation.Span, ...]:
    """Empty unless the step only renames a value or states a number."""
    if not isinstance(equation.result, Node) or any(part.args for part in equation.parts):
        return ()
    spans = [*spans_of(note), notation.Span(": ")] if text_of(note) else []
    for part in (tree.name(equation.name), *equation.parts):
        spans += (
            *(notation.symbol(part.text) if part.op == "name" else notation.quantity(part)),
            notation.Span("\u00a0=\u00a0"),
        )
    return (*spans, *notation.quantity(equation.result), notation.Span(f" ({ref})." if ref else "."))


def _condition(run: Run, written: Node, compiled: Node | None) -> list[Equation]:
    assert compiled
    parts = printed_lines.comparisons(run, compiled)
    found = [(printed_lines.true_label(run, part.formula) or part.sides,) for part in parts if part.sides]
    return [Equation((written,), lead="only if", is_a_test=True), *_since(found)]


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
    decider = decider_of(calculation.run, name)
    filled = usage / BAR_END if math.isfinite(usage) else float(not ok)
    return Verdict(
        f"check-{calc_number}-{[*calculation.checks].index(name)}",
        calculation.checks[name].title,
        ok,
        utilisation_text(usage, ok),
        min(filled, 1.0),
        "" if calculation.run.applies(name) else _why_waived(calculation, name),
        usage if math.isfinite(usage) else 0.0 if ok else math.inf,
        decider.case if decider else "",
    )


def _why_waived(calculation: Calculation, name: str) -> Cell:
    run, check = calculation.run, calculation.checks[name]
    when = run.program.checks[name].when
    assert when and check.when
    false = (part.sides for part in printed_lines.comparisons(run, when) if part.sides and not part.holds)
    reason = f"{check.otherwise.rstrip('.')}. It" if check.otherwise else "it"
    found = f"Does not apply: {reason} needs {to_text(check.when)}, and here {' and '.join(map(to_text, false))}."
    return notation.prose(re.sub(r"([<>!]=|==) ", lambda sign: notation.SIGNS[sign[1]] + "\u00a0", found))


def check_block(calculation: Calculation, check: Check, verdict: Verdict) -> Working:
    """A line for each comparison. The whole test is printed too, where it is more than all of them together."""
    run, compiled = calculation.run, calculation.program.checks[check.name]
    parts, whole = [*printed_lines.comparisons(run, compiled.test)], check.called or check.test
    is_plain = not (check.called or verdict.waived) and [part.formula for part in parts] == [*_conjuncts(compiled.test)]
    is_plain = is_plain and len(parts) == len([*_conjuncts(whole)])
    equations = [] if is_plain else [Equation((_for_reading(run, whole),), lead="require", is_a_test=True)]
    remarks: list[Cell] = [verdict.waived] if verdict.waived else []
    if check.when and not verdict.waived and run.program.definition.fixed_units:
        equations[:0] = _condition(run, check.when, compiled.when)
    for part, own in zip(parts, _conjuncts(whole) if is_plain else itertools.repeat(None), strict=False):
        symbols, lead = ([_for_reading(run, own)], "") if own else ([], "here")
        if part.substituted and printed_lines.in_words(run, part.formula):
            name = part.formula.args[0].text
            symbols.append(
                Node(
                    "==",
                    (tree.name(name), Node("text", text=printed_lines.result_text(printed_lines.result_of(run, name)))),
                )
            )
        elif part.substituted and part.sides:
            symbols += (part.substituted, part.sides)
        else:
            name = next(n for n in tree.names_in(part.formula) if math.isnan(run.values[n]))
            remarks.append(f"{name} has no value: {printed_lines.why_no_value(run, name)}.")
        if symbols:
            equations.append(
                Equation(tuple({to_text(node): node for node in symbols}.values()), lead=lead, is_a_test=True)
            )
    return Working(check.name, verdict.name, check.ref, equations, remarks, verdict=verdict)


def _conjuncts(test: Node) -> Iterator[Node]:
    test = tree.ungrouped(test)
    if test.op == "if":  # a check's condition
        yield from _conjuncts(test.args[1])
    elif test.op == "and":
        yield from (part for arg in test.args for part in _conjuncts(arg))
    else:
        yield test
