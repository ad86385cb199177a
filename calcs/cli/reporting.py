"""`calcs report` and `calcs check`."""

from __future__ import annotations

import json
from argparse import Namespace
from pathlib import Path

from calcs.api import load
from calcs.core.errors import CalcError
from calcs.render.text import verdict_table


def run_report(arguments: Namespace) -> int:
    from calcs.cli.reviewing import changes_since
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


def run_check(arguments: Namespace) -> int:
    report = load(arguments.file)
    print(json.dumps(report.to_dict(), indent=1) if arguments.json else verdict_table(report))
    if not arguments.json and any(calc.claims for calc in report._calcs.values()):
        print("The claimed numbers were not looked at: `calcs audit` does that.")
    return 0 if report.ok else 1
