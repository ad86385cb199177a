"""A table of repeated steps: one row worked, then all the values."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

from calcs.core.engine import printed_lines
from calcs.core.engine.run import Run
from calcs.core.formula import tree
from calcs.core.formula.tree import Node
from calcs.core.sheet.items import Row, Step, Table
from calcs.render.maths import notation
from calcs.render.page.blocks import Block, Cell, Grid, Heading
from calcs.render.page.columns import width_of_cells
from calcs.render.page.paper import TEXT_WIDTH
from calcs.render.page.working import step_block

Steps = dict[str, Step]  # of one row, by their columns
Form = tuple[str, object]  # a column, and a formula without its suffixes

_MOST_ROWS_ACROSS = 6
_FEWEST_UNDER_A_HEADING = 4


class Printed:
    """The formulas shown so far, and what each has been shown to read from outside the tables."""

    def __init__(self, run: Run) -> None:
        self._steps = run.program.steps
        self._read: dict[tuple[str, object], set[str]] = {}

    def add(self, step: Step) -> None:
        self._read.setdefault((step.note, step.source), set()).update(self._from_outside(step))

    def __contains__(self, step: Step) -> bool:
        shown = self._read.get((step.note, step.source))
        return shown is not None and shown >= self._from_outside(step)

    def _from_outside(self, step: Step) -> set[str]:
        """A row's own factors count too, by their columns: a formula that was shown without them is shown again."""
        found = set()
        for name in step.needs:
            other = self._steps.get(name)
            if other is None or other.row is None:
                found.add(name)
            elif other.row is step.row and other.note.startswith("Factor on"):
                found.add(other.note)
        return found


def table_blocks(run: Run, table: Table, claimed: frozenset[str], printed: Printed) -> Iterator[Block]:
    """One row in full, then any step that the others work differently, then the grid.

    A `claimed` step is always worked.
    """
    rows: dict[Row, Steps] = {}
    by_suffix: dict[str, Row] = {}
    for step in run.program.order:
        if isinstance(step, Step) and step.printed and step.row and step.row.table is table:
            row = by_suffix.setdefault(step.row.suffix, step.row)
            rows.setdefault(row, {})[step.name.removesuffix(row.suffix)] = step
    suffixes, worked = [*by_suffix], _governing(run, table, rows)
    seen, has_grid = set[Form](), len(rows) > 1 or bool(table.columns)
    for row in (worked, *(other for other in rows if other is not worked)):
        steps = []
        for column, step in rows[row].items():
            forms = {(column, _pattern(step, suffixes, suffixes.index(row.suffix))), (column, step.written)}
            repeats = forms & seen or (not table.in_full and step in printed)
            if step.name in claimed or not (repeats or _is_for_another_case(run, step)):
                seen |= forms
                printed.add(step)
                steps.append(step)
        headed = has_grid and row is worked and len(steps) >= _FEWEST_UNDER_A_HEADING
        if headed:
            yield _row_heading(row)
        yield from (step_block(run, step, _bare_names(rows[row], steps) if headed else None) for step in steps)
    if has_grid:
        marked = worked if table.governing and table.in_full else None
        yield from _grids(
            run,
            table,
            {row.label + (" *" if row is marked else ""): steps for row, steps in rows.items()},
            bool(marked),
        )


def _row_heading(row: Row) -> Heading:
    label = f"row {row.label}" if row.label.isdigit() else f"“{row.label}”"
    subscript = row.suffix[1:].replace("_", ",")
    return Heading(
        f"Worked for {label}. Down to the next table, its own symbols lose the subscript “{subscript}”.", "row"
    )


def _bare_names(row: Steps, shown: list[Step]) -> dict[str, str]:
    """A name keeps its suffix where these steps also read the bare one from outside the row."""
    read = {name for step in shown for name in step.needs}
    return {step.name: column for column, step in row.items() if column not in read}


def _is_for_another_case(run: Run, step: Step) -> bool:
    """A step for a case that this row is not."""
    if step.listed or not math.isnan(run.values[run.program.members(step.name)[0]]):
        return False
    root = printed_lines.first_without_value(run, run.program.members(step.name)[0])
    return root.when is not None and not root.otherwise


def _governing(run: Run, table: Table, rows: dict[Row, Steps]) -> Row:
    columns, sign = table.governing.lstrip("-").split(), -1 if table.governing[:1] == "-" else 1

    def weight(row: Row) -> float:
        values = [sign * run.values[rows[row][column].name] for column in columns if column in rows[row]]
        return math.inf if any(map(math.isnan, values)) else max(values, default=-math.inf)

    return max(rows, key=weight)


def _pattern(step: Step, suffixes: list[str], index: int) -> str:
    """The formula with its own row's and its neighbours' names made alike for every row."""
    if not (step.written and isinstance(step.rule, Node) and step.rule.args):
        return ""  # nothing is worked: the table says it all
    text = tree.to_text(step.written)
    for offset in (0, -1, 1):
        if 0 <= index + offset < len(suffixes):
            suffix = re.escape(suffixes[index + offset])
            text = re.sub(rf"{suffix}\b|\[{suffix[1:]}\]", f"#{offset}", text)
    return text


def _grids(run: Run, table: Table, rows: dict[str, Steps], marked: bool) -> Iterator[Grid]:
    columns: Steps = {}
    for row in sorted(rows.values(), key=len, reverse=True):
        columns |= {column: step for column, step in row.items() if column not in columns and step.listed}
    names = [name for name in table.columns or columns if name in columns]
    units = {name: notation.unit_spans(run.program.printed_in(columns[name].name)) for name in names}
    cells = {name: [_cell(run, row.get(name)) for row in rows.values()] for name in names}
    widths = [width_of_cells([notation.symbol(name), units[name], *cells[name]]) for name in names]
    parts = math.ceil(sum(widths) / (TEXT_WIDTH - min(width_of_cells(rows), 150)))
    title = f"{table.title}. * is worked in full" if marked else table.title
    if parts > 1 and len(rows) <= _MOST_ROWS_ACROSS and not table.columns:
        body = [[columns[name].note, notation.symbol(name), units[name], *cells[name]] for name in names]
        shown = [[row[name].name for row in rows.values() if name in row] for name in names]
        yield Grid(title, [["", "", "", *rows]], body, "lll" + "r" * len(rows), names=shown)
        return
    size = math.ceil(len(names) / parts) if parts else 1
    for start in range(0, len(names), size):
        some = names[start : start + size]
        header: list[list[Cell]] = [["", *map(notation.symbol, some)], ["", *(units[name] for name in some)]]
        body = [[label, *(cells[name][index] for name in some)] for index, label in enumerate(rows)]
        shown = [[row[name].name for name in some if name in row] for row in rows.values()]
        yield Grid(f"{table.title}, continued" if start else title, header, body, "l" + "r" * len(some), names=shown)


def _cell(run: Run, step: Step | None) -> Cell:
    if step is None:
        return ""
    result = printed_lines.result_of(run, step.name)
    return notation.number_spans(result.text) if isinstance(result, Node) else result
