"""Read a table: which rows a key takes, the value that they give, and that working as a formula."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np

from calcs.core.formula import tree
from calcs.core.formula.arithmetic import COMPARISONS
from calcs.core.formula.evaluate import evaluate
from calcs.core.formula.parser import parse
from calcs.core.formula.tree import Node
from calcs.core.formula.unit_check import listed_words
from calcs.core.sheet.tables import Reading, TableColumn
from calcs.core.units.rounding import figures
from calcs.core.units.unit import Value

_STRAIGHT_LINE = parse("y_1 + (y_2 - y_1) * (x - x_1) / (x_2 - x_1)")


class Taken(NamedTuple):
    """For each key in turn, `rows` has an axis of two: the row below and the row above, which may be the same."""

    rows: Value
    held: Value  # where a key lay beyond the table
    faults: list[tuple[Value, str]]


def rows_taken(reading: Reading, at: Sequence[Value]) -> Taken:
    at = np.broadcast_arrays(*at)
    return _narrowed(reading, 0, np.arange(len(reading.column.cells)), at, ~np.any(np.isnan(at), 0))


def _narrowed(reading: Reading, level: int, rows: Value, at: Sequence[Value], cases: Value) -> Taken:
    """Among these rows of the table, by one key and then by any next. Only these `cases` can be at fault."""
    key = reading.keys[level]
    values, first = np.unique(key.values[rows], return_index=True)
    ends, outside, between = _bracket(values, at[level], "exact" if key.words else reading.way)
    held = outside & cases & (reading.hold and not key.words)
    missing = (between if key.words or reading.way == "exact" else np.False_) | (outside & ~held)
    faults = []
    if (missing := missing & cases).any():
        cells = [cell for row in rows[first] if (cell := key.cells[row])]
        faults.append((missing, _why(reading, level, key, cells, at[level], bool((missing & outside).any()))))
    if level == len(reading.keys) - 1:
        return Taken(rows[first][ends], held, faults)
    taken = np.zeros((2, 2, *np.shape(cases)), int)
    for group in np.unique(ends):
        mine = ends == group
        inner = _narrowed(
            reading, level + 1, rows[key.values[rows] == values[group]], at, cases & ~missing & mine.any(0)
        )
        taken, held = np.where(mine[:, None], inner.rows, taken), held | inner.held
        faults += inner.faults
    return Taken(taken, held, faults)


def _bracket(keys: Value, at: Value, way: str) -> tuple[Value, Value, Value]:
    """The places of the two keys taken; whether it is outside them all; and whether it is between two."""
    above = np.minimum(np.searchsorted(keys, at), len(keys) - 1)
    below = np.maximum(above - 1, 0)
    on_below, on_above = (COMPARISONS["=="](at, keys[each]) for each in (below, above))
    outside = ~(on_below | on_above) & ((at < keys[0]) | (at > keys[-1]))
    between = ~(on_below | on_above | outside)
    ends = {"linear": (below, above), "above": (above, above)}.get(way, (below, below))
    return np.where(between, ends, np.where(on_below, below, above)), outside, between


def _why(reading: Reading, level: int, key: TableColumn, cells: list[Node], at: Value, outside: bool) -> str:
    subject, table = tree.to_text(reading.at[level]), f"the table {reading.table.name}".rstrip()
    if key.words:
        return f"{table} has no row for {subject}: its keys are {listed_words([cell.text for cell in cells])}."
    if not np.ndim(at) and tree.names_in(reading.at[level]):
        subject += f", {tree.quantity_text(figures(key.unit.from_si(float(at))), key.unit)},"
    if outside:
        return f"{subject} lies outside {table}, which covers {cells[0].text} to {tree.to_text(cells[-1])}."
    return f'{table} has no row exactly at {subject.removesuffix(",")}: to go between rows, set read to "linear", "below" or "above".'


def value_read(reading: Reading, at: Sequence[Value]) -> tuple[Value, list[tuple[Value, str]]]:
    """NaN where a key has no value, or is at fault."""
    rows, _, faults = rows_taken(reading, at)
    value, no_answer = reading.column.values[rows], np.any(np.isnan(np.broadcast_arrays(*at)), 0)
    for cases, _ in faults:
        no_answer = no_answer | cases
    blank = np.isnan(value).reshape(-1, *no_answer.shape).any(0) & ~no_answer
    if blank.any():
        row = rows[np.isnan(value) & blank].flat[0] + 1
        faults.append((blank, f"in the table {reading.table.name}, row {row} is blank under {reading.column.name}."))
    for level in reversed(range(len(at))):
        (y_1, y_2), (x_1, x_2) = (np.moveaxis(each, level, 0) for each in (value, reading.keys[level].values[rows]))
        if reading.way == "linear":
            apart = x_1 != x_2
            known = {
                "y_1": y_1,
                "y_2": y_2,
                "x": np.where(apart, at[level], 0),
                "x_1": x_1 * apart,
                "x_2": np.where(apart, x_2, 1),
            }
            y_1 = evaluate(_STRAIGHT_LINE, known)
        value, rows = y_1, np.moveaxis(rows, level, 0)[0]
    return np.where(no_answer, np.nan, value)[()], faults


def as_a_formula(reading: Reading, rows: Value, level: int = 0) -> Node:
    """Of one case: the value taken, or the straight line between two."""
    if level == len(reading.at):
        return cast(Node, reading.column.cells[rows])
    y_1, y_2 = (as_a_formula(reading, each, level + 1) for each in rows)
    x_1, x_2 = (cast(Node, reading.keys[level].cells[np.ravel(each)[0]]) for each in rows)
    if x_1.value == x_2.value:
        return y_1
    parts = {"y_1": y_1, "y_2": y_2, "x_1": x_1, "x_2": x_2, "x": reading.at[level]}
    return tree.replace_names(_STRAIGHT_LINE, parts.__getitem__)
