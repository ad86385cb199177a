"""A table of the user's data, and a step's reading of it."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from calcs.core.errors import CalcError, nearest
from calcs.core.formula import tree
from calcs.core.formula.arithmetic import COMPARISONS
from calcs.core.formula.tree import Node
from calcs.core.units.unit import Unit, Value, parse_unit, plain, split_heading

Way = Literal["exact", "linear", "below", "above"]
WAYS: tuple[Way, ...] = get_args(Way)
MAX_ROWS = 100_000


@dataclass(frozen=True, eq=False)
class TableColumn:
    name: str
    unit: Unit
    cells: tuple[Node | None, ...]  # numbers as typed, or texts; None for a blank

    @cached_property
    def words(self) -> tuple[str, ...]:
        """Empty for a column of numbers."""
        return tuple(dict.fromkeys(cell.text for cell in self.cells if cell and cell.op == "text"))

    @cached_property
    def values(self) -> Value:
        return np.array([cell.value if cell else math.nan for cell in self.cells], float)


@dataclass(frozen=True, eq=False)
class DataTable:
    name: str  # empty for a method's own, which the page does not list
    columns: tuple[TableColumn, ...]
    ref: str = ""

    def column(self, name: str) -> TableColumn:
        names = [column.name for column in self.columns]
        if name not in names:
            advice = nearest(name, names) or f" Its columns are {', '.join(names)}: choose one with column."
            raise CalcError(f"the table {self.name} has no column {name}.{advice}")
        return self.columns[names.index(name)]


@dataclass(frozen=True, eq=False)
class Reading:
    """`at` has a formula for the first column, or one for each of the first two."""

    table: DataTable
    column: TableColumn
    at: tuple[Node, ...]
    way: Way = "exact"
    hold: bool = False  # whether a key beyond the ends takes the end row

    @property
    def keys(self) -> tuple[TableColumn, ...]:
        return self.table.columns[: len(self.at)]


def data_table(
    name: str, headings: Sequence[str], rows: Sequence[Sequence[object]], ref: str, word: Callable[[str], Node]
) -> DataTable:
    """A cell is a number, text, or None or "" for a blank. `word` makes a text of the sheet's."""
    if len(headings) < 2 or not 0 < len(rows) <= MAX_ROWS:
        raise CalcError(f"a table needs two columns or more, and from 1 to {MAX_ROWS} rows.")
    for index, row in enumerate(rows):
        if len(row) != len(headings):
            raise CalcError(
                f"this row is ragged: it has {len(row)} cells, and there are {len(headings)} columns.", "rows", index
            )
    columns = [_column(heading, cells, word) for heading, cells in zip(headings, zip(*rows, strict=True), strict=True)]
    names = [column.name for column in columns]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise CalcError(f"the column {repeated[0]} stands twice.")
    return DataTable(name, tuple(columns), ref)


def _column(heading: str, cells: Sequence[object], word: Callable[[str], Node]) -> TableColumn:
    name, spelling = split_heading(heading)
    unit, found = parse_unit(spelling or ""), list[Node | None]()
    for index, cell in enumerate(cells):
        if cell is None or isinstance(cell, str):
            found.append(word(cell.strip()) if cell and cell.strip() else None)
        elif (
            isinstance(cell, bool)
            or not isinstance(cell, numbers.Real | Decimal)
            or not math.isfinite(unit.to_si(float(cell)))
        ):
            raise CalcError(f"under {name}, a cell must be a finite number, or text.", "rows", index)
        else:
            digits = str(cell).lower().replace("e+", "e") if isinstance(cell, Decimal) else f"{float(cell):.15g}"
            found.append(tree.number(digits.replace("e+", "e"), unit))
    words = [cell.text for cell in found if cell and cell.op == "text"]
    if words and (unit.terms or any(cell and cell.op == "number" for cell in found)):
        raise CalcError(
            f'the column {name} must be all numbers or all text, but it holds "{words[0]}". Its unit belongs in its heading.'
        )
    return TableColumn(plain(name), unit, tuple(found))


def refuse_unreadable(reading: Reading) -> None:
    """What is wrong whatever the keys' values are."""
    keys, name = reading.keys, reading.table.name or "here"
    if reading.column.words and reading.way == "linear":
        raise CalcError(f'the column {reading.column.name} is text, and cannot be read "linear".')
    if blank := [key for key in keys if None in key.cells]:
        raise CalcError(f"the table {name} has a blank key, in row {blank[0].cells.index(None) + 1}.")
    order = np.lexsort([key.values for key in reversed(keys)])
    same = np.all([COMPARISONS["=="](key.values[order[1:]], key.values[order[:-1]]) for key in keys], 0)
    if same.any():
        row = order[same.argmax()]
        spelt = " with ".join(tree.to_text(key.cells[row]) for key in keys)
        raise CalcError(f"in the table {name}, the key {spelt} stands twice.")
    if len(keys) == 2 and reading.way != "exact" and not any(key.words for key in keys):
        firsts, seconds = ({cell.value: cell for cell in key.cells if cell} for key in keys)
        if len(firsts) * len(seconds) > len(order):
            present = set(zip(keys[0].values, keys[1].values, strict=True))
            gap = next((firsts[a], seconds[b]) for a in firsts for b in seconds if (a, b) not in present)
            raise CalcError(
                f"the table {name} has a gap in its grid: no row for {' with '.join(map(tree.to_text, gap))}."
            )
