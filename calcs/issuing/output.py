"""Write a report in the format that the file's name asks for."""

from __future__ import annotations

import os
from pathlib import Path

from calcs.core.disk import read_bytes
from calcs.core.errors import CalcError
from calcs.document.changes import Since
from calcs.document.document import Document
from calcs.files.replacing import replace_file
from calcs.issuing.record import MAX_PDF_BYTES, is_signed
from calcs.render.house_style import templates_folder
from calcs.render.html import to_html


def format_of(path: str | os.PathLike[str]) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in (".pdf", ".html", ".htm", ".docx", ".xlsx"):
        raise CalcError(f"cannot tell the format of {path}: end its name in .pdf, .html, .docx or .xlsx.")
    return suffix


def report_bytes(document: Document, suffix: str, since: Since | None, office: Path | None) -> bytes:
    if suffix == ".pdf":
        from calcs.issuing.issued_pdf import to_pdf

        return to_pdf(document, since, office)
    if suffix == ".docx":
        from calcs.render.word.docx import to_docx

        return to_docx(document, since, office)
    if suffix == ".xlsx":
        from calcs.render.excel.workbook import to_xlsx

        return to_xlsx(document)
    return to_html(document, since=since, office=office).encode()


def write_report(
    document: Document,
    path: str | os.PathLike[str],
    since: Since | None = None,
    templates: str | os.PathLike[str] | None = None,
) -> None:
    suffix, office = format_of(path), templates_folder(templates)
    if suffix == ".pdf" and Path(path).is_file() and is_signed(read_bytes(Path(path), MAX_PDF_BYTES)):
        raise CalcError(f"{path} is signed, and is not overwritten: move it, or choose another name.")
    replace_file(path, report_bytes(document, suffix, since, office))
