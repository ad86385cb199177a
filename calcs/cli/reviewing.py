"""`calcs audit` and `calcs diff`."""

from __future__ import annotations

import json
from argparse import Namespace
from itertools import groupby

from calcs.core.errors import CalcError
from calcs.issuing.diff import changes_between
from calcs.issuing.record import open_document, reading_pdf, record_at
from calcs.render.page.marks import audit_summary, finding_remarks, finding_row
from calcs.render.terminal import columns


def run_audit(arguments: Namespace) -> int:
    document = open_document(arguments.file)
    if not document.audits:
        raise CalcError(f"{arguments.file} claims nothing: add a table such as [calc.ID.claimed].")
    if arguments.json:
        print(json.dumps(document.audit_data(), indent=1))
    for calc_id, audit in () if arguments.json else document.audits.items():
        rows = [finding_row(finding) for finding in audit.findings.values()]
        print(calc_id, *columns([["step", "claimed", "from the claimed", "correct", "verdict"], *rows]), sep="\n")
        for finding in audit.errors:
            print(f"  {finding.name}: " + "\n    ".join(finding_remarks(finding)))
        notes = document.calcs[calc_id].workbook
        print("  " + "\n  ".join((*audit_summary(audit), *(notes.sentences() if notes else ()))), end="\n\n")
    return int(document.audit_errors + document.queries > 0)


def run_diff(arguments: Namespace) -> int:
    old, new = record_at(arguments.old), record_at(arguments.new)
    with reading_pdf(f"{arguments.old} or {arguments.new}"):
        changes = changes_between(old, new)
    if arguments.json:
        print(json.dumps([change._asdict() for change in changes], indent=1))
        return 0
    for calc, group in groupby(changes, lambda change: change.calc):
        print(calc or "report", *columns([(c.kind, c.name, f"{c.old}  ->  {c.new}") for c in group]), sep="\n")
    if not changes:
        print("No input, formula, result, verdict or text differs.")
    return 0
