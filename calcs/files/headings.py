"""A table's header, where its units stand in a row of their own."""

from __future__ import annotations

import itertools

from calcs.core.errors import CalcError
from calcs.core.units.unit import parse_unit, split_heading
from calcs.files.cells import Row


def as_units(cells: list[str]) -> list[str]:
    """Empty unless the row holds nothing but units."""
    bare = [cell.strip("[]() -–") for cell in cells]
    try:
        units = [parse_unit(cell) for cell in bare]
    except CalcError:
        return []
    return bare if any(unit.terms for unit in units) else []


def with_units_row(headings: list[str], body: list[Row]) -> tuple[list[str], list[Row]]:
    """A row of nothing but units, straight under the header, belongs to it."""
    if not (below := as_units(body[0][1]) if body else []):
        return headings, body
    merged = []
    for heading, unit in itertools.zip_longest(headings, below[: len(headings)], fillvalue=""):
        own = split_heading(heading)[1]
        if own and unit and parse_unit(own) != parse_unit(unit):
            raise CalcError(f'column "{heading}" has another unit under it, {unit}.')
        merged.append(f"{heading} [{unit}]" if unit and not own else heading)
    return merged, body[1:]
