"""A workbook's cells, with their formulas and the values that were stored for them."""

from __future__ import annotations

import bisect
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter

from calcs.core.errors import CalcError
from calcs.files.workbook import opened, reading_workbook

MAX_UNPACKED_BYTES, MAX_CELLS = 40 * 2**20, 3_000_000  # blank cells between others count too


class Place(NamedTuple):
    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{get_column_letter(self.column)}{self.row}"

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}"

    def moved(self, down: int = 0, right: int = 0) -> Place:
        return Place(self.sheet, self.row + down, self.column + right)


class Cell(NamedTuple):
    value: object  # as stored
    formula: str = ""
    is_error: bool = False
    is_percent: bool = False

    @property
    def number(self) -> float | None:
        return float(self.value) if isinstance(self.value, int | float) and not isinstance(self.value, bool) else None

    @property
    def text(self) -> str:
        """That was typed."""
        return self.value.strip() if isinstance(self.value, str) and not (self.formula or self.is_error) else ""


BLANK = Cell(None)


@dataclass
class Book:
    cells: dict[Place, Cell] = field(default_factory=dict)  # in reading order
    sheets: dict[str, str] = field(default_factory=dict)  # by their names in lower case
    names: dict[tuple[str, str], tuple[str, str]] = field(
        default_factory=dict
    )  # sheet or "", and name in lower case: its spelling and meaning
    rounds_as_shown: bool = False
    _rows: dict[tuple[str, int], list[int]] = field(default_factory=dict)  # in use, by sheet and column

    def __getitem__(self, place: Place) -> Cell:
        return self.cells.get(place, BLANK)

    def add(self, place: Place, cell: Cell) -> None:
        self.cells[place] = cell
        self._rows.setdefault((place.sheet, place.column), []).append(place.row)

    def within(self, first: Place, last: Place) -> Iterator[Place]:
        """Those that are not blank, column by column."""
        for column in range(first.column, last.column + 1):
            rows = self._rows.get((first.sheet, column), [])
            for index in range(bisect.bisect_left(rows, first.row), bisect.bisect_right(rows, last.row)):
                yield Place(first.sheet, rows[index], column)


def read_book(data: bytes) -> Book:
    book, seen = Book(), 0
    with reading_workbook(data, MAX_UNPACKED_BYTES, ".xlsx") as (has_formulas, never_worked):
        written = opened(data, saved_values=False)
        if not has_formulas:
            raise CalcError("this workbook has no formula, so there is nothing to audit.")
        stored = opened(data, saved_values=True)
        book.rounds_as_shown = written.calculation is not None and written.calculation.fullPrecision is False
        for owner, names in (
            ("", written.defined_names),
            *((each.title, each.defined_names) for each in written.worksheets),
        ):
            book.names |= {(owner, name.lower()): (name, meaning.attr_text) for name, meaning in names.items()}
        for sheet, values in zip(written.worksheets, stored.worksheets, strict=True):
            book.sheets[sheet.title.lower()] = sheet.title
            for row, (cells, saved) in enumerate(zip(sheet.iter_rows(), values.iter_rows(), strict=True), 1):
                if (seen := seen + len(cells) + 1) > MAX_CELLS:
                    raise CalcError(f"the workbook has over {MAX_CELLS} cells: copy the calculation to one of its own.")
                for column, (cell, value) in enumerate(zip(cells, saved, strict=True), 1):
                    if cell.value is not None:
                        book.add(Place(sheet.title, row, column), _cell(cell, value))
    results = {cell.value for cell in book.cells.values() if cell.formula}
    if results <= ({None, 0} if never_worked else {None}):
        raise CalcError("its formulas have no stored values: open it in a spreadsheet program, and save it.")
    return book


def _cell(written: Any, saved: Any) -> Cell:
    formula = ""
    if written.data_type == "f":  # an array or a data table is an object, and is set in braces as Excel shows it
        formula = (
            written.value if isinstance(written.value, str) else f"{{{getattr(written.value, 'text', '=TABLE()')}}}"
        )
    return Cell(saved.value, formula, saved.data_type == "e", "%" in written.number_format)
