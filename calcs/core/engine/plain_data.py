"""A calculation as plain data: what `calcs check --json` prints, and an issued PDF records."""

from __future__ import annotations

import math
from typing import Any, NotRequired, TypedDict, cast

import numpy as np

from calcs.core.engine import printed_lines
from calcs.core.engine.calculation import Calculation
from calcs.core.engine.explanations import how_found
from calcs.core.engine.run import Run
from calcs.core.errors import CalcError
from calcs.core.formula.tree import Node, quantity_text, to_text
from calcs.core.sheet.items import Check, Procedure, Step
from calcs.core.units.rounding import figures

Json = Any  # whatever JSON can hold


class ValueData(TypedDict):
    value: Json
    unit: str


class StepData(TypedDict):
    name: str
    formula: str
    substituted: str | None
    result: str


class CheckData(TypedDict):
    utilisation: Json  # a list where there are many cases
    ok: Json
    applies: NotRequired[Json]  # older records lack it
    formula: str


class CalcData(TypedDict):
    """Each study adds a key of its own."""

    method: str
    status: str
    values: dict[str, ValueData]
    steps: list[StepData]
    checks: dict[str, CheckData]
    warnings: list[str]
    not_checked: NotRequired[list[str]]  # older records lack it


def calc_data(calculation: Calculation) -> CalcData:
    run, definition = calculation.run, calculation.definition
    run.fetch(run.program.steps)
    values = {s.name: ValueData(value=s.value, unit="") for s in definition.settings if s.value is not None}
    for name in calculation.symbols:
        value, unit = calculation.shown(name)
        values[name] = ValueData(value=_as_json(value), unit=unit.text if unit else "")
    data = CalcData(
        method=definition.method,
        status="pass" if np.all(calculation.ok) else "fail",
        values=values,
        steps=[] if run.shape else [step_data(run, step) for step in calculation.steps.values()],
        checks={name: _check_data(calculation, check) for name, check in calculation.checks.items()},
        warnings=list(calculation.warnings),
        not_checked=list(definition.not_checked),
    )
    return cast(CalcData, data | {annex.key: _as_json(annex.data) for annex in calculation.annexes if annex.data})


def step_data(run: Run, step: Step) -> StepData:
    """A step's derivation, as the page prints it."""
    if run.shape:
        raise CalcError("a derivation shows one case: run that case on its own.", step.name)
    lines = [printed_lines.derive(run, name) for name in run.program.members(step.name)]
    substituted = [to_text(line.substituted) for line in lines if line.substituted]

    if isinstance(step.rule, Procedure) and step.name in step.rule.totals:
        return _total_data(run, step, *step.rule.totals[step.name])

    def listed(texts: list[str]) -> str:
        return f"[{', '.join(texts)}]" if step.name in run.program.lengths else texts[0]

    closed_form = step.called or step.rule if isinstance(step.rule, Node) else None
    return StepData(
        name=step.name,
        formula=to_text(closed_form) if closed_form else how_found(run, run.program.steps[lines[0].name]),
        substituted=listed(substituted) if len(substituted) == len(lines) else None,
        result=listed([printed_lines.result_text(line.result) for line in lines]),
    )


def _total_data(run: Run, step: Step, table: str, column: str) -> StepData:
    """On the page, its terms stand in the table."""
    unit = run.program.units[step.name]
    terms = (quantity_text(figures(unit.from_si(term), 8), unit) for term in run.details[table][column])
    result = printed_lines.result_text(printed_lines.result_of(run, step.name))
    return StepData(name=step.name, formula=f"sum({column})", substituted=f"sum({', '.join(terms)})", result=result)


def _check_data(calculation: Calculation, check: Check) -> CheckData:
    usage, ok = calculation.utilisation(check.name), calculation.passes(check.name)
    applies, formula = calculation.run.applies(check.name), to_text(check.called or check.test)
    return CheckData(utilisation=_as_json(usage), ok=_as_json(ok), applies=_as_json(applies), formula=formula)


def _as_json(value: object) -> Json:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _as_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_json(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
