"""Verdicts for the terminal."""

from __future__ import annotations

from collections.abc import Sequence

from calcs.core.engine import printed_lines
from calcs.core.engine.calculation import Calculation
from calcs.core.engine.plain_data import step_data
from calcs.core.formula.tree import to_text
from calcs.core.units.rounding import utilisation_text
from calcs.document.document import Document
from calcs.render.page.verdict import overall_verdict


def columns(rows: Sequence[Sequence[str]], indent: str = "  ") -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    cells = ((cell.ljust(width) for cell, width in zip(row, widths, strict=True)) for row in rows)
    return [(indent + "  ".join(row)).rstrip() for row in cells]


def verdict_table(document: Document, audited: bool = False) -> str:
    lines = []
    for calc in document.calcs.values():
        calculation = calc.calculation
        lines.append(calc.id if calc.title == calc.id else f"{calc.id}: {calc.title}")
        if calculation.checks:
            rows = [_check_row(calculation, name) for name in calculation.checks]
            lines += columns([("check", "verdict", "utilisation", ""), *rows])
        else:
            steps = (step for step in calculation.steps.values() if step.row is None)
            lines += columns([(step.name, "=", step_data(calculation.run, step)["result"]) for step in steps])
        summaries = (annex.summary for annex in calculation.annexes if annex.summary)
        lines += (f"  {summary}" for summary in summaries if summary not in calculation.warnings)
        lines += [*(f"  Warning: {warning}" for warning in calculation.warnings), ""]
    return "\n".join([*lines, overall_verdict(document, audited) + "."])


def _check_row(calculation: Calculation, name: str) -> tuple[str, ...]:
    ok, run = calculation.passes(name), calculation.run
    if not run.applies(name):
        check = calculation.checks[name]
        assert check.when
        return name, "n/a", "-", f"does not apply: {check.otherwise or f'it needs {to_text(check.when)}'}"
    parts = [*printed_lines.comparisons(run, run.program.checks[name].test)]
    deciding = [part for part in parts if part.holds == ok][:2]
    working = "; ".join(
        f"{to_text(part.formula)}: {to_text(part.sides) if part.sides else 'no value'}" for part in deciding
    )
    verdict = "pass" if ok else "FAIL"
    return name, verdict, utilisation_text(calculation.utilisation(name), ok).replace("–", "-"), working
