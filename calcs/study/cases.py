"""The rows of a sweep: from a table, or from a grid."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from calcs.core.disk import read_bytes
from calcs.core.engine.calculation import Calculation
from calcs.core.errors import CalcError, nearest
from calcs.core.units.quantities import read_as, read_quantity
from calcs.core.units.unit import Unit, Value, parse_unit, split_heading
from calcs.files import columnar
from calcs.files.cells import Row, decimal_mark
from calcs.files.headings import as_units, with_units_row
from calcs.files.table_reader import Table, open_table
from calcs.study.ranges import read_range

MAX_GRID_ROWS, MAX_AXIS_VALUES = 100_000_000, 1_000_001
_WORTH_A_BLOCK, _GRID_BLOCK = 100_000, 2**17  # characters, and rows
_TOTAL = re.compile(r"(?i)(?:sub|grand )?totals?:?|sum:?")
_LABEL = re.compile(r"(?i)(|#|no\.?|id|name|case|run|label|ref|notes?|comments?|remarks?|description)")


class Column(NamedTuple):
    heading: str
    key: str  # empty for a label, which is only copied to the output
    unit: Unit | None  # None where each cell states its own
    choices: tuple[object, ...] = ()  # of an option


class Block(NamedTuple):
    """Rows that came as whole columns: of floats where a column has its unit, and else of text."""

    columns: list[Value]


class Cases(NamedTuple):
    columns: list[Column]
    parts: Iterator[Iterator[Row] | Block]
    mark: str  # the decimal mark
    total: int | None = None
    notes: Sequence[str] = ()  # on rows that were no cases; it grows as the rows are taken

    def batches(self, size: int, block_size: int) -> Iterator[list[Row] | Block]:
        for part in self.parts:
            if isinstance(part, Block):
                for start in range(0, len(part.columns[0]), block_size):
                    yield Block([column[start : start + block_size] for column in part.columns])
            else:
                while rows := list(itertools.islice(part, size)):
                    yield rows


def _keys(calculation: Calculation) -> dict[str, Unit | tuple[object, ...]]:
    definition = calculation.definition
    keys: dict[str, Unit | tuple[object, ...]] = {
        s.key: s.choices for s in definition.settings if s.choices and not s.record
    }
    return keys | {
        declared.key: declared.choices or declared.unit for declared in (*definition.unused_inputs, *definition.inputs)
    }


def _column(calculation: Calculation, heading: str, sample: Sequence[str]) -> Column:
    name, unit = split_heading(heading)
    keys = _keys(calculation)
    alike = [key for key in keys if key.casefold() == name.replace(" ", "_").casefold()]
    key = name if name in keys else alike[0] if len(alike) == 1 else ""
    if not key:
        if _LABEL.fullmatch(name):
            return Column(heading, "", None)
        raise CalcError(
            f'column "{heading}" is no input of this calc.{nearest(name, keys)} To copy a column through, head it id, name or note.'
        )
    wanted = keys[key]
    if isinstance(wanted, tuple):
        return Column(heading, key, None, wanted)
    if unit is None and any(re.search(r"""[^\d\s.,eE+-]""", cell) for cell in sample) and wanted.terms:
        return Column(heading, key, None)
    try:
        spelt = wanted.text if unit and unit.casefold() == wanted.text.casefold() != "mpa" else unit
        return Column(heading, key, read_as(f"1 [{parse_unit(spelt or '').text}]", wanted).unit)
    except CalcError as error:
        reason = str(error) if unit else f'it states no unit. Head it "{name} [{wanted.text}]".'
        raise CalcError(f'column "{heading}": {reason}') from None


def _columns(calculation: Calculation, headings: Sequence[str], sample: list[Row]) -> list[Column]:
    columns = [
        _column(calculation, heading, [cells[i] for _, cells in sample if i < len(cells)])
        for i, heading in enumerate(headings)
    ]
    keys = [column.key for column in columns if column.key]
    if len(set(keys)) < len(keys) or not keys:
        raise CalcError("the header must name at least one input, and none twice.")
    return columns


def _without_spare_separators(headings: list[str], body: list[Row]) -> list[str]:
    filled = max(place for _, cells in (*body, (0, headings)) for place, cell in enumerate(cells) if cell)
    return headings[: filled + 1]


def _cases_only(rows: Iterator[Row], columns: list[Column], header: list[list[str]], notes: list[str]) -> Iterator[Row]:
    """Without a row of totals, or the header again. Another header would change what the rows mean."""
    first_input = next(place for place, column in enumerate(columns) if column.key)
    labels = [place for place, column in enumerate(columns) if not column.key or place == 0]
    keys = {column.key.casefold() for column in columns if column.key}
    for line, cells in rows:
        if len(labels) == 1 and cells[0][:1].isdigit() and not first_input:  # as nearly every row is
            yield line, cells
        elif any(_TOTAL.fullmatch(cells[place]) for place in labels if place < len(cells)):
            notes.append(f"line {line} is a row of totals, and was not run")
        elif cells not in header:
            if _is_a_header(cells, columns, keys):
                raise CalcError(f"line {line} is a second header, unlike the first: give each table a file of its own.")
            yield line, cells


def _is_a_header(cells: list[str], columns: list[Column], keys: set[str]) -> bool:
    """It has no number for any input, and names one of them or gives their units."""
    inputs = [cell for cell, column in zip(cells, columns, strict=False) if column.key]
    if any(cell[:1].isdigit() for cell in inputs):
        return False
    headings = [*inputs, *(cell for cell in cells if split_heading(cell)[1])]
    units = (_suits(cell, column.unit) for cell, column in zip(cells, columns, strict=False) if column.unit)
    return any(_as_key(cell) in keys for cell in headings) or any(units)


def _suits(cell: str, wanted: Unit) -> bool:
    """Whether it is a unit of the same kind."""
    try:
        return bool(as_units([cell]) and read_as(f"1 [{cell.strip('[]() ')}]", wanted))
    except CalcError:
        return False


def _as_key(heading: str) -> str:
    return split_heading(heading)[0].replace(" ", "_").casefold()


def _parts(
    table: Table, body: list[Row], columns: list[Column], header: list[list[str]], mark: str
) -> Iterator[Iterator[Row] | Block]:
    """A stretch with a plain number for every input holds no second header, and can be read at once."""
    numeric = [column.unit is not None for column in columns]
    if not (table.stretches and any(numeric) and columnar.is_installed()):
        yield _cases_only(itertools.chain(body, table.rows), columns, header, table.notes)
        return
    yield _cases_only(iter(body), columns, header, table.notes)
    for text, separator, rows in table.stretches():
        read = columnar.tidy_columns(text, separator, numeric, mark) if len(text) > _WORTH_A_BLOCK else None
        labels = {cell for column in read or () if column.dtype == object for cell in column.tolist()}
        yield (
            Block(read)
            if read and not any(map(_TOTAL.fullmatch, labels))
            else _cases_only(rows, columns, header, table.notes)
        )


def _from_parquet(calculation: Calculation, path: str | Path, decimal: str) -> Cases:
    table = columnar.ParquetTable(path)
    columns = _columns(calculation, table.headings, [*enumerate(table.sample())])
    numeric = [column.unit is not None for column in columns]
    mark = decimal_mark(table.numbers_as_text(numeric)) or decimal
    return Cases(columns, map(Block, table.blocks(numeric)), mark, table.count)


def from_table(calculation: Calculation, path: str | Path, decimal: str) -> Cases:
    keys = {key.casefold() for key in _keys(calculation)}
    try:
        if read_bytes(path, 4, whole=False).startswith(columnar.PARQUET_START):
            return _from_parquet(calculation, path, decimal)
        for table in open_table(path):
            sample = list(itertools.islice(table.rows, 2000))
            for index, (_, cells) in enumerate(sample[:50]):  # a title may stand above the header
                if any(_as_key(cell) in keys for cell in cells):
                    cells, body = with_units_row(cells, sample[index + 1 :])
                    if not body:
                        raise CalcError("there are no rows under the header.")
                    header = [row for _, row in sample[index : len(sample) - len(body)]]
                    samples = [row for row in body if row[1] not in header and not any(map(_TOTAL.fullmatch, row[1]))]
                    columns = _columns(calculation, _without_spare_separators(cells, body), samples)
                    numbers = (c for _, row in body for c, column in zip(row, columns, strict=False) if column.unit)
                    mark = ("" if table.sheet else decimal_mark(numbers)) or decimal
                    return Cases(columns, _parts(table, body, columns, header, mark), mark, notes=table.notes)
        raise CalcError('no header names an input of the calc, as "heel [m]".')
    except CalcError as error:
        raise CalcError(f"{path}: {error}") from None


def from_grid(calculation: Calculation, axes: Sequence[str], decimal: str) -> Cases:
    """Each axis reads KEY=FROM:TO:STEP or KEY=A;B;C, with units."""
    headings, values = [], []
    for axis in axes:
        key, equals, text = (part.strip() for part in axis.partition("="))
        if not equals or text.count(":") not in (0, 2):
            raise CalcError(f'"{axis}" should read KEY=FROM:TO:STEP or KEY=A;B;C.')
        if ":" in text:
            given = read_range(
                dict(zip(("from", "to", "step"), text.split(":"), strict=True)), decimal, MAX_AXIS_VALUES
            )
            headings.append(f"{key} [{given.unit.text}]")
            values.append([f"{x:.12e}" for x in given.magnitude])
        elif isinstance(_keys(calculation).get(key), tuple):
            headings.append(key)
            values.append([part.strip() for part in text.split(";")])
        else:
            first, *_ = listed = [read_quantity(part, decimal) for part in text.split(";")]
            headings.append(f"{key} [{first.unit.text}]")
            values.append([f"{first.unit.from_si(read_as(x, first.unit).value):.12e}" for x in listed])
    if (count := math.prod(map(len, values))) > MAX_GRID_ROWS:
        raise CalcError(f"a grid may have {MAX_GRID_ROWS} rows.")
    columns = _columns(calculation, headings, [])
    along = [np.array(axis, float if column.unit else object) for axis, column in zip(values, columns, strict=True)]

    def blocks() -> Iterator[Block]:
        for start in range(0, count, _GRID_BLOCK):
            places = np.unravel_index(np.arange(start, min(start + _GRID_BLOCK, count)), [*map(len, along)])
            yield Block([axis[place] for axis, place in zip(along, places, strict=True)])

    return Cases(columns, blocks(), ".", count)
