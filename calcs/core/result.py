"""What a run hands back to Python."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from calcs.core import derivation
from calcs.core.errors import CalcError, nearest
from calcs.core.items import Annex, Check, Input, Step, picklable
from calcs.core.quantities import Given, to_pint
from calcs.core.run import Run
from calcs.core.supply import Supply, with_value
from calcs.core.tree import Node, to_text
from calcs.core.units import NO_UNIT, Unit, Value, plain

Runner = Callable[[Supply], "Result"]


class UnknownNameError(CalcError, KeyError):
    """Both, so that a result can serve as a mapping."""


@dataclass(frozen=True)
class CheckResult:
    """`ok` and `utilisation` are arrays where the inputs were."""

    _run: Run
    name: str

    @property
    def ok(self) -> Any:
        verdict = self._run.verdicts[self.name]
        return verdict if self._run.shape else bool(verdict)

    @property
    def formula(self) -> str:
        written = (item for item in self._run.program.order if isinstance(item, Check))
        return next(to_text(check.test) for check in written if check.name == self.name)

    @cached_property
    def utilisation(self) -> Any:
        """Demand over capacity; NaN where the check has no such ratio."""
        ratio = self._run.utilisation(self.name)
        return ratio if self._run.shape else float(ratio)

    @cached_property
    def sensitivity(self) -> dict[str, float]:
        """x ∂u/∂x for each input x: the utilisation rises by a hundredth of this when x does."""
        from calcs.core.derivatives import sensitivity

        if self._run.shape:
            raise CalcError("sensitivity is for one case: run that case on its own.")
        keys = {declared.symbol: declared.key for declared in self._run.program.definition.inputs}
        return {keys.get(name, name): slope for name, slope in sensitivity(self._run, self.name).items()}

    def __bool__(self) -> bool:
        return bool(np.all(self.ok))

    def __repr__(self) -> str:
        return f"<check {self.name}: {'pass' if self else 'fail'}>"


@dataclass(frozen=True)
class StepResult:
    """A step's derivation, as the page prints it."""

    _run: Run
    _step: Step

    @property
    def name(self) -> str:
        return self._step.name

    @property
    def formula(self) -> str:
        """The formula; for a step with no closed form, how it was found."""
        rule = self._step.rule
        if isinstance(rule, Node):
            return to_text(rule)
        return derivation.how_found(self._single_run, self._run.program.steps[self.name])

    @property
    def substituted(self) -> str | None:
        parts = [line.substituted for line in self._lines if line.substituted]
        return self._listed([*map(to_text, parts)]) if len(parts) == len(self._lines) else None

    @property
    def result(self) -> str:
        return self._listed([derivation.result_text(line.result) for line in self._lines])

    @property
    def expression(self) -> Any:
        """The step in sympy, with quantities as their values in SI. A list gives a list."""
        from calcs.core.symbolic import step_to_sympy

        program = self._run.program
        found = [step_to_sympy(program.steps[name]) for name in program.members(self.name)]
        return found if self.name in program.lengths else found[0]

    def __repr__(self) -> str:
        if self._run.shape:
            return f"<step {self.name}>"
        return " = ".join(filter(None, (self.name, self.formula, self.substituted, self.result)))

    @property
    def _single_run(self) -> Run:
        if self._run.shape:
            raise CalcError("a derivation shows one case: run that case on its own.", self.name)
        return self._run

    @cached_property
    def _lines(self) -> list[derivation.Line]:
        members = self._run.program.members(self.name)
        return [derivation.derive(self._single_run, name) for name in members]

    def _listed(self, texts: list[str]) -> str:
        return f"[{', '.join(texts)}]" if self.name in self._run.program.lengths else texts[0]


class Result(Mapping[str, Any]):
    """Every input by its key, and every step by its name, as a pint quantity."""

    def __init__(self, run: Run, origin: tuple[Runner, Supply]) -> None:
        self._run = run
        self._origin: tuple[Runner, Supply] | None = origin  # to run it again with changes
        self._sizing: tuple[Runner, Supply] | None = None  # the same, with its range still a range
        definition = run.program.definition
        self._names = {declared.key: declared.symbol for declared in definition.inputs}
        self._names |= definition.aliases
        self._names |= {item.name: item.name for item in run.program.order if isinstance(item, Step)}
        self.title, self.method = definition.title, definition.method
        self.checks = {name: CheckResult(run, name) for name in run.program.checks}
        self.warnings = list(run.warnings)
        self.details = run.details
        self._annexes: list[Annex] = []
        self._added: dict[str, float] = {}  # the annexes' values, all bare numbers

    __eq__, __hash__ = object.__eq__, object.__hash__

    @cached_property
    def steps(self) -> dict[str, StepResult]:
        steps = (item for item in self._run.program.order if isinstance(item, Step))
        return {step.name: StepResult(self._run, step) for step in steps}

    @property
    def ok(self) -> Any:
        """Whether every check passes; one answer for each case."""
        run = self._run
        passed = np.ones(run.shape, bool) if run.fault_of_row is None else self.errors == ""
        for verdict in run.verdicts.values():
            passed &= verdict
        return passed if run.shape else bool(passed)

    @property
    def errors(self) -> Any:
        """For arrays: why each case was refused, or "" where it was not."""
        run = self._run
        reasons = np.array([*map(str, run.faults), ""], object)
        rows = np.full(run.size, -1) if run.fault_of_row is None else run.fault_of_row
        return reasons[rows].reshape(run.shape)[()]

    def si(self, name: str) -> Any:
        """A value as a bare number in metres, newtons, pascals, seconds and radians."""
        if name in self._added:
            return self._added[name]
        symbol = self._symbol(name)
        if symbol not in self._run.program.lengths:
            return self._run.value(symbol)
        return np.stack([self._run.value(each) for each in self._run.program.members(symbol)], -1)

    def trace(self, *names: str, **changes: Any) -> list[Any]:
        """For a figure's curves: these steps, in SI, with some values replaced by SI arrays."""
        varied = {self._symbol(name): np.asarray(array, float) for name, array in changes.items()}
        return self._run.vary(varied, [self._symbol(name) for name in names])

    def text(self, name: str) -> str:
        """A single value as the page prints it, such as "161.2 kN/m"."""
        return derivation.result_text(derivation.result_of(self._run, self._symbol(name)))

    def __getitem__(self, name: str) -> Any:
        value, unit = self._shown(name)
        return value if unit is None else to_pint(value, unit)

    def __contains__(self, name: object) -> bool:
        return name in self._names or name in self._run.program.units or name in self._run.program.lengths

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __bool__(self) -> bool:
        """Whether it passes, in every case: `if wall:` must not accept a wall that fails."""
        return bool(np.all(self.ok))

    def __repr__(self) -> str:
        cases = f", {self._run.size} cases" if self._run.shape else ""
        return f"<{self.title}: {'pass' if np.all(self.ok) else 'fail'}{cases}>"

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as `calcs check --json` prints it."""
        self._run.fetch(self._run.program.steps)
        settings = self._run.program.definition.settings
        values = {s.key: {"value": s.value, "unit": ""} for s in settings if s.value is not None}
        for name in self:
            value, unit = self._shown(name)
            values[name] = {"value": _plain_data(value), "unit": unit.text if unit else ""}
        fields = ("name", "formula", "substituted", "result")
        steps = () if self._run.shape else self.steps.values()
        return {
            "method": self.method,
            "status": "pass" if np.all(self.ok) else "fail",
            "values": values,
            "steps": [{field: getattr(step, field) for field in fields} for step in steps],
            "checks": {
                name: {
                    "utilisation": _plain_data(check.utilisation),
                    "ok": _plain_data(check.ok),
                    "formula": check.formula,
                }
                for name, check in self.checks.items()
            },
            "warnings": list(self.warnings),
        } | {annex.key: _plain_data(annex.data) for annex in self._annexes if annex.data}

    def to_frame(self) -> Any:
        """A pandas frame with a row for each case. Headings read `name [unit]`."""
        import pandas

        run, columns = self._run, {}
        run.fetch(run.program.steps)
        for name in self:
            symbol = self._names[name]
            for member in run.program.members(symbol):
                value, unit = self._shown(member)
                heading = member.replace(symbol, name, 1)
                columns[f"{heading} [{unit.text}]" if unit and unit.text else heading] = value
        columns |= {f"utilisation_{name}": check.utilisation for name, check in self.checks.items()}
        columns |= {"ok": self.ok, "error": self.errors}
        return pandas.DataFrame({h: np.broadcast_to(v, run.shape).ravel() for h, v in columns.items()})

    def solve(self, key: str, /, between: tuple[Any, Any] | None = None, **target: Any) -> Result:
        """The result in which one input has moved to meet a target: `solve("heel", FS_sliding=1.5)`.

        Of several solutions, the nearest to the present value is taken.
        """
        from calcs.core.solving import solve

        return solve(self, key, between, target)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {name: picklable(getattr(self, name)) for name in ("_origin", "_sizing")}

    def _repr_html_(self) -> str:
        import calcs

        return calcs._result_html(self)

    def _declared(self, key: str) -> Input:
        definition = self._run.program.definition
        declared = {each.key: each for each in (*definition.unused_inputs, *definition.inputs)}
        if key not in declared:
            raise CalcError(f"{key} is no input of this calc.{nearest(key, declared)}")
        return declared[key]

    def _given(self, key: str) -> Given:
        """An input that is one quantity."""
        if self._declared(key).symbol not in self._run.givens or key not in self._names:
            raise CalcError(f"{key} must be given, as one value.")
        return self._run.givens[self._declared(key).symbol]

    def _with(self, changes: Mapping[str, Any], sized_again: bool = False) -> Result:
        """The same calc with some inputs or options changed."""
        origin = (sized_again and self._sizing) or self._origin
        if origin is None:
            raise CalcError("this result cannot be run again: its method did not survive pickling.")
        run, supply = origin
        raw = supply.raw
        for key, value in changes.items():
            raw = with_value(raw, self._declared(key).path if isinstance(value, Given) else (key,), value)
        return run(replace(supply, raw=raw))

    def _annex(self, annex: Annex) -> None:
        self._annexes.append(annex)
        self._added |= annex.values
        self._names |= {name: name for name in annex.values}

    def _symbol(self, name: str) -> str:
        if plain(name) not in self and name not in self:
            raise UnknownNameError(f"there is no value named {name}.{nearest(name, self._names)}")
        return self._names.get(name, plain(name))

    def _shown(self, name: str) -> tuple[Value, Unit | None]:
        """A value in its printing unit; words have no unit."""
        if name in self._added:
            return self._added[name], NO_UNIT
        symbol, program = self._symbol(name), self._run.program
        step, value = program.steps.get(symbol), self.si(name)
        if step and step.labels:
            index = np.where(np.isnan(value), -1, value).astype(int)
            return np.array([*step.labels, None], object)[index], None
        unit = program.units[program.members(symbol)[0]]
        given = self._run.givens.get(symbol)
        if given and given.unit == unit and not self._run.shape:
            return float(given.magnitude), unit  # as typed, without a round trip through SI
        value = unit.from_si(value)
        return value if np.ndim(value) else float(value), unit


def _plain_data(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain_data(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain_data(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
