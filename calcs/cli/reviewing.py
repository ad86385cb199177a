"""`calcs audit` and `calcs diff`."""

from __future__ import annotations

import json
from argparse import Namespace
from itertools import groupby

from calcs.cli.screen import show
from calcs.core.errors import CalcError
from calcs.issuing.diff import changes_between, with_sizes_named
from calcs.issuing.record import open_document, reading_pdf, record_at
from calcs.render.page.marks import audit_summary, finding_remarks, finding_row
from calcs.render.terminal import Columns, Title


def run_audit(arguments: Namespace) -> int:
    document = open_document(arguments.file)
    if not document.audits:
        raise CalcError(f"{arguments.file} claims nothing: add a table such as [calc.ID.claimed].")
    if arguments.json:
        print(json.dumps(document.audit_data(), indent=1))
    for calc_id, audit in () if arguments.json else document.audits.items():
        rows = [finding_row(finding) for finding in audit.findings.values()]
        show([Title(calc_id), Columns([["step", "claimed", "from the claimed", "correct", "verdict"], *rows], True)])
        notes, lines = document.calcs[calc_id].workbook, []
        for finding in audit.errors:
            first, *others = finding_remarks(finding)
            lines += [f"{finding.name}: {first}", *(f"  {remark}" for remark in others)]
        show([*(f"  {line}" for line in (*lines, *audit_summary(audit), *(notes.sentences() if notes else ()))), ""])
    return int(document.audit_errors + document.queries > 0)


def run_diff(arguments: Namespace) -> int:
    old, new = record_at(arguments.old), record_at(arguments.new)
    with reading_pdf(f"{arguments.old} or {arguments.new}"):
        changes = changes_between(old, new)
    if arguments.json:
        print(json.dumps([change._asdict() for change in changes], indent=1))
        return 0
    listed = [with_sizes_named(change, old, new) for change in changes]
    shown = [change for change in listed if arguments.all or change.kind != "result"]
    if not arguments.all and not any(change.kind in ("input", "formula", "file", "calc") for change in shown):
        shown = listed  # nothing else accounts for the results that have moved
    for calc, group in groupby(shown, lambda change: change.calc):
        show([Title(calc or "report"), Columns([(c.kind, c.name, f"{c.old}  ->  {c.new}") for c in group])])
    if hidden := len(listed) - len(shown):
        print(f"{hidden} other result{' has' if hidden == 1 else 's have'} moved: --all lists them.")
    if not changes:
        print("No input, formula, result, verdict or text differs.")
    return 0
