"""`calcs report` and `calcs check`."""

from __future__ import annotations

import json
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from calcs.api import load
from calcs.core.errors import CalcError
from calcs.render.text import verdict_table

if TYPE_CHECKING:
    from calcs.document.report import Report
    from calcs.review.diff import Since


def run_report(arguments: Namespace) -> int:
    from calcs.render.output import write_report

    output = Path(arguments.output or Path(arguments.file).with_suffix(".html" if arguments.watch else ".pdf"))
    if output.resolve() == Path(arguments.file).resolve():
        raise CalcError(f"{output} is the input itself: name another file with -o.")
    if arguments.watch:
        from calcs.cli.watching import watch

        return watch(arguments, output)
    report = load(arguments.file)
    write_report(report, output, arguments.since and changes_since(report, arguments.since), arguments.templates)
    print(verdict_table(report, audited=True))
    print(f"Wrote {output}")
    return 0 if report._sound else 1


def changes_since(report: Report, path: str) -> Since:
    from calcs.cli.reviewing import record_at
    from calcs.review.diff import Since, changes_between
    from calcs.review.record import reading_pdf, record_of

    old, new = record_at(path), record_of(report)
    with reading_pdf(path):
        revision = old["project"]["revision"]
        label = f"revision {revision}, " * bool(revision) + f"inputs {old['fingerprint']}"
        return Since(label, changes_between(old, new))


def run_check(arguments: Namespace) -> int:
    report = load(arguments.file)
    print(json.dumps(report.to_dict(), indent=1) if arguments.json else verdict_table(report))
    return 0 if report.ok else 1
