"""The outcome of a program on its inputs: values, verdicts, warnings and bad rows."""

from __future__ import annotations

import copy
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from calcs.core.engine.array_plan import ArrayPlan
from calcs.core.engine.interpreter import Interpreter, alarm_text
from calcs.core.engine.program import Program
from calcs.core.errors import CalcError, Fault, KeyPath
from calcs.core.formula import tree
from calcs.core.formula.evaluate import NO_VALUE, Evaluator, strict_arithmetic
from calcs.core.sheet.items import Alarm, Procedure, Search, Step
from calcs.core.sheet.validation import violations
from calcs.core.units.quantities import Given
from calcs.core.units.unit import Value

BLOCK = 16_384  # rows worked together: small enough to stay in the processor's cache


class Run:
    """With many cases, a step's array is kept only when it is asked for or was costly."""

    def __init__(self, program: Program, givens: Mapping[str, Given], held: Mapping[str, float] | None = None) -> None:
        self.program, self.givens = program, dict(givens)
        self.shape = _common_shape(self.givens, {d.symbol: d.key for d in program.definition.inputs})
        self.size = math.prod(self.shape)
        self.values: dict[str, Value] = {}  # in SI; arrays are flat
        for name, given in givens.items():
            value = given.value
            self.values[name] = np.broadcast_to(value, self.shape).ravel() if value.ndim else value
        self.values |= {name: np.float64(value) for name, value in (held or {}).items()}
        self._inputs = dict(self.values)
        self.details: dict[str, Value] = {}
        self.faults: list[Fault] = []
        self.fault_of_row: Value = None  # an index into `faults`, or -1; None if all is well
        self.verdicts: dict[str, Value] = {}
        if self.shape:
            self._work_blocks(program.work if self.size <= BLOCK else program.work_without_warnings())
        else:
            interpreter = Interpreter(program, self.values, details=self.details)
            interpreter.refuse_bad_inputs()
            interpreter.work(program.work)
            self.verdicts, self.warnings = interpreter.verdicts(), [*interpreter.warnings]

    @cached_property
    def warnings(self) -> list[str]:
        """With very many cases they are worked out only now, by another pass."""
        again = copy.copy(self)
        again.values, again.verdicts, again.faults, again.fault_of_row = dict(self._inputs), {}, [], None
        again._work_blocks(self.program.work)
        return again.warnings

    def value(self, name: str) -> Value:
        """In SI, shaped like the cases; NaN in a bad row."""
        if not self.shape:
            return self.values[name]
        self.fetch([name])
        return self.shaped(self.values[name], masked=name not in self.givens)

    def utilisation(self, check: str) -> Value:
        test = self.program.checks[check].test
        self.fetch(tree.names_in(test))
        evaluate = Evaluator(self.values, lambda rows, reason: None)
        evaluate.has_gaps = True
        on_scale = any(
            (self.program.units[leaf.text] if leaf.op == "name" else leaf.unit).offset for leaf in tree.walk(test)
        )  # a ratio of temperatures means nothing
        with strict_arithmetic():
            ratio = NO_VALUE if on_scale else evaluate.utilisation(test)
        if self.program.checks[check].when:
            ratio = np.where(ratio == -np.inf, NO_VALUE, ratio)[()]
        return self.shaped(ratio)

    def applies(self, check: str) -> Value:
        """A check applies, and fails, where its condition rests on something with no value."""
        when = self.program.checks[check].when
        if when is None:
            return np.ones(self.shape, bool)[()]
        self.fetch(tree.names_in(when))
        evaluate = Evaluator(self.values, lambda rows, reason: None)
        evaluate.has_gaps = True
        with strict_arithmetic():
            return np.broadcast_to(~evaluate(tree.negated(when)), self.size).reshape(self.shape)[()]

    def shaped(self, flat: Value, masked: bool = True) -> Value:
        if not self.shape:
            return flat
        if masked and self.fault_of_row is not None:
            flat = np.where(self.fault_of_row < 0, flat, NO_VALUE)
        view = np.broadcast_to(flat, self.size).reshape(self.shape)
        view.flags.writeable = False
        return view

    def fetch(self, names: Iterable[str]) -> None:
        """Work again, block by block, whatever these names need that was not kept."""
        wanted = [name for name in names if name not in self.values]
        if not wanted:
            return
        needed = self.program.with_all_needs(wanted, known=self.values)
        steps = [step for name, step in self.program.steps.items() if name in needed]
        kept: dict[str, Value] = {}
        for rows in self._blocks():
            interpreter = self._interpreter(rows)
            interpreter.evaluate.has_gaps = self._has_gaps
            interpreter.work(steps)
            self._keep(kept, {name: interpreter.values[name] for name in wanted}, rows)
        self.values |= kept

    def vary(self, changes: Mapping[str, Value], names: Sequence[str]) -> list[Value]:
        """One case's steps with some values replaced by arrays; NaN where that cannot be worked."""
        needed, stale = self.program.with_all_needs(names, known=changes), set(changes)
        ordered = self.program.in_working_order(needed)
        for name in ordered:
            if not stale.isdisjoint(self.program.needs(name)):
                stale.add(name)
        arrays = dict(zip(changes, np.broadcast_arrays(*changes.values()), strict=True))
        shape = next(iter(arrays.values())).shape
        values = {name: self.values[name] for name in needed - stale} | arrays
        interpreter = Interpreter(self.program, values, shape)
        interpreter.evaluate.has_gaps = True
        interpreter.work(self.program.steps[name] for name in ordered)
        return [np.broadcast_to(values[name], shape) for name in names]

    def _blocks(self) -> Iterator[slice]:
        size = BLOCK // 16 if self.program.searched else BLOCK  # a search adds an axis of trials
        return (slice(start, min(start + size, self.size)) for start in range(0, self.size, size))

    def _interpreter(self, rows: slice) -> Interpreter:
        values = {name: value[rows] if value.ndim else value for name, value in self.values.items()}
        return Interpreter(self.program, values, (rows.stop - rows.start,))

    def _keep(self, store: dict[str, Value], block: Mapping[str, Value], rows: slice) -> None:
        for name, value in block.items():
            if name not in store:
                store[name] = np.empty(self.size, value.dtype)
            store[name][rows] = value

    def _work_blocks(self, work: list[Step | Alarm]) -> None:
        program, kept, warned = self.program, dict[str, Value](), Counter[str]()
        to_keep = {name for name, step in program.steps.items() if _is_costly(step)}
        to_keep |= {name for check in program.checks.values() for name in check.needs}
        to_keep = set(program.steps) if self.size <= BLOCK else to_keep & set(program.steps)
        self._has_gaps = False
        plan = self._array_plan(work, to_keep)
        for rows in self._blocks():
            if plan and (played := plan.play(rows)):
                values, verdicts, alarms = played
                warnings = {
                    alarm_text(program, alarm, plan.constant): rings for alarm, rings in alarms.items() if rings.any()
                }
            else:
                values, verdicts, warnings = self._work_block(work, rows)
            self._keep(self.verdicts, verdicts, rows)
            self._keep(kept, {name: values[name] for name in to_keep}, rows)
            for message, where in warnings.items():
                warned[message] += int(np.count_nonzero(where) if where.ndim else rows.stop - rows.start)
        self.values |= kept
        self.verdicts = {name: flat.reshape(self.shape) for name, flat in self.verdicts.items()}
        if work is not program.work:
            return
        self.warnings = [
            message if count == self.size else f"In {count} of {self.size} cases: {message}"
            for message, count in warned.items()
            if count
        ]
        if self.fault_of_row is not None:
            count = np.count_nonzero(self.fault_of_row >= 0)
            self.warnings.append(f"{count} of {self.size} cases were refused: {self.faults[0]}")

    def _array_plan(self, work: list[Step | Alarm], kept: set[str]) -> ArrayPlan | None:
        if self.size <= BLOCK or self.values.keys() & self.program.steps.keys():  # a plan cannot hold a step
            return None
        ends = {name: np.array([v.min(), v.max()]) if v.ndim else v for name, v in self.values.items()}
        whole = any(declared.whole for declared in self.program.definition.inputs)  # the ends cannot tell
        if whole or any(self._bad_inputs(ends)):
            return None
        try:
            return ArrayPlan(work, self.program.checks, self.values, kept)
        except FloatingPointError:
            return None

    def _work_block(
        self, work: list[Step | Alarm], rows: slice
    ) -> tuple[dict[str, Value], dict[str, Value], dict[str, Value]]:
        """Its values, verdicts and warnings."""
        interpreter = self._interpreter(rows)
        for bad in self._bad_inputs(interpreter.values):
            interpreter.reject(*bad)
        interpreter.refuse_bad_inputs()
        interpreter.work(work)
        verdicts, good = interpreter.verdicts(), ~interpreter.bad
        self._has_gaps |= interpreter.evaluate.has_gaps
        if interpreter.faults:
            self._note_faults(interpreter, rows)
        warnings = {text: where & good for text, where in interpreter.warnings.items() if (where & good).any()}
        return interpreter.values, {name: ok & good for name, ok in verdicts.items()}, warnings

    def _bad_inputs(self, values: Mapping[str, Value]) -> Iterator[tuple[Value, str, KeyPath]]:
        for declared in self.program.definition.inputs:
            for value in map(values.__getitem__, self.program.members(declared.symbol)):
                for broken, rule in violations(declared, value) if value.ndim else ():
                    if broken.any():
                        yield broken, f"must be {rule}.", declared.path

    def _note_faults(self, interpreter: Interpreter, rows: slice) -> None:
        if self.fault_of_row is None:
            self.fault_of_row = np.full(self.size, -1, np.int32)
        for fault, where in interpreter.faults:
            if fault not in self.faults:
                self.faults.append(fault)
            marked = np.broadcast_to(where, interpreter.shape)
            self.fault_of_row[rows][marked] = self.faults.index(fault)


def _is_costly(step: Step) -> bool:
    return isinstance(step.rule, Procedure | Search)


def _common_shape(givens: Mapping[str, Given], keys: Mapping[str, str]) -> tuple[int, ...]:
    shapes = {name: np.shape(given.magnitude) for name, given in givens.items()}
    try:
        shape = np.broadcast_shapes(*set(shapes.values()))
    except ValueError:
        listed = ", ".join(f"{keys.get(name, name)} {shape}" for name, shape in shapes.items() if shape)
        raise CalcError(f"these arrays cannot be broadcast together: {listed}.") from None
    if 0 in shape:
        raise CalcError("an input array is empty.")
    return shape
