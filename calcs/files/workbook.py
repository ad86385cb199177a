"""The sheets of an xlsx workbook, as rows of text. No formula is worked out."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from calcs.core.errors import CalcError
from calcs.files.cells import UNSAVED_FORMULA, Row

MAX_UNPACKED_BYTES = 500 * 2**20
MAX_CELLS = 20_000_000  # of a workbook, which is held in memory
WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


def workbook_rows(data: bytes) -> dict[str, list[Row]]:
    """By the name of the sheet."""
    with reading_workbook(data) as (has_formulas, never_worked):
        values, formulas = _sheets(data, True), _sheets(data, False) if has_formulas else {}
        return {name: [*_rows(name, sheet, formulas.get(name), never_worked)] for name, sheet in values.items()}


@contextmanager
def reading_workbook(
    data: bytes, limit: int = MAX_UNPACKED_BYTES, instead: str = ".xlsx or .csv"
) -> Iterator[tuple[bool, bool]]:
    """`with` block: gives what `_inspect` finds, and turns any failure into a refusal."""
    if data.startswith(WORKBOOK_STARTS[1]):
        raise CalcError(f"this is an old or encrypted Excel file: save it as {instead}.")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            yield _inspect(data, limit, instead)
    except (CalcError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook fails in openpyxl in many ways
        raise CalcError(f"this is not a readable .xlsx workbook ({type(error).__name__}).") from None


def opened(data: bytes, saved_values: bool) -> Any:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=saved_values, keep_links=False)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some writers record the wrong size, and rows would be lost
    return book


def _inspect(data: bytes, limit: int, instead: str) -> tuple[bool, bool]:
    """Whether it has formulas, and whether it asks to have them worked out when it is opened."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if "mimetype" in names and "content.xml" in names:
            raise CalcError(f"this is an OpenDocument file: save it as {instead}.")
        if "[Content_Types].xml" not in names:
            raise CalcError("this is a zip archive, and no readable workbook: unpack it, and name the file inside.")
        if sum(entry.file_size for entry in archive.infolist()) > limit:
            raise CalcError(f"the workbook unpacks to over {limit >> 20} MB.")
        has_formulas = any(_FORMULA.search(archive.read(name)) for name in names if name.startswith("xl/worksheets/"))
        return has_formulas, "xl/workbook.xml" in names and b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")


def _sheets(data: bytes, saved_values: bool) -> dict[str, Any]:
    return {sheet.title: sheet for sheet in opened(data, saved_values).worksheets}


def _rows(name: str, values: Any, formulas: Any, never_worked: bool) -> Iterator[Row]:
    seen, as_written = 0, formulas and formulas.iter_rows()
    for number, row in enumerate(values.iter_rows(), 1):
        if (seen := seen + len(row) + 1) > MAX_CELLS:
            raise CalcError(f"sheet {name} has over {MAX_CELLS} cells.")
        cells = [_cell_text(cell.value) for cell in row]
        for place, written in enumerate(next(as_written) if as_written else ()):
            # A script leaves a formula's value empty, or 0 until it is worked out. Empty text is a real value.
            saved = row[place]
            unsaved = (saved.value is None and saved.data_type == "n") or (never_worked and saved.value == 0)
            if written.data_type == "f" and unsaved:
                cells[place] = UNSAVED_FORMULA
        if any(cells):
            yield number, cells


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        text = repr(value)
        return text + "0" * (text[-4:-3] == "." and "e" not in text)  # so that 1.125 is never mistaken for thousands
    return "" if value is None else str(value).strip()
