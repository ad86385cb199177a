"""`calcs report --watch`: rebuild when an input changes, and show the result in a browser."""

from __future__ import annotations

import sys
import time
import traceback
import webbrowser
from argparse import Namespace
from pathlib import Path

from calcs.core.errors import CalcError
from calcs.document.loading import load_document
from calcs.document.source import Source
from calcs.issuing.output import write_report
from calcs.issuing.revision import changes_since
from calcs.render.house_style import template_files, templates_folder
from calcs.render.html import render, to_html
from calcs.render.page.verdict import overall_verdict
from calcs.workbench.preview import Preview
from calcs.workbench.server import LoopbackServer

_INTERVAL = 0.2  # seconds between looks at the files
_Stamp = tuple[int, int, int] | None


def watch(arguments: Namespace, outputs: list[Path]) -> int:
    """Runs until it is interrupted."""
    preview = Preview()
    with LoopbackServer(preview.answer) as server:
        print(f"Watching {arguments.file} at {server.address} (Ctrl-C stops)", flush=True)
        read = _build(arguments, outputs, preview)
        if sys.stdout.isatty():
            webbrowser.open(server.address)
        while True:
            time.sleep(_INTERVAL)
            if any(_stamp(path) != stamp for path, stamp in read.items()):
                time.sleep(_INTERVAL / 2)  # an editor may still be writing
                read = _build(arguments, outputs, preview)


def _stamp(path: Path) -> _Stamp:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def _build(arguments: Namespace, outputs: list[Path], preview: Preview) -> dict[Path, _Stamp]:
    """Returns each file that was asked for, found or not, as it stood before it was read."""
    read: dict[Path, _Stamp] = {}

    def note(path: Path) -> None:
        read.setdefault(path, _stamp(path))

    try:
        note(Path(arguments.file))
        office = templates_folder(arguments.templates)
        for path in template_files(office):
            note(path)
        document = load_document(Source.from_path(arguments.file, note)).in_detail(arguments.detail)
        since = arguments.since and changes_since(document, arguments.since)
        preview.show(to_html(document, since=since, office=office))
        for output in outputs:
            write_report(document, output, since, office)
            print(f"Wrote {output}: {overall_verdict(document, audited=True)}.", flush=True)
    except Exception as error:
        # Whatever went wrong, the page must not go on showing numbers from other inputs.
        message = str(error) if isinstance(error, CalcError) else traceback.format_exc()
        preview.show(render("refusal.html", message=message))
        print(message, file=sys.stderr, flush=True)
    return read
