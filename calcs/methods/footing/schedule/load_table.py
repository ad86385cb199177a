"""The table of column loads: a row to a load, gathered by pad."""

from __future__ import annotations

import itertools
import math
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from calcs.core.errors import CalcError, Faults, nearest
from calcs.core.public.sheet_inputs import named
from calcs.core.sheet.user_inputs import Raw
from calcs.core.units.quantities import Given, read_quantity
from calcs.core.units.unit import split_heading
from calcs.files.cells import Row, decimal_mark, is_number, is_quantity, read_number
from calcs.files.headings import with_units_row
from calcs.files.table_reader import read_tables
from calcs.methods.footing.load_inputs import PARTS

MOST_PADS = 2000
_WORDS = ("pad", "name", "action", "group")
_NUMBERS = (*PARTS, "psi_0")
_REMARKS = re.compile(r"notes?|comments?|remarks?|description")
_BLANKS = ("", "-", "–", "—")  # but not "#N/A", which must never pass for no load


@dataclass
class Pad:
    mark: str
    loads: list[dict[str, Raw]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


class _Column(NamedTuple):
    key: str  # empty where there is no heading
    unit: str


def read_pads(data: bytes, decimal: str) -> list[Pad]:
    """In the order in which they first appear. Each fault names its line."""
    headed = [(table, *found) for table in read_tables(data) if (found := _from_header([*table.rows]))]
    if not headed:
        raise CalcError('no header names the columns, as "pad, name, action, vertical [kN]".')
    if len(headed) > 1:
        raise CalcError(f"the sheets {headed[0][0].sheet} and {headed[1][0].sheet} both hold loads: put them on one.")
    table, header, rows = headed[0]
    if table.notes:
        raise CalcError(f"{table.notes[0]}.")
    headings, body = with_units_row(header, rows)
    columns = _columns(headings)
    repeats = [header, *(cells for _, cells in rows[: len(rows) - len(body)])]
    body = [row for row in body if row[1] not in repeats and not set(row[1]) <= set(_BLANKS)]
    numbers = (
        cell for _, cells in body for cell, column in zip(cells, columns, strict=False) if column.key in _NUMBERS
    )
    mark = ("." if table.sheet else decimal_mark(numbers)) or decimal
    pads, faults = dict[str, Pad](), Faults()
    for line, cells in body:
        try:
            _add_row(pads, line, _load(cells, columns, mark))
        except CalcError as error:
            faults.add(f"line {line}: {error}")
    faults.raise_any()
    if not 0 < len(pads) <= MOST_PADS:
        raise CalcError(f"there must be from 1 to {MOST_PADS} pads under the header.")
    return [*pads.values()]


def _key(heading: str) -> str:
    return "_".join(split_heading(heading)[0].casefold().split())


def _from_header(rows: list[Row]) -> tuple[list[str], list[Row]] | None:
    """A title may stand above it."""
    for index, (_, cells) in enumerate(rows[:50]):
        if sum(_key(cell) in (*_WORDS, *_NUMBERS) for cell in cells) > 1:
            return cells, rows[index + 1 :]
    return None


def _columns(headings: list[str]) -> list[_Column]:
    columns, keys = [], [*map(_key, headings)]
    for heading, key in zip(headings, keys, strict=True):
        if not key or _REMARKS.fullmatch(key):
            columns.append(_Column("note" if key else "", ""))
        elif key not in (*_WORDS, *_NUMBERS):
            raise CalcError(
                f'column "{heading}" is no key of a load.{nearest(key, (*_WORDS, *_NUMBERS))} Head remarks "note".'
            )
        elif keys.count(key) > 1:
            raise CalcError(f"there are two columns for {key}.")
        else:
            columns.append(_Column(key, split_heading(heading)[1] or ""))
    if missing := [key for key in ("pad", "name", "action") if key not in keys]:
        raise CalcError(f"there is no column for {missing[0]}.")
    return columns


def _load(cells: list[str], columns: list[_Column], mark: str) -> dict[str, Raw]:
    load: dict[str, Raw] = {}
    for cell, column in zip(cells, itertools.chain(columns, itertools.repeat(_Column("", ""))), strict=False):
        if cell in _BLANKS or column.key == "note":
            continue
        if not column.key:
            raise CalcError(f'"{cell[:40]}" stands under no heading.')
        if column.key in _WORDS:
            load[column.key] = cell.casefold() if column.key == "action" else cell
        else:
            with named(column.key):
                load[column.key] = _quantity(cell, column.unit.strip("-"), mark)
    return load


def _quantity(cell: str, unit: str, mark: str) -> Given:
    if is_quantity(cell) and not is_number(cell):  # it states its own unit
        return read_quantity(cell, mark if len(mark) == 1 else "")
    if math.isnan(number := read_number(cell, mark)):
        raise CalcError(f'"{cell}" is not a number: leave the cell empty if there is no such load.')
    return read_quantity(f"{number:.12g} {unit}", ".")


def _add_row(pads: dict[str, Pad], line: int, load: dict[str, Raw]) -> None:
    if "pad" not in load:
        raise CalcError("it names no pad: give the mark on every row.")
    mark = load.pop("pad")
    pad = pads.setdefault("".join(mark.casefold().split()), Pad(mark))
    if mark != pad.mark:
        raise CalcError(f'"{mark}" is spelt "{pad.mark}" on line {pad.lines[0]}: spell one pad one way.')
    for earlier, other in zip(pad.lines, pad.loads, strict=True):
        if "name" in load and other.get("name") == load["name"]:
            raise CalcError(f'the name "{load["name"]}" is used twice on pad {mark}, first on line {earlier}.')
    pad.loads.append(load)
    pad.lines.append(line)
