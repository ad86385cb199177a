"""A sweep's rows as CSV, xlsx or Parquet, written as they come. Text stays text."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import BinaryIO

import numpy as np

from calcs.core.errors import CalcError
from calcs.core.units.unit import Value
from calcs.files import columnar
from calcs.files.replacing import replacing

MAX_SHEET_ROWS = 1_048_575
Columns = Mapping[str, Value]
_WORTH_IMPORTING_POLARS = 200_000  # cells
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")


def write_rows(path: str | Path, headings: Sequence[str], chunks: Iterable[Columns]) -> None:
    writers = {".csv": _write_csv, ".xlsx": _write_xlsx, ".parquet": columnar.write_parquet}
    if Path(path).suffix.lower() not in writers:
        raise CalcError(f"cannot tell the format of {path}: end its name in .csv, .xlsx or .parquet.")
    with replacing(path) as file:
        writers[Path(path).suffix.lower()](file, headings, (_in_order(c, headings) for c in chunks))


def refuse_too_many_rows(path: str | Path, count: int) -> None:
    if str(path).lower().endswith(".xlsx") and count > MAX_SHEET_ROWS:
        raise CalcError(f"a worksheet holds {MAX_SHEET_ROWS} rows: write a .csv file.")


def _in_order(chunk: Columns, headings: Sequence[str]) -> list[Value]:
    blank = np.full(len(chunk["status"]), np.nan)
    return [chunk.get(heading, blank) for heading in headings]


def _csv_cell(value: Value) -> str:
    if not isinstance(value, str):
        return "" if value is None or not math.isfinite(value) else f"{value:.10g}"
    # A spreadsheet would take some openings for a formula.
    text = "'" * (value[:1] in tuple("=+-@\t\r")) + value
    return '"' + text.replace('"', '""') + '"' if re.search('[",;\n\r]', text) else text


def _write_csv(file: BinaryIO, headings: Sequence[str], chunks: Iterator[list[Value]]) -> None:
    file.write((",".join(map(_csv_cell, headings)) + "\r\n").encode("utf-8-sig"))
    written = 0
    for columns in chunks:
        count = len(columns[0])
        written += count * len(columns)
        cells = [*map(_csv_column, columns)]
        if all(isinstance(each, str) for each in cells):
            file.write((",".join(cells) + "\r\n").encode() * count)
        elif written > _WORTH_IMPORTING_POLARS and columnar.is_installed():
            file.write(columnar.csv_lines(cells))
        else:
            file.write(_csv_lines(cells))


def _csv_column(column: Value) -> Value | str:
    """Floats, or cells that are ready to write; or one cell, if all are alike."""
    if column.dtype != object:
        return _csv_cell(column[0]) if (column == column[0]).all() else column
    listed = column.tolist()
    texts = {value: _csv_cell(value) for value in set(listed)}
    if len(texts) == 1:
        return _csv_cell(listed[0])
    return (
        column if all(value == text for value, text in texts.items()) else np.array([texts[v] for v in listed], object)
    )


def _csv_lines(columns: list[Value | str]) -> bytes:
    formats, varying = [], []
    for column in columns:
        if isinstance(column, str):
            formats.append(column.replace("%", "%%"))
        elif column.dtype == object or np.isfinite(column).all():
            formats.append("%s" if column.dtype == object else "%.10g")
            varying.append(column.tolist())
        else:
            formats.append("%s")
            varying.append([*map(_csv_cell, column.tolist())])
    line = ",".join(formats) + "\r\n"
    return "".join(line % row for row in zip(*varying, strict=True)).encode()


def _write_xlsx(file: BinaryIO, headings: Sequence[str], chunks: Iterator[list[Value]]) -> None:
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Results")
    sheet.freeze_panes = "A2"

    def cell(value: Value) -> Value:
        if not isinstance(value, str):
            return value if value is not None and math.isfinite(value) else None
        text = openpyxl.cell.WriteOnlyCell(sheet, _CONTROL.sub("\ufffd", value))
        text.data_type = "s"
        return text if value else None

    sheet.append([*map(cell, headings)])
    written = 0
    for columns in chunks:
        written += len(columns[0])
        refuse_too_many_rows(".xlsx", written)
        for row in zip(*(column.tolist() for column in columns), strict=True):
            sheet.append([*map(cell, row)])
    book.save(file)
