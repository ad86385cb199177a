"""One calc on many rows, in chunks that any executor can run."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass

import numpy as np

from calcs.core.engine.calculation import Calculation
from calcs.core.errors import CalcError, nearest
from calcs.core.sheet.items import Procedure
from calcs.core.units.quantities import Given, read_as
from calcs.core.units.unit import Value
from calcs.files.cells import Row, quick_numbers, read_number
from calcs.study.cases import Block, Cases, Column

CHUNK, SLOW_CHUNK = 8192, 16
_IN_FLIGHT, _CELLS_IN_A_BLOCK = 32, 2**21
_STATUSES = np.array(["fail", "pass", "error"], object)


@dataclass
class Chunk:
    """Columns by heading: the inputs, then status and reason, then the results."""

    columns: dict[str, Value]
    inputs: dict[str, Given | Value]  # by key: a column of quantities, or of choices

    def __len__(self) -> int:
        return len(self.columns["status"])


@dataclass(frozen=True)
class Job:
    """All that a worker needs. `base` gives the calc as the report file has it."""

    base: Callable[[], Calculation]
    columns: list[Column]
    mark: str
    wanted: Sequence[str] = ()  # names of results and checks; all, if there are none

    def __call__(self, batch: list[Row] | Block) -> Chunk:
        base, chunk = self.base(), Chunk({}, {})
        count = len(batch.columns[0] if isinstance(batch, Block) else batch)
        reasons = _all(count, "")
        cells = batch.columns if isinstance(batch, Block) else self._as_columns(batch, reasons)
        for index, (column, texts) in enumerate(zip(self.columns, cells, strict=True)):
            self._read(base, column, texts, chunk, reasons, index)
        status = _all(count, "error")
        chunk.columns |= {"status": status, "reason": reasons}
        for members in _groups(base, chunk, reasons):
            self._run(base, chunk, members)
        return chunk

    def _as_columns(self, rows: list[Row], reasons: Value) -> list[Value]:
        width = len(self.columns)
        for index, (_, cells) in enumerate(rows):
            if len(cells) != width:
                reasons[index] = f"the row has more cells than the header's {width}." * any(cells[width:])
                cells[:] = [*cells, *[""] * width][:width]
        return [np.array(texts, object) for texts in zip(*(cells for _, cells in rows), strict=True)]

    def _read(self, base: Calculation, column: Column, texts: Value, chunk: Chunk, reasons: Value, place: int) -> None:
        heading = (
            column.heading if column.heading not in ("", *chunk.columns) else f"{column.heading} {place + 1}".strip()
        )
        chunk.columns[heading] = texts
        if not column.key:
            return
        if column.unit and texts.dtype != object:
            chunk.inputs[column.key], unread = Given(texts, column.unit), ~np.isfinite(texts)
            reasons[unread] = f"{column.key}: the cell is empty, or holds no value."
            return
        values = quick_numbers(texts, self.mark) if column.unit else None
        unit = column.unit or (None if column.choices else base.declared(column.key).unit)
        if values is None or np.isnan(values).any():
            values = np.full(len(texts), np.nan, float if unit else object)
            for index, text in enumerate(texts):
                try:
                    values[index] = self._cell(base, column, text)
                except CalcError as error:
                    reasons[index] = reasons[index] or f"{column.key}: {error}"
        if column.unit:
            unread = np.isnan(values)
            chunk.columns[heading] = np.where(unread, texts, values) if unread.any() else values
        chunk.inputs[column.key] = Given(values, unit) if unit else values

    def _cell(self, base: Calculation, column: Column, text: str) -> Value:
        if column.choices:
            choices = {str(choice).casefold(): choice for choice in column.choices}
            if text in column.choices:
                return text
            if text.casefold() not in choices:
                raise CalcError(
                    f"must be one of {', '.join(word if isinstance(word, str) else str(word).lower() for word in column.choices)}."
                )
            return choices[text.casefold()]
        if not column.unit or re.match(r"[-−+.,\d]*\d\s*[^-+.,\d\seE]", text):  # the cell states a unit
            unit = column.unit or base.declared(column.key).unit
            return unit.from_si(read_as(text, unit, self.mark if len(self.mark) == 1 else "").value)
        if np.isnan(value := read_number(text, self.mark)):
            raise CalcError("the cell is empty, or holds no value.")
        return value

    def _run(self, base: Calculation, chunk: Chunk, rows: Value) -> None:
        try:
            calculation = base.recalculated(inputs_at(chunk, rows if len(rows) > 1 else rows[0]), sized_again=True)
        except CalcError as error:
            chunk.columns["reason"][rows] = " ".join(map(str, error.faults))
            return
        verdicts = np.broadcast_to(calculation.ok, len(rows)).astype(np.int8)
        if calculation.run.fault_of_row is not None:
            chunk.columns["reason"][rows] = calculation.errors
            verdicts[calculation.run.fault_of_row >= 0] = 2
        chunk.columns["status"][rows] = _STATUSES[verdicts]
        for heading, values in self._results(calculation, chunk):
            words = np.asarray(values).dtype.kind != "f"
            if heading not in chunk.columns:
                chunk.columns[heading] = np.full(len(chunk), None if words else np.nan, object if words else float)
            chunk.columns[heading][rows] = values

    def _results(self, calculation: Calculation, chunk: Chunk) -> Iterator[tuple[str, Value]]:
        sized = [
            key
            for key in calculation.symbols
            if getattr(calculation.run.givens.get(calculation.symbols[key]), "origin", "") == "sized"
        ]
        program = calculation.program
        steps = (name for name in self.wanted or calculation.steps if name in calculation.steps)
        calculation.run.fetch(member for name in steps for member in program.members(name))  # in one pass
        for name in self.wanted or (*sized, *calculation.steps, *calculation.checks):
            if name in calculation and name not in chunk.inputs:
                for member in calculation.program.members(name):
                    values, unit = calculation.shown(member)
                    yield f"{member} [{unit.text}]" if unit and unit.text else member, values
            if name in calculation.checks:
                yield f"utilisation_{name}", calculation.utilisation(name)


def _all(count: int, text: str) -> Value:
    """np.full would make a new string for each cell."""
    return np.array([text], object).repeat(count)


def inputs_at(chunk: Chunk, rows: Value) -> dict[str, Value]:
    """The inputs of one row, or of several that share their choices."""
    return {
        key: Given(column.magnitude[rows], column.unit) if isinstance(column, Given) else column[np.ravel(rows)[0]]
        for key, column in chunk.inputs.items()
    }


def _groups(base: Calculation, chunk: Chunk, reasons: Value) -> list[Value]:
    """The good rows, in sets that can run as arrays."""
    good = np.flatnonzero(reasons == "")
    options = [column for column in chunk.inputs.values() if not isinstance(column, Given)]
    if _one_by_one(base, [*chunk.inputs]):
        return list(good[:, None])
    if not options:
        return [good] if good.size else []
    groups: dict[tuple[Value, ...], list[int]] = {}
    for row in good.tolist():
        groups.setdefault(tuple(column[row] for column in options), []).append(row)
    return [*map(np.array, groups.values())]


def _one_by_one(base: Calculation, keys: list[str]) -> bool:
    givens = base.run.givens
    swept = {base.symbols.get(key) for key in keys}
    sized = any(given.origin == "sized" and name not in swept for name, given in givens.items())
    return sized or bool(swept & base.program.pinned.keys())


def sweep(
    base: Callable[[], Calculation], cases: Cases, wanted: Sequence[str], executor: Executor | None
) -> Iterator[Chunk]:
    """Chunks in order. Only a few are held at a time."""
    first, job = base(), Job(base, cases.columns, cases.mark, tuple(wanted))
    rules = (step.rule for step in first.program.steps.values())
    slow = any(isinstance(rule, Procedure) and not rule.arrays for rule in rules)
    size = SLOW_CHUNK if slow or _one_by_one(first, [c.key for c in cases.columns]) else CHUNK
    known = [*first.symbols, *first.checks]
    for name in wanted:
        if name not in known:
            raise CalcError(f"there is no result or check named {name}.{nearest(name, known)}")
    pending: deque[Future[Chunk]] = deque()
    # A larger block is quicker, but workers hold many at a time.
    times = _CELLS_IN_A_BLOCK // CHUNK // len(wanted or known) if size == CHUNK and executor is None else 1
    for rows in cases.batches(size, size * min(max(times, 1), 12)):
        if executor is None:
            yield job(rows)
            continue
        pending.append(executor.submit(job, rows))
        if len(pending) >= _IN_FLIGHT or (len(pending) > 1 and pending[0].done()):
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


def result_headings(base: Calculation, wanted: Sequence[str]) -> list[str]:
    """Those that the calc has as the report file gives it."""
    return [heading for heading, _ in Job(lambda: base, [], "", wanted)._results(base, Chunk({}, {}))]
