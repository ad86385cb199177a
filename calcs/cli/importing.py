"""`calcs import`."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from calcs.core.disk import read_bytes
from calcs.core.errors import CalcError
from calcs.files.decoding import decode
from calcs.files.replacing import replace_file
from calcs.importing.report_file import import_workbook, is_as_imported


def run_import(arguments: Namespace) -> int:
    output, data = (
        Path(arguments.output or Path(arguments.workbook).with_suffix(".toml")),
        read_bytes(arguments.workbook),
    )
    if output.exists() and not is_as_imported(decode(read_bytes(output))):
        raise CalcError(f"{output} exists, and holds edits that would be lost: choose another name with -o.")
    try:
        text, notes = import_workbook(arguments.workbook, data, arguments.sheet)
    except CalcError as error:
        raise CalcError(f"{arguments.workbook}: {error}") from None
    replace_file(output, text.encode())
    print(
        *notes.sentences(),
        f"Wrote {output}. It is a transcript, and no proof: next, run `calcs audit {output}`.",
        sep="\n",
    )
    return 0
