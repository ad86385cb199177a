"""What a user's own sheet shows besides its steps: functions, tables of data, plots, and solved equations."""

from __future__ import annotations

import math
from collections.abc import Iterator

from calcs.core.engine import printed_lines
from calcs.core.engine.calculation import Calculation
from calcs.core.engine.curves import curves_of
from calcs.core.engine.ordering import base_name
from calcs.core.formula.tree import Node
from calcs.core.public.result import Result
from calcs.core.sheet import items
from calcs.core.sheet.tables import DataTable, Reading
from calcs.drawing.chart import Chart
from calcs.render.maths import notation
from calcs.render.page.blocks import Block, Cell, Grid, Illustration
from calcs.render.page.working import function_block, sides_block

_WHOLE_TABLE, _MOST_COLUMNS = 12, 9


class OwnItems:
    """Each function and table is printed once, before its first use."""

    def __init__(self, calculation: Calculation) -> None:
        self._calculation, self._run = calculation, calculation.run
        self._printed: set[object] = set()
        self._unsettled: dict[items.Step, set[str]] = {}  # each solved step, to those that use it and are still to come

    def before(self, item: items.Step | items.Check) -> Iterator[Block]:
        if item.called:
            yield from self._functions(item.called)
        rule = item.rule if isinstance(item, items.Step) else None
        if isinstance(rule, Reading) and rule.table.name and rule.table not in self._printed:
            self._printed.add(rule.table)
            yield self._grid(rule.table)

    def after(self, step: items.Step) -> Iterator[Block]:
        rule, run = step.rule, self._run
        if (
            isinstance(rule, items.Search)
            and rule.stated
            and rule.goal == "root"
            and not math.isnan(run.values[step.name])
        ):
            self._unsettled[step] = {base_name(name) for name in run.program.searched[step.name]}
        for solved, waiting in [*self._unsettled.items()]:
            waiting.discard(step.name)
            if not waiting:
                del self._unsettled[solved]
                yield sides_block(run, solved)

    def plot(self, written: items.Plot) -> Iterator[Block]:
        plot, functions = self._run.program.plots[written], self._calculation.definition.functions.defined
        along, curves = curves_of(self._run, plot)
        assert plot.unit
        for name in curves:
            yield from self._functions(functions[name].heading)
        argument, title = functions[next(iter(curves))].parameters[0], ", ".join(f"${name}$" for name in curves)
        chart = Chart(Result(self._calculation), (f"${argument}$", plot.along), (title, plot.unit), 360, 110)
        for name, values in curves.items():
            chart.line(along, values, f"${name}$" * (len(curves) > 1))
        yield Illustration([chart], plot.caption or ", ".join(curves))

    def _functions(self, formula: Node) -> Iterator[Block]:
        for function in self._calculation.definition.functions.used_by(formula):
            if function.name not in self._printed:
                self._printed.add(function.name)
                yield function_block(function)

    def _grid(self, table: DataTable) -> Grid:
        run, count = self._run, len(table.columns[0].cells)
        steps = run.program.steps.values()
        readings = {
            step.name: step.rule for step in steps if isinstance(step.rule, Reading) and step.rule.table is table
        }
        taken = (
            printed_lines.taken_by(run, each) for name, each in readings.items() if not math.isnan(run.values[name])
        )
        used = {row for each in taken for row in each.rows.ravel().tolist()}
        read = {column for each in readings.values() for column in (*each.keys, each.column)}
        columns = [column for column in table.columns if column in read or len(table.columns) <= _MOST_COLUMNS]
        rows = range(count) if count <= _WHOLE_TABLE else sorted(used)
        header: list[list[Cell]] = [["", *(notation.symbol(column.name) for column in columns)]]
        if any(column.unit.terms for column in columns):
            header.append(["", *(notation.unit_spans(column.unit) for column in columns)])
        body = [["used" * (row in used), *(_cell(column.cells[row]) for column in columns)] for row in rows]
        caption = (
            table.name + f" ({table.ref})" * bool(table.ref) + f", the rows used of {count}" * (count > _WHOLE_TABLE)
        )
        return Grid(caption, header, body, "l" + "".join("l" if column.words else "r" for column in columns))


def _cell(cell: Node | None) -> Cell:
    return "" if cell is None else cell.text if cell.op == "text" else notation.number_spans(cell.text)
