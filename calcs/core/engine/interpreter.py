"""Work a program's steps, alarms and checks on one case or on one block of cases."""

from __future__ import annotations

import re
import weakref
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from calcs.core.engine.ordering import base_name
from calcs.core.engine.program import Program
from calcs.core.engine.rules import scanning
from calcs.core.engine.rules.solving import Settling
from calcs.core.engine.rules.table_reading import value_read
from calcs.core.errors import CalcError, Fault, Faults, KeyPath
from calcs.core.formula.evaluate import NO_VALUE, Evaluator, strict_arithmetic
from calcs.core.formula.tree import Node, quantity_text
from calcs.core.sheet.items import Alarm, Procedure, Search, Step
from calcs.core.sheet.tables import Reading
from calcs.core.units.rounding import figures
from calcs.core.units.systems import in_system
from calcs.core.units.unit import Value, parse_unit


@dataclass
class Interpreter:
    """For one case (`shape` is empty) a fault is raised; in a block its rows are marked."""

    program: Program
    values: dict[str, Value]
    shape: tuple[int, ...] = ()
    details: dict[str, Value] = field(default_factory=dict)
    warnings: dict[str, Value] = field(default_factory=dict)  # each text, to the rows it is for
    faults: list[tuple[Fault, Value]] = field(default_factory=list)
    bad: Value = np.False_
    _path: KeyPath = ()

    def __post_init__(self) -> None:
        owner = weakref.proxy(self)  # a cycle would keep every array until the next collection
        self.evaluate = Evaluator(self.values, lambda rows, reason: owner.reject(rows, reason))

    def value_of(self, formula: Node) -> Value:
        """For an interpreter that nothing else holds: its evaluator alone does not keep it alive."""
        return self.evaluate(formula)

    def reject(self, rows: Value, reason: str, path: KeyPath | None = None) -> None:
        fault = Fault(reason, self._path if path is None else path)
        if not self.shape:
            raise CalcError([fault])
        self.evaluate.has_gaps = True
        if (fresh := rows & ~self.bad).any():
            self.faults.append((fault, fresh))
            self.bad = self.bad | fresh

    def work(self, items: Iterable[Step | Alarm]) -> None:
        with strict_arithmetic():
            for item in items:
                if isinstance(item, Alarm):
                    self._raise_alarm(item)
                elif item.name not in self.values:
                    self._path = (base_name(item.name),)
                    self.values[item.name] = self._step(item)
                elif item.chosen or isinstance(item.rule, Procedure):  # it may be held, perhaps at no value
                    self.evaluate.has_gaps |= bool(np.isnan(self.values[item.name]).any())

    def refuse_bad_inputs(self) -> None:
        """Those refusals that need no step come first, so that they are reported together."""
        faults = Faults()
        for item in self.program.work:
            if isinstance(item, Alarm) and item.path and self.values.keys() >= set(item.needs):
                with faults.at():
                    self.work([item])
        faults.raise_any()

    def verdicts(self) -> dict[str, Value]:
        verdicts = {}
        with strict_arithmetic():
            for name, check in self.program.checks.items():
                self._path = ("checks", name)
                verdicts[name] = self.evaluate(check.test)
        return verdicts

    def _raise_alarm(self, alarm: Alarm) -> None:
        self._path = alarm.path or alarm.place
        rows = self.evaluate(alarm.test) if alarm.test else np.True_
        if not rows.any():
            return
        message = alarm_text(self.program, alarm, self.values.__getitem__)
        if alarm.path is not None:
            self.reject(rows, message)
        else:
            self.warnings[message] = self.warnings.get(message, np.False_) | rows

    def _step(self, step: Step) -> Value:
        rows = self.evaluate(step.when) if step.when else np.True_
        rule = step.rule
        if step.when and not rows.any():
            value = NO_VALUE
        elif isinstance(rule, Node):
            value = self.evaluate(rule, rows)
        elif isinstance(rule, Reading):
            value = self._read(rule, rows)
        elif isinstance(rule, Search):
            value = self._search(step, rule, rows)
        else:
            value = self._call(step, rule, rows)
        if step.when and not rows.all():
            self.evaluate.has_gaps = True
            return np.where(rows, value, NO_VALUE)[()]
        return value

    def _read(self, rule: Reading, rows: Value) -> Value:
        value, faults = value_read(rule, [self.evaluate(key, rows) for key in rule.at])
        self._reject_each(faults, rows)
        return value

    def _reject_each(self, faults: list[tuple[Value, str]], rows: Value) -> None:
        for cases, reason in faults:
            if (cases := cases & rows).any():
                self.reject(cases, reason)

    def _search(self, step: Step, rule: Search, rows: Value) -> Value:
        names = self.program.searched[step.name]
        fixed = {name: value for name, value in self.values.items() if name not in names}

        def attempt(trials: Value, held: dict[str, Value]) -> Interpreter:
            # A trial that cannot be worked is no fault of the input: it just has no value.
            trial = Interpreter(self.program, {**fixed, **held, step.name: trials}, trials.shape)
            trial.evaluate.has_gaps = self.evaluate.has_gaps
            trial.work(self.program.steps[name] for name in names)
            return trial

        def at(trials: Value, formula: Node) -> Value:
            return attempt(trials, {}).value_of(formula)

        def slope(trials: Value) -> Value:
            trial = attempt(trials, {})
            held, nudge = {name: trial.values[name] for name in rule.held}, 1e-5 * (high - low)
            either_side = np.stack([trials - nudge, trials + nudge])
            before, after = attempt(either_side, held).value_of(rule.target)
            return after - before

        shape = np.broadcast_shapes(*{fixed[name].shape for name in self.program.needs(step.name)})
        low, high = (np.broadcast_to(self.evaluate(end, rows), shape) for end in (rule.low, rule.high))
        if rule.goal == "worst":
            return scanning.worst(partial(at, formula=rule.target), rule.points, shape)
        if rule.stated:
            low, high = np.asarray(np.minimum(low, high)), np.asarray(np.maximum(low, high))
        settling = Settling(step.name, rule, self.program.printed_in(step.name), at, low, high)
        value = (
            settling.stationary(slope)
            if rule.goal == "stationary"
            else settling.root()
            if rule.goal == "root"
            else settling.extreme()
        )
        for name in self.program.needs(step.name) if rule.stated and np.isnan(value).any() else ():
            rows = rows & ~np.isnan(fixed[name])  # it then has no value either, like any other step
        self._reject_each(settling.faults, rows)
        for cases, message in settling.warnings:
            self.warnings[message] = cases & rows
        return value

    def _call(self, step: Step, rule: Procedure, rows: Value) -> Value:
        args = [self._argument(name) for name in rule.needs]
        shape = np.broadcast_shapes(*{np.shape(self.values[m]) for m in self._members(rule)})
        with np.errstate(all="ignore"):
            if shape and not rule.arrays:
                returned = self._call_each_row(rule, args, shape[-1])
            elif shape or not self.shape:
                returned = self._call_together(rule, args, shape)
            else:
                returned = self._call_each_row(rule, args, 0)
        for own, name in rule.outputs.items():
            value = np.asarray(returned[own], float)
            self.values[name] = (np.where(rows, value, NO_VALUE) if step.when else value)[()]
            if np.isinf(self.values[name]).any():
                self.reject(np.isinf(self.values[name]), f"{name} is infinite.")
            self.evaluate.has_gaps |= bool(np.isnan(self.values[name]).any())
        if not self.shape:
            self.details |= {key: returned[key] for key in returned if key not in rule.outputs}
        return self.values[step.name]

    def _members(self, rule: Procedure) -> list[str]:
        return [member for name in rule.needs for member in self.program.members(name)]

    def _argument(self, name: str) -> Value:
        if name in self.program.lengths:
            return [self.values[member] for member in self.program.members(name)]
        return self.values[name]

    def _call_together(self, rule: Procedure, args: list[Value], shape: tuple[int, ...]) -> Mapping[str, Value]:
        if not shape or not self.bad.any():
            return self._guarded(rule, args)
        # The function never sees a row that has been refused.
        good = ~np.broadcast_to(self.bad, shape)
        filled = {own: np.full(shape, NO_VALUE) for own in rule.outputs}
        if good.any():
            returned = self._guarded(rule, [_rows_of(arg, good) for arg in args])
            for own, column in filled.items():
                column[good] = returned[own]
        return filled

    def _guarded(self, rule: Procedure, args: list[Value], rows: Value = np.True_) -> Mapping[str, Value]:
        try:
            return rule.function(*args)
        except CalcError as error:
            self.reject(rows, _localised(error.faults[0].message, self.program), error.faults[0].path or None)
            return dict.fromkeys(rule.outputs, NO_VALUE)

    def _call_each_row(self, rule: Procedure, args: list[Value], count: int) -> Mapping[str, Value]:
        if not count:
            return dict.fromkeys(rule.outputs, NO_VALUE) if self.bad.all() else self._guarded(rule, args)
        filled = {own: np.full(count, NO_VALUE) for own in rule.outputs}
        for row in np.flatnonzero(~np.broadcast_to(self.bad, count)):
            returned = self._guarded(rule, [_rows_of(a, row) for a in args], np.arange(count) == row)
            for own, column in filled.items():
                column[row] = returned[own]
        return filled


def alarm_text(program: Program, alarm: Alarm, value_of: Callable[[str], Value]) -> str:
    """Where a value differs from case to case, its name stands for it."""
    message = alarm.message
    for placeholder, name in alarm.mentions.items():
        texts = [_mentioned(program, member, value_of(member)) for member in program.members(name)]
        message = message.replace(f"{{{placeholder}}}", ", ".join(texts))
    return message


def _mentioned(program: Program, name: str, value: Value) -> str:
    if value is None or value.ndim:
        return name
    if np.isnan(value):
        return "no value"
    unit = program.printed_in(name)
    return program.words[int(value)] if name in program.texts else quantity_text(figures(unit.from_si(value)), unit)


def _localised(message: str, program: Program) -> str:
    """A procedure names a place as {12.5 m}, whatever the report's units are."""
    unit = in_system(parse_unit("m"), program.system)
    return re.sub(r"{(-?[\d.e+-]+) m}", lambda at: quantity_text(figures(unit.from_si(float(at[1]))), unit), message)


def _rows_of(argument: Value, rows: Value) -> Value:
    if isinstance(argument, list):
        return [_rows_of(item, rows) for item in argument]
    if not argument.ndim:
        return argument
    return (np.broadcast_to(argument, rows.shape) if rows.ndim else argument)[rows]
