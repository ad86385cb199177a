"""Verdicts for the terminal."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from calcs.core import derivation
from calcs.core.result import Result
from calcs.core.rounding import utilisation_text
from calcs.core.tree import to_text

if TYPE_CHECKING:
    from calcs.document.report import Report


def columns(rows: Sequence[Sequence[str]], indent: str = "  ") -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    cells = ((cell.ljust(width) for cell, width in zip(row, widths, strict=True)) for row in rows)
    return [(indent + "  ".join(row)).rstrip() for row in cells]


def overall_verdict(report: Report, audited: bool = False) -> str:
    verdicts = [check.ok for result in report.values() for check in result.checks.values()]
    failed, total = verdicts.count(False), len(verdicts)
    if total < 2:
        text = ("No checks are made", "The one check passes", "The one check fails")[total + failed]
    else:
        text = f"{failed} of {total} checks fail{'s' * (failed == 1)}" if failed else f"All {total} checks pass"
    if audited and report._audits:
        errors = sum(len(audit.errors) for audit in report._audits.values())
        text += f". The audit finds {errors or 'no'} error{'s' * (errors != 1)} in the claimed numbers"
    return text


def verdict_table(report: Report, audited: bool = False) -> str:
    lines = []
    for calc in report._calcs.values():
        result = calc.result
        lines.append(calc.id if calc.title == calc.id else f"{calc.id}: {calc.title}")
        if result.checks:
            rows = [_check_row(result, name) for name in result.checks]
            lines += columns([("check", "verdict", "utilisation", ""), *rows])
        else:
            steps = (name for name, step in result.steps.items() if step._step.row is None)
            lines += columns([(name, "=", result.steps[name].result) for name in steps])
        lines += (
            f"  {annex.data['summary']}"
            for annex in result._annexes
            if "summary" in (annex.data or ()) and annex.data["summary"] not in result.warnings
        )
        lines += [*(f"  Warning: {warning}" for warning in result.warnings), ""]
    return "\n".join([*lines, overall_verdict(report, audited) + "."])


def _check_row(result: Result, name: str) -> tuple[str, ...]:
    check, run = result.checks[name], result._run
    parts = [*derivation.comparisons(run, run.program.checks[name].test)]
    deciding = [part for part in parts if part.holds == check.ok][:2]
    working = "; ".join(
        f"{to_text(part.formula)}: {to_text(part.sides) if part.sides else 'no value'}" for part in deciding
    )
    verdict = "pass" if check.ok else "FAIL"
    return name, verdict, utilisation_text(check.utilisation, check.ok).replace("–", "-"), working
