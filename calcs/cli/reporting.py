"""`calcs report` and `calcs check`."""

from __future__ import annotations

import json
from argparse import Namespace
from pathlib import Path

from calcs.api import load
from calcs.render.text import verdict_table


def run_report(arguments: Namespace) -> int:
    report = load(arguments.file)
    output = arguments.output or Path(arguments.file).with_suffix(".pdf")
    report.write(output)
    print(verdict_table(report))
    print(f"Wrote {output}")
    return 0 if report.ok else 1


def run_check(arguments: Namespace) -> int:
    report = load(arguments.file)
    print(json.dumps(report.to_dict(), indent=1) if arguments.json else verdict_table(report))
    return 0 if report.ok else 1
