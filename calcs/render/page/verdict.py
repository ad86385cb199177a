"""The verdict of a whole report, in a sentence."""

from __future__ import annotations

from calcs.document.document import Document


def overall_verdict(document: Document, audited: bool = False) -> str:
    runs = [calc.calculation.run for calc in document.calcs.values()]
    verdicts = [bool(ok) for run in runs for name, ok in run.verdicts.items() if run.applies(name)]
    failed, total = verdicts.count(False), len(verdicts)
    if total < 2:
        text = ("No checks are made", "The one check passes", "The one check fails")[total + failed]
    else:
        text = f"{failed} of {total} checks fail{'s' * (failed == 1)}" if failed else f"All {total} checks pass"
    if waived := sum(len(run.verdicts) for run in runs) - total:
        text += f"; {waived}{' more' * bool(total)} {'does' if waived == 1 else 'do'} not apply"
    if audited and document.audits:
        errors = document.audit_errors
        text += f". The audit finds {errors or 'no'} error{'s' * (errors != 1)} in the claimed numbers"
    if audited and (queries := document.queries):
        text += f". {queries} {'query stands' if queries == 1 else 'queries stand'} on the workbook"
    return text
