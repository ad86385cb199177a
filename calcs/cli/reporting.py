"""`calcs report` and `calcs check`."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from pathlib import Path

from calcs.cli.screen import show, working_on
from calcs.core.errors import CalcError
from calcs.document.document import Document
from calcs.issuing.record import open_document
from calcs.issuing.revision import changes_since, moved_out_of_the_way, revision_has_changed
from calcs.render.page.verdict import overall_verdict
from calcs.render.terminal import Columns, Output, Title, verdicts


def run_report(arguments: Namespace) -> int:
    from calcs.issuing.output import format_of, write_report

    outputs = [*map(Path, dict.fromkeys(arguments.output or ()))] or [
        Path(arguments.file).with_suffix(".html" if arguments.watch else ".pdf")
    ]
    for output in outputs:
        if output.resolve() == Path(arguments.file).resolve():
            raise CalcError(f"{output} is the input itself: name another file with -o.")
        format_of(output)
    if arguments.watch:
        from calcs.cli.watching import watch

        _keep_earlier_revision(arguments, outputs)
        return watch(arguments, outputs)
    document = open_document(arguments.file).in_detail(arguments.detail)
    since = changes_since(document, arguments.since) if arguments.since else None
    _keep_earlier_revision(arguments, outputs)
    show(verdicts(document, audited=True))
    if since and not revision_has_changed(since):
        show([f"Warning: the revision has not changed since {arguments.since}: set revision under [project]."])
    for output in outputs:
        with working_on(f"Writing {output}"):
            write_report(document, output, since, arguments.templates)
        print(f"Wrote {output}")
    return 0 if document.fit_to_sign else 1


def _keep_earlier_revision(arguments: Namespace, outputs: list[Path]) -> None:
    for output in outputs if arguments.since else ():
        if kept := moved_out_of_the_way(arguments.since, output):
            print(f"Kept the earlier {output} as {kept}")
            arguments.since = str(kept)


def run_check(arguments: Namespace) -> int:
    """Of several files, one that is refused stops no other."""
    if len(arguments.files) == 1:
        return _check(open_document(arguments.files[0]), arguments.json)
    rows, data = [], dict[str, object]()
    for file in arguments.files:
        try:
            document = open_document(file)
        except CalcError as error:
            print(error, file=sys.stderr)
            rows.append(("REFUSED", file, "bad input"))
            data[file] = {"status": "error", "error": str(error)}
            continue
        rows.append(("PASS" if document.ok else "FAIL", file, overall_verdict(document)))
        if arguments.json:
            data[file] = document.data()
        else:
            show([Title(f"== {file}"), *_verdicts(document), ""])
    if arguments.json:
        print(json.dumps(data, indent=1))
    else:
        show([Columns(rows, indent=0)])
    return max(("PASS", "FAIL", "REFUSED").index(row[0]) for row in rows)


def _check(document: Document, as_json: bool) -> int:
    if as_json:
        print(json.dumps(document.data(), indent=1))
    else:
        show(_verdicts(document))
    return 0 if document.ok else 1


def _verdicts(document: Document) -> list[Output]:
    has_claims = any(calc.claims for calc in document.calcs.values())
    return [*verdicts(document), *["The claimed numbers were not looked at: `calcs audit` does that."] * has_claims]
