"""Write a report in the format that the file's name asks for."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from calcs.core.errors import CalcError
from calcs.core.supply import read_bytes
from calcs.render.files import replace_file
from calcs.render.html import templates_folder, to_html
from calcs.review.diff import Since
from calcs.review.record import MAX_PDF_BYTES

if TYPE_CHECKING:
    from calcs.document.report import Report


def write_report(
    report: Report,
    path: str | os.PathLike[str],
    since: Since | None = None,
    templates: str | os.PathLike[str] | None = None,
) -> None:
    suffix, office = Path(path).suffix.lower(), templates_folder(templates)
    if suffix == ".pdf":
        from calcs.render.pdf import to_pdf

        if Path(path).is_file() and b"/ByteRange" in read_bytes(Path(path), MAX_PDF_BYTES):
            raise CalcError(f"{path} is signed, and is not overwritten: move it, or choose another name.")
        data = to_pdf(report, since, office)
    elif suffix in (".html", ".htm"):
        data = to_html(report, since=since, office=office).encode()
    elif suffix == ".docx":
        from calcs.render.word import to_docx

        data = to_docx(report, since, office)
    else:
        raise CalcError(f"cannot tell the format of {path}: end its name in .pdf, .html or .docx.")
    replace_file(path, data)
