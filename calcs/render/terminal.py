"""Verdicts for the terminal, as lines and tables of plain text."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from calcs.core.engine import printed_lines
from calcs.core.engine.answers import decider_of, key_results
from calcs.core.engine.calculation import Calculation
from calcs.core.engine.plain_data import step_data
from calcs.core.formula.tree import Node, names_in, to_text
from calcs.core.sheet.items import Verbatim
from calcs.core.units.rounding import utilisation_text
from calcs.document.document import Document
from calcs.render.page.verdict import overall_verdict


class Columns(NamedTuple):
    rows: Sequence[Sequence[str]]
    has_header: bool = False
    indent: int = 2

    def __str__(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self.rows, strict=True)]
        cells = ((cell.ljust(width) for cell, width in zip(row, widths, strict=True)) for row in self.rows)
        return "\n".join((" " * self.indent + "  ".join(row)).rstrip() for row in cells)


class Title(str):
    """A line that heads those under it."""


Output = str | Columns


def verdicts(document: Document, audited: bool = False) -> Iterator[Output]:
    for calc in document.calcs.values():
        calculation = calc.calculation
        yield Title(calc.id if calc.title == calc.id else f"{calc.id}: {calc.title}")
        if calculation.checks:
            rows = [_check_row(calculation, name) for name in calculation.checks]
            yield Columns([("check", "verdict", "utilisation", ""), *rows], has_header=True)
        else:
            steps = (step for step in calculation.steps.values() if step.row is None and step.printed)
            yield Columns([(step.name, "=", step_data(calculation.run, step)["result"]) for step in steps])
        yield from (f"  {label}: {text.replace('$', '')}" for label, text in key_results(calculation.run))
        summaries = (annex.summary for annex in calculation.annexes if annex.summary)
        yield from (f"  {summary}" for summary in summaries if summary not in calculation.warnings)
        yield from (f"  Warning: {warning}" for warning in calculation.warnings)
        if topics := calculation.definition.not_checked:
            yield f"  Not checked: {'; '.join(topics)}."
        yield ""
    yield Title(overall_verdict(document, audited) + ".")


def _check_row(calculation: Calculation, name: str) -> tuple[str, ...]:
    ok, check = calculation.passes(name), calculation.checks[name]
    if not calculation.run.applies(name):
        assert check.when
        return name, "n/a", "-", f"does not apply: {check.otherwise or f'it needs {to_text(check.when)}'}"
    usage = utilisation_text(calculation.utilisation(name), ok).replace("–", "-")
    subject = f"{check.note}: " * isinstance(check.note, Verbatim)  # such as a pad's mark, which its check's name lacks
    return name, "pass" if ok else "FAIL", usage, subject + reason_for(calculation, name)


def reason_for(calculation: Calculation, name: str) -> str:
    """The comparisons that settle a check; for a failure, also its load, its resistance and its case."""
    ok, run, texts = calculation.passes(name), calculation.run, []
    for part in [part for part in printed_lines.comparisons(run, run.program.checks[name].test) if part.holds == ok][
        :2
    ]:
        lacking = (each for each in names_in(part.formula) if math.isnan(run.values[each]))
        found = to_text(part.sides) if part.sides else f"no value ({printed_lines.why_no_value(run, next(lacking))})"
        texts.append(f"{to_text(part.formula)}: {found}")
    decider = decider_of(run, name)
    if decider and decider.is_a_ratio and not ok:
        load, resistance = map(_named, (decider.load, decider.resistance), decider.numbers)
        texts.append(f"load {load} against resistance {resistance}")
    return "; ".join(texts) + (f", in {decider.case}" if decider and decider.case else "")


def _named(formula: Node, number: Node) -> str:
    return f"{formula.text} = {to_text(number)}" if formula.op == "name" else to_text(number)
