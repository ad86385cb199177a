"""Write a report in the format that the file's name asks for."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from calcs.core.errors import CalcError
from calcs.render.files import replace_file

if TYPE_CHECKING:
    from calcs.document.report import Report


def write_report(report: Report, path: str | os.PathLike[str]) -> None:
    suffix = Path(path).suffix.lower()
    if Path(path).resolve() == Path(report._source.name).resolve():
        raise CalcError(f"{path} is the report file itself: choose another name.")
    if suffix == ".pdf":
        from calcs.render.pdf import to_pdf

        data = to_pdf(report)
    elif suffix in (".html", ".htm"):
        from calcs.render.html import to_html

        data = to_html(report).encode()
    else:
        raise CalcError(f"cannot tell the format of {path}: end its name in .pdf or .html.")
    replace_file(path, data)
