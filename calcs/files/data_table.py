"""A table of data in a file, as a sheet takes it: its headings, and rows of numbers and text."""

from __future__ import annotations

import math
from decimal import Decimal

from calcs.core.errors import CalcError
from calcs.files.cells import UNSAVED_FORMULA, Row, decimal_mark, is_number, read_number
from calcs.files.headings import with_units_row
from calcs.files.table_reader import read_tables

Cell = Decimal | str | None


def table_in(data: bytes, decimal: str) -> tuple[list[str], list[list[Cell]]]:
    found = [(table, rows) for table in read_tables(data) if (rows := [*table.rows])]
    if len(found) != 1:
        raise CalcError(
            "a workbook must hold the table on its only sheet that is in use." if found else "the file is empty."
        )
    table, rows = found[0]
    if table.notes:
        raise CalcError(f"{table.notes[0]}.")
    header, body = _from_header(rows)
    headings, body = _with_any_units(header, body)
    body = [(line, cells) for line, cells in body if cells != header and any(cell not in ("", "-") for cell in cells)]
    width = max(place for _, cells in ((0, headings), *body) for place, cell in enumerate(cells) if cell) + 1
    used = [
        place
        for place in range(width)
        if any(cells[place : place + 1] not in ([], [""]) for _, cells in ((0, headings), *body))
    ]
    for line, cells in body:
        if width > len(headings) and any(cells[len(headings) :]):
            raise CalcError(f"line {line} is ragged: it has more cells than the header's {len(headings)}.")
        if len(cells) < width and not table.sheet:
            raise CalcError(f"line {line} is ragged: it has {len(cells)} cells, and there are {width} columns.")
    if unnamed := [place for place in used if not headings[place]]:
        raise CalcError(f"column {unnamed[0] + 1} has no heading.")
    mark = ("." if table.sheet else decimal_mark(cell for _, cells in body for cell in cells)) or decimal
    rows_read = [[_cell([*cells, *[""] * width][place], mark, line) for place in used] for line, cells in body]
    return [headings[place] for place in used], rows_read


def _from_header(rows: list[Row]) -> tuple[list[str], list[Row]]:
    """A title of one cell may stand above it."""
    for index, (line, cells) in enumerate(rows):
        if sum(map(bool, cells)) > 1:
            if any(map(is_number, cells)):
                raise CalcError(f'line {line} holds a number, where the header is expected, as "section, h [mm]".')
            return cells, rows[index + 1 :]
    raise CalcError("a table needs two columns or more, with a header.")


def _with_any_units(header: list[str], body: list[Row]) -> tuple[list[str], list[Row]]:
    """In a table of words alone, a first row such as "m, s" is data."""
    has_numbers = any(is_number(cell) for _, cells in body for cell in cells)
    return with_units_row(header, body) if has_numbers else (header, body)


def _cell(text: str, mark: str, line: int) -> Cell:
    if text in ("", "-", "--", "—"):
        return None
    try:
        number = read_number(text, mark)
    except CalcError as error:
        if is_number(text) or text == UNSAVED_FORMULA:
            raise CalcError(f"line {line}: {error}") from None
        return text
    return text if math.isnan(number) else Decimal(f"{number:.15g}")
