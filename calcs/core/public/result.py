"""What a run hands back to Python."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from calcs.core.engine import printed_lines
from calcs.core.engine.calculation import Calculation
from calcs.core.engine.goal_seek import goal_seek
from calcs.core.engine.plain_data import Json, StepData, calc_data, step_data
from calcs.core.engine.run import Run
from calcs.core.errors import CalcError
from calcs.core.formula.tree import Node, to_text
from calcs.core.public import printing
from calcs.core.sheet.items import Step
from calcs.core.sheet.user_inputs import leaves
from calcs.core.units.quantities import labels_of, to_pint
from calcs.core.units.registries import Quantity, is_quantity, registry_of
from calcs.core.units.spellings import full_registry
from calcs.core.units.unit import Value

if TYPE_CHECKING:
    import pandas
    import sympy


@dataclass(frozen=True)
class CheckResult:
    """`ok` and `utilisation` are arrays where the inputs were."""

    _calculation: Calculation
    name: str

    @property
    def ok(self) -> Value:
        return self._calculation.passes(self.name)

    @property
    def applies(self) -> Value:
        """False where the check's `when` is false. It is then `ok`, but has passed nothing."""
        applies = self._calculation.run.applies(self.name)
        return applies if np.ndim(applies) else bool(applies)

    @property
    def formula(self) -> str:
        check = self._calculation.checks[self.name]
        return to_text(check.called or check.test)

    @cached_property
    def utilisation(self) -> Value:
        """Demand over capacity; NaN where the check has no such ratio."""
        return self._calculation.utilisation(self.name)

    @cached_property
    def sensitivity(self) -> dict[str, float]:
        """x ∂u/∂x for each input x: the utilisation rises by a hundredth of this when x does."""
        from calcs.core.engine.sensitivity import sensitivity

        return sensitivity(self._calculation.run, self.name)

    def __bool__(self) -> bool:
        return bool(np.all(self.ok))

    def __repr__(self) -> str:
        verdict = "fail" if not self else "pass" if np.any(self.applies) else "does not apply"
        return f"<check {self.name}: {verdict}>"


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
        return to_text(self._step.called or rule) if isinstance(rule, Node) else self._printed["formula"]

    @property
    def substituted(self) -> str | None:
        return self._printed["substituted"]

    @property
    def result(self) -> str:
        return self._printed["result"]

    @property
    def expression(self) -> sympy.Basic | list[sympy.Basic]:
        """The step in sympy, with quantities as their values in SI. A list gives a list."""
        program = self._run.program
        found = [_in_sympy(program.steps[name]) for name in program.members(self.name)]
        return found if self.name in program.lengths else found[0]

    @property
    def latex(self) -> str:
        """The line that the page prints, in LaTeX, without dollar signs."""
        if self._run.shape:
            raise CalcError("a derivation shows one case: take one, as result[0].", self.name)
        return printing.load_printer().step_latex(self._run, self._step)

    def _repr_latex_(self) -> str | None:
        return None if self._run.shape else f"$\\displaystyle {self.latex}$"

    def __repr__(self) -> str:
        if self._run.shape:
            return f"<step {self.name}>"
        return " = ".join(filter(None, (self.name, self.formula, self.substituted, self.result)))

    @cached_property
    def _printed(self) -> StepData:
        return step_data(self._run, self._step)


class Result(Mapping[str, Quantity]):
    """Every input by its key, and every step by its name, as a pint quantity.

    >>> wall["heel"]
    <Quantity(2.6, 'meter')>
    >>> walls[1].text("heel")  # one case of many
    '3 m'
    """

    def __init__(self, calculation: Calculation) -> None:
        self._calculation = calculation
        self._parent: Result | None = None  # that it is a case of, or was solved from
        self.title, self.method = calculation.definition.title, calculation.definition.method
        self.checks = {name: CheckResult(calculation, name) for name in calculation.checks}
        self.details = calculation.run.details

    __eq__, __hash__ = object.__eq__, object.__hash__

    @cached_property
    def warnings(self) -> list[str]:
        return self._calculation.warnings

    @cached_property
    def steps(self) -> dict[str, StepResult]:
        return {name: StepResult(self._calculation.run, step) for name, step in self._calculation.steps.items()}

    @property
    def ok(self) -> Value:
        """Whether every check passes; one answer for each case."""
        return self._calculation.ok

    @property
    def errors(self) -> Value:
        """For arrays: why each case was refused, or "" where it was not."""
        return self._calculation.errors

    def si(self, name: str) -> Value:
        """A value as a bare number in metres, newtons, pascals, seconds and radians.

        Args:
            name: a key or a step

        >>> float(wall.si("heel"))
        2.6
        """
        return self._calculation.si(name)

    def trace(self, *names: str, **changes: Value) -> list[Value]:
        """For a figure's curves: these steps, in SI, with some values replaced by SI arrays.

        Args:
            names: the steps wanted
            changes: the values to replace

        >>> (widths,) = wall.trace("B", heel=[2.0, 3.0])
        """
        calculation = self._calculation
        varied = {calculation.symbol(name): np.asarray(array, float) for name, array in changes.items()}
        return calculation.run.vary(varied, [calculation.symbol(name) for name in names])

    def text(self, name: str) -> str:
        """A single value as the page prints it, such as "161.2 kN/m".

        Args:
            name: a key or a step

        >>> wall.text("B")
        '4 m'
        """
        calculation = self._calculation
        return printed_lines.result_text(printed_lines.result_of(calculation.run, calculation.symbol(name)))

    def to_dict(self) -> dict[str, Json]:
        """Plain data, as `calcs check --json` prints it.

        >>> wall.to_dict()["status"]
        'pass'
        """
        return dict(calc_data(self._calculation))

    def to_frame(self) -> pandas.DataFrame:
        """A pandas frame with a row for each case, under the index of any Series given. Headings read `name [unit]`.

        >>> walls.to_frame()["heel [m]"].tolist()
        [2.0, 3.0]
        """
        import pandas

        calculation, columns = self._calculation, {}
        run = calculation.run
        run.fetch(run.program.steps)
        for name, symbol in calculation.symbols.items():
            for member in run.program.members(symbol):
                value, unit = calculation.shown(member)
                heading = member.replace(symbol, name, 1)
                columns[f"{heading} [{unit.text}]" if unit and unit.text else heading] = value
        columns |= {f"utilisation_{name}": check.utilisation for name, check in self.checks.items()}
        columns |= {"ok": self.ok, "error": self.errors}
        labels = [each for each in map(labels_of, self._inputs) if each is not None and (len(each),) == run.shape]
        index = labels[0] if labels and all(labels[0].equals(each) for each in labels) else None
        return pandas.DataFrame({h: np.broadcast_to(v, run.shape).ravel() for h, v in columns.items()}, index)

    def write(
        self, path: str | os.PathLike[str], *, templates: str | os.PathLike[str] | None = None, **project: object
    ) -> None:
        """Write one case as a report: .pdf, .html, .docx or .xlsx.

        Args:
            path: its ending chooses the format
            templates: the office's folder
            project: as under [project]: title, number, revision and so on

        >>> wall.write("wall.html", title="Boundary wall", revision="A")
        """
        printing.load_printer().write_calculation(self._calculation, path, templates, project)

    def solve(self, key: str, /, between: tuple[object, object] | None = None, **target: object) -> Result:
        """The result in which one input has moved to meet a target: `solve("heel", FS_sliding=1.5)`.

        Of several solutions, the nearest to the present value is taken.

        Args:
            key: the input to move
            between: the ends to search within
            target: one step, and the value it is to have

        >>> wall.solve("heel", B="4.4 m").text("heel")
        '3 m'
        """
        return self._derived(goal_seek(self._calculation, key, between, target))

    def _derived(self, calculation: Calculation) -> Result:
        result = Result(calculation)
        result._parent = self
        return result

    @property
    def _inputs(self) -> list[object]:
        origin = self._calculation.origin
        return [*leaves(dict(origin.user_inputs.raw))] if origin else []

    @cached_property
    def _registry(self) -> object:
        """The caller's, if an input came from one."""
        if self._parent is not None:
            return self._parent._registry
        registries = (registry_of(each) for each in self._inputs if is_quantity(each))
        return next((registry for registry in registries if registry is not full_registry()), None)

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_registry"} | {"_parent": None}

    def __getitem__(self, name: str | int | slice | Value) -> Quantity:
        if not isinstance(name, str):
            return self._derived(self._calculation.cases(name))
        value, unit = self._calculation.shown(name)
        return value if unit is None else to_pint(value, unit, self._registry)

    def _ipython_key_completions_(self) -> list[str]:
        return [*self]

    def __contains__(self, name: object) -> bool:
        return name in self._calculation

    def __iter__(self) -> Iterator[str]:
        return iter(self._calculation.symbols)

    def __len__(self) -> int:
        return len(self._calculation.symbols)

    def __bool__(self) -> bool:
        """Whether it passes, in every case: `if wall:` must not accept a wall that fails."""
        return bool(np.all(self.ok))

    def __repr__(self) -> str:
        run = self._calculation.run
        cases = f", {run.size} cases" if run.shape else ""
        return f"<{self.title}: {'pass' if self else 'fail'}{cases}>"

    def _repr_html_(self) -> str:
        return printing.load_printer().calculation_html(self._calculation)


def calculation_of(result: Result) -> Calculation:
    """The record behind the face, for code inside the package."""
    return result._calculation


def _in_sympy(step: Step) -> sympy.Basic:
    """A step with no closed form is an undefined function of what it needs."""
    from calcs.core.formula.symbolic import to_sympy, undefined_function

    if isinstance(step.rule, Node):
        return to_sympy(step.rule)
    return undefined_function(step.name, [name for name in step.needs if name != step.name])
